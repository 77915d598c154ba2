// An alert's observed, expected and outlier heat maps, which share one cursor.

const LABEL_PITCH = 12;
const LAYER_GAP = 12;
const LONGEST_LABEL = 18;
const LEGEND_HEIGHT = 34;

class HeatMaps {
  /** A vector is one row, and a third axis makes layers side by side. @param {CellPicture} picture @param {HTMLElement} parent */
  constructor(picture, parent) {
    const names = picture.axes.map(axis => axis.names);
    this.picture = picture;
    this.rows = names.length === 1 ? [''] : names[0];
    this.columns = names[1] ?? names[0];
    this.layers = names[2] ?? [''];
    const misfits = picture.z.map(z => Math.abs(z ?? 0));
    this.cursor = misfits.indexOf(Math.max(...misfits));
    this.rowMisfits = this.rows.map(() => 0);
    this.columnMisfits = this.columns.map(() => 0);
    misfits.forEach((misfit, cell) => {
      const [row, across] = this.place(cell);
      const column = across % this.columns.length;
      this.rowMisfits[row] = Math.max(this.rowMisfits[row], misfit);
      this.columnMisfits[column] = Math.max(this.columnMisfits[column], misfit);
    });

    const values = pictureScale(picture);
    this.panels = [
      { title: 'Observed', values: picture.observed, scale: values },
      { title: 'Expected', values: picture.expected, scale: values },
      { title: 'Outliers (z)', values: picture.z, scale: outlierScale(picture) },
    ].map(panel => ({ ...panel, canvas: element('canvas', '') }));
    const stacked = this.layers.length > 1 || this.columns.length > 8 * this.rows.length;
    const group = element('div', stacked ? 'panels stacked' : 'panels',
      ...this.panels.map(panel => element('figure', '', element('figcaption', '', panel.title), panel.canvas)));
    group.tabIndex = 0;
    group.setAttribute('role', 'application');
    group.setAttribute('aria-label', 'Heat maps of observed, expected and outlier values. Arrow keys read each cell.');
    group.addEventListener('keydown', event => this.onKey(event));
    this.reading = element('p', 'reading');
    this.reading.id = 'cell';
    this.reading.setAttribute('aria-live', 'polite');
    const sides = picture.axes.length === 1 ? ['Across'] : ['Down', 'Across', 'Side by side'];
    parent.append(element('p', 'note', picture.axes.map((axis, n) => `${sides[n]}: ${axis.title}`).join(' · ')), group, this.reading, element('p', 'note', this.note()));

    this.width = /** @type {HTMLElement} */ (group.firstElementChild).clientWidth;
    const pen = this.pen(this.panels[0].canvas, 1);
    const longest = (/** @type {string[]} */ labels) => Math.max(...labels.map(label => pen.measureText(shortLabel(label)).width));
    this.left = longest(this.rows) + 8;
    this.top = this.layers.length > 1 ? 16 : 2;
    this.cellWidth = Math.min(72, (this.width - this.left - 4 - LAYER_GAP * (this.layers.length - 1)) / (this.columns.length * this.layers.length));
    this.cellHeight = Math.min(this.layers.length > 1 ? 16 : 28, Math.max(Math.min(this.cellWidth, 260 / this.rows.length), Math.min(LABEL_PITCH, 320 / this.rows.length)));
    this.columnPitch = longest(this.columns) + 6;
    this.upright = this.columnPitch <= Math.max(this.cellWidth, 28);
    this.bottom = this.top + this.cellHeight * this.rows.length;
    this.height = Math.ceil(this.bottom + (this.upright ? 16 : this.columnPitch) + LEGEND_HEIGHT);
    this.panels.forEach(({ canvas }) => { canvas.onpointermove = canvas.onpointerdown = event => this.onPointer(event); });
    this.draw();
  }

  note() {
    const kinds = this.picture.axes.length === 1 ? ['positions'] : ['rows', 'columns', 'layers'];
    const cut = this.picture.axes.flatMap((axis, n) => (axis.names.length < axis.length ? [`${axis.names.length} of ${figure(axis.length)} ${kinds[n]}`] : []));
    return (cut.length ? `Cut to the ${cut.join(' and ')} that fit worst. ` : '')
      + (this.picture.z.includes(null) ? 'Grey cells were missing or not judged. ' : '')
      + 'Point at a cell, or use the arrow keys, to read its whole name. z is its distance from expected, in units of its usual noise.';
  }

  /** Returns a cell's row, and its column counted across all layers. @param {number} cell */
  place(cell) {
    const flat = Math.floor(cell / this.layers.length);
    return [Math.floor(flat / this.columns.length), (cell % this.layers.length) * this.columns.length + flat % this.columns.length];
  }

  /** @param {number} across */
  x(across) {
    return this.left + across * this.cellWidth + Math.floor(across / this.columns.length) * LAYER_GAP;
  }

  /** @param {number} row @param {number} across */
  moveTo(row, across) {
    if (row < 0 || row >= this.rows.length || across < 0 || across >= this.columns.length * this.layers.length) return;
    const cell = (row * this.columns.length + across % this.columns.length) * this.layers.length + Math.floor(across / this.columns.length);
    if (cell === this.cursor) return;
    this.cursor = cell;
    this.draw();
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    const move = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] }[event.key];
    if (!move || event.altKey || event.metaKey) return;
    event.preventDefault();
    const [row, across] = this.place(this.cursor);
    this.moveTo(row + move[0], across + move[1]);
  }

  /** @param {PointerEvent} event */
  onPointer(event) {
    const layer = Math.floor((event.offsetX - this.left) / (this.columns.length * this.cellWidth + LAYER_GAP));
    this.moveTo(Math.floor((event.offsetY - this.top) / this.cellHeight), Math.floor((event.offsetX - this.left - layer * LAYER_GAP) / this.cellWidth));
  }

  /** Clears a canvas, and sizes it for the screen's pixels. @param {HTMLCanvasElement} canvas @param {number} height */
  pen(canvas, height) {
    canvas.width = this.width * devicePixelRatio;
    canvas.height = height * devicePixelRatio;
    canvas.style.width = `${this.width}px`;
    const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = FONT;
    pen.textBaseline = 'middle';
    return pen;
  }

  draw() {
    const missing = themed('missing');
    const gap = Math.min(this.cellWidth, this.cellHeight) >= 12 ? 1 : 0;
    /** @param {number} cell @returns {[number, number, number, number]} */
    const box = cell => {
      const [row, across] = this.place(cell);
      const [x, y] = [this.x(across), this.top + row * this.cellHeight];
      return [Math.round(x), Math.round(y), Math.round(x + this.cellWidth) - Math.round(x) - gap, Math.round(y + this.cellHeight) - Math.round(y) - gap];
    };
    for (const { canvas, values, scale } of this.panels) {
      const pen = this.pen(canvas, this.height);
      values.forEach((value, cell) => {
        pen.fillStyle = value === null ? missing : scale.colour(scale.share(value, cell));
        pen.fillRect(...box(cell));
      });
      for (const [colour, width] of /** @type {const} */ ([['card', 3.5], ['ink', 1.5]])) {
        pen.strokeStyle = themed(colour);
        pen.lineWidth = width;
        pen.strokeRect(...box(this.cursor));
      }
      this.drawNames(pen);
      this.drawLegend(pen, scale);
    }
    const [row, across] = this.place(this.cursor);
    const all = [this.rows[row], this.columns[across % this.columns.length], this.layers[this.cursor % this.layers.length]];
    const name = this.picture.axes.length === 1 ? all[1] : all.slice(0, this.picture.axes.length).join(', ');
    const [observed, expected, z] = this.panels.map(panel => panel.values[this.cursor]);
    const unit = this.picture.units[this.cursor % this.picture.units.length];
    const amount = figure(observed) + (unit && observed !== null ? ` ${unit}` : '');
    this.reading.replaceChildren(element('b', '', `[${name}]`),
      z === null ? ` ${amount}, not judged` : ` observed ${amount}, expected ${figure(expected)}, z ${figure(z)}`);
  }

  /** @param {CanvasRenderingContext2D} pen */
  drawNames(pen) {
    pen.fillStyle = themed('soft');
    pen.textAlign = 'right';
    for (const row of labelled(this.rowMisfits, LABEL_PITCH / this.cellHeight)) {
      pen.fillText(shortLabel(this.rows[row]), this.left - 5, Math.max(6, this.top + (row + 0.5) * this.cellHeight));
    }
    const columns = labelled(this.columnMisfits, (this.upright ? this.columnPitch : LABEL_PITCH) / this.cellWidth);
    this.layers.forEach((layer, n) => {
      pen.textAlign = 'left';
      if (this.layers.length > 1) pen.fillText(`${this.picture.axes[2].title} ${shortLabel(layer)}`, this.x(n * this.columns.length), 7, this.columns.length * this.cellWidth);
      pen.textAlign = this.upright ? 'center' : 'right';
      for (const column of columns) {
        pen.save();
        pen.translate(this.x(n * this.columns.length + column) + this.cellWidth / 2, this.bottom + (this.upright ? 10 : 4));
        pen.rotate(this.upright ? 0 : -Math.PI / 2);
        pen.fillText(shortLabel(this.columns[column]), 0, 0);
        pen.restore();
      }
    });
  }

  /** @param {CanvasRenderingContext2D} pen @param {Scale} scale */
  drawLegend(pen, scale) {
    const width = Math.min(260, this.width - this.left - 4);
    const top = this.height - LEGEND_HEIGHT + 8;
    for (let x = 0; x < width; x++) {
      pen.fillStyle = scale.colour(x / width);
      pen.fillRect(Math.round(this.left) + x, top, 1.5, 8);
    }
    pen.fillStyle = themed('soft');
    /** @type {const} */ (['left', 'center', 'right']).forEach((side, n) => {
      pen.textAlign = side;
      pen.fillText(scale.ticks[n], this.left + n * width / 2, top + 18);
    });
  }
}

/** Cuts out the middle, since long names often differ only at their ends. @param {string} name */
function shortLabel(name) {
  return name.length > LONGEST_LABEL ? `${name.slice(0, LONGEST_LABEL / 2 - 1)}…${name.slice(-LONGEST_LABEL / 2)}` : name;
}

/** Picks the positions whose names there is room for, those with outliers first. @param {number[]} misfits @param {number} spacing */
function labelled(misfits, spacing) {
  const claim = (/** @type {number} */ n) => (misfits[n] >= 5 ? misfits[n] : 0);
  /** @type {number[]} */
  const picked = [];
  for (const n of [...misfits.keys()].sort((a, b) => claim(b) - claim(a))) {
    if (picked.every(other => Math.abs(other - n) >= spacing - 0.01)) picked.push(n);
  }
  return picked;
}
