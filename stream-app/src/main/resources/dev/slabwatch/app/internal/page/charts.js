// Score and weight over time, on two charts that zoom together.

const CHART_HINT = 'Click an alert to see it, and drag to zoom. By keyboard: ← → alerts, + − zoom, 0 all.';

/** A click is acted on only after this long, since it may be the first half of a double-click. */
const DOUBLE_CLICK_MILLIS = 400;

const DATE_TICKS = [
  [31536000, '{YYYY}', null, null, null, null, null, null, 1],
  [2419200, '{MMM}', '\n{YYYY}', null, null, null, null, null, 1],
  [86400, '{D} {MMM}', '\n{YYYY}', null, null, null, null, null, 1],
  [60, '{HH}:{mm}', '\n{D} {MMM} {YYYY}', null, '\n{D} {MMM}', null, null, null, 1],
  [1, '{HH}:{mm}:{ss}', '\n{D} {MMM} {YYYY}', null, '\n{D} {MMM}', null, null, null, 1],
  [0.001, ':{ss}.{fff}', '\n{D} {MMM} {HH}:{mm}', null, null, null, '\n{HH}:{mm}', null, 1],
];

/** @param {number} seconds */
function inZone(seconds) {
  return zone.local ? new Date(seconds * 1000) : uPlot.tzDate(new Date(seconds * 1000), 'Etc/UTC');
}

/** Says whether points, which start with their seq and time, can be drawn against time. @param {(Point | CellPoint)[]} points */
function isInOrderOfTime(points) {
  return points.some(point => isTimed(point[0], point[1])) && points.every((point, n) => n === 0 || point[1] > points[n - 1][1]);
}

function axisStyle() {
  return { stroke: themed('soft'), font: FONT, labelFont: FONT, labelSize: 16, grid: { stroke: themed('rule'), width: 1 }, ticks: { show: false } };
}

/** @returns {uPlot.Axis} */
function valueAxis() {
  return { ...axisStyle(), values: (_, ticks) => ticks.map(figure), size: (_, labels) => 16 + 7 * Math.max(3, ...(labels ?? []).map(label => label.length)) };
}

/** @param {boolean} timed @returns {uPlot.Axis} */
function slabAxis(timed) {
  return timed
    ? { label: `Time (${zone.local ? Intl.DateTimeFormat().resolvedOptions().timeZone : 'UTC'})`, size: 40, values: DATE_TICKS }
    : { label: 'Slab', size: 26, values: (_, ticks) => ticks.map(tick => (Number.isInteger(tick) ? `#${tick}` : '')) };
}

class Charts {
  /** @param {(seq: number) => void} onChoose is given the seq that was clicked */
  constructor(onChoose) {
    this.onChoose = onChoose;
    /** @type {uPlot[]} */
    this.plots = [];
    /** @type {Scores} */
    this.detail = { slabs: 0, alerts: 0, step: 1, points: [], kept: {}, labels: [] };
    /** @type {number[]} */
    this.xs = [];
    /** @type {[number, number] | null} */
    this.zoom = null;
    /** @type {number | null} */
    this.chosen = null;
    /** @type {ReturnType<typeof setTimeout> | undefined} */
    this.pendingClick = undefined;
    /** @type {QuietWindow[]} */
    this.quiet = [];
    this.timed = false;
    this.logarithmic = false;
  }

  /** The x axis is time if the slabs have times in order, and else seq. @param {Scores} detail */
  show(detail) {
    const points = detail.points;
    const timed = isInOrderOfTime(points);
    const logarithmic = points.some(point => (point[2] ?? 0) > 8 * (point[3] ?? 0));
    if (timed !== this.timed) this.zoom = null;
    if (timed !== this.timed || logarithmic !== this.logarithmic) this.discard();
    this.detail = detail;
    this.timed = timed;
    this.logarithmic = logarithmic;
    this.xs = points.map(point => (timed ? point[1] / 1000 : point[0]));
    this.draw();
  }

  /** Makes the next drawing start afresh, at the present size and in the present theme. */
  discard() {
    this.plots.splice(0).forEach(plot => plot.destroy());
  }

  draw() {
    if (this.plots.length === 0) {
      this.plots = [this.plot(true), this.plot(false)];
      say('reading', CHART_HINT);
    }
    const points = this.detail.points;
    this.plots[0].setData([this.xs, points.map(point => this.height(point[2])), points.map(point => this.height(point[3]))]);
    this.plots[1].setData([this.xs, points.map(point => point[4])]);
    ['zoom-out', 'zoom-reset'].forEach(id => byId(id).setAttribute('aria-disabled', String(this.zoom === null)));
  }

  /** Marks an alert. @param {number | null} seq @param {boolean} reveal whether to move a zoomed chart to it */
  mark(seq, reveal) {
    this.chosen = seq;
    if (reveal && seq !== null && this.zoom && (this.x(seq) < this.zoom[0] || this.x(seq) > this.zoom[1])) this.zoomBy(1);
    else this.draw();
  }

  /** Zooms about the chosen alert. @param {number} factor */
  zoomBy(factor) {
    const [from, to] = this.zoom ?? this.whole();
    const middle = this.chosen === null ? (from + to) / 2 : this.x(this.chosen);
    this.zoomTo(middle - (to - from) * factor / 2, middle + (to - from) * factor / 2);
  }

  /** @param {number} from @param {number} to */
  zoomTo(from, to) {
    const [first, last] = this.whole();
    const span = Math.max(to - from, 5 * (last - first) / this.xs.length);
    const start = Math.max(first, Math.min(from, last - span));
    this.zoom = span >= last - first ? null : [start, start + span];
    this.draw();
  }

  /** @returns {[number, number]} */
  whole() {
    const first = this.xs[0] ?? 0;
    const last = this.xs.at(-1) ?? 0;
    return [first, last > first ? last : first + 10];
  }

  /** @param {number | null} score */
  height(score) {
    return score !== null && this.logarithmic ? Math.log1p(Math.max(0, score)) : score;
  }

  /** Places a seq between the points on either side of it. @param {number} seq */
  x(seq) {
    const points = this.detail.points;
    if (!this.timed) return seq;
    let low = 0;
    let high = points.length - 1;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (points[middle][0] <= seq) low = middle;
      else high = middle;
    }
    return this.xs[low] + (this.xs[high] - this.xs[low]) * (seq - points[low][0]) / (points[high][0] - points[low][0] || 1);
  }

  /** @param {boolean} isScore */
  plot(isScore) {
    const axis = axisStyle();
    const line = { width: 1.25, points: { show: false } };
    /** @type {uPlot.Axis} */
    const logarithmicScore = {
      label: 'Score (log scale)',
      splits: (_, __, ___, top) => (top < 7 ? [0, 3, 10, 30, 100, 300, 1000] : [0, ...[1, 2, 3, 4, 5, 6].map(n => 10 ** (n * Math.ceil(top / 13)))])
        .map(Math.log1p).filter(tick => tick <= top),
      values: (_, ticks) => ticks.map(tick => Math.round(Math.expm1(tick))).map(score => (score < 1e5 ? figure(score) : score.toExponential(0))),
    };
    const up = !isScore ? { label: 'Weight', splits: [0, 0.5, 1] } : this.logarithmic ? logarithmicScore : { label: 'Score' };
    const plot = new uPlot({
      width: byId('charts').clientWidth,
      height: isScore ? 170 : 130,
      padding: [10, 28, isScore ? 8 : 0, 0],
      legend: { show: false },
      tzDate: inZone,
      cursor: { y: false, sync: { key: 'time' }, drag: { x: true, setScale: false, dist: 4 } },
      scales: {
        x: { time: this.timed, range: () => this.zoom ?? this.whole() },
        y: { range: (_, __, top) => [0, isScore ? 1.05 * (top || 4) : 1] },
      },
      axes: [{ ...axis, space: 90, ...(isScore ? { size: 0, values: () => [] } : slabAxis(this.timed)) }, { ...axis, size: 44, ...up }],
      series: isScore
        ? [{}, { ...line, stroke: themed('score') }, { ...line, stroke: themed('soft'), dash: [5, 4] }]
        : [{}, { ...line, stroke: themed('weight') }],
      hooks: {
        drawClear: [drawn => this.drawBands(drawn)],
        draw: [drawn => this.drawAlerts(drawn, isScore)],
        setCursor: [drawn => this.read(drawn.cursor.idx)],
        setSelect: [drawn => {
          const { left, width } = drawn.select;
          drawn.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
          if (width > 0) this.zoomTo(drawn.posToVal(left, 'x'), drawn.posToVal(left + width, 'x'));
        }],
      },
    }, isScore ? [[], [], []] : [[], []], byId('charts'));
    plot.over.addEventListener('click', event => {
      const point = this.detail.points[plot.posToIdx(event.clientX - plot.over.getBoundingClientRect().left)];
      clearTimeout(this.pendingClick);
      if (point && event.detail < 2) this.pendingClick = setTimeout(() => this.onChoose(point[0]), DOUBLE_CLICK_MILLIS);
    });
    plot.over.addEventListener('dblclick', () => this.zoomTo(...this.whole()));
    return plot;
  }

  /** @param {uPlot} plot */
  drawBands(plot) {
    const { ctx, bbox } = plot;
    /** @param {number} first @param {number} last */
    const band = (first, last) => {
      const left = Math.max(bbox.left, plot.valToPos(this.x(first - 0.5), 'x', true));
      const right = Math.min(bbox.left + bbox.width, plot.valToPos(this.x(last + 0.5), 'x', true));
      if (right >= left) ctx.rect(left, bbox.top, Math.max(right - left, 2), bbox.height);
    };
    ctx.save();
    ctx.beginPath();
    this.detail.points.forEach((point, n, points) => point[6] && band(point[0], (points[n + 1]?.[0] ?? point[0] + 1) - 1));
    ctx.fillStyle = themed('warming');
    ctx.fill();
    ctx.beginPath();
    this.detail.labels.forEach(([first, last]) => band(first, last));
    ctx.fillStyle = themed('label');
    ctx.fill();
    ctx.restore();
    if (this.timed) shadeQuiet(plot, this.quiet);
  }

  /** @param {uPlot} plot @param {boolean} isScore */
  drawAlerts(plot, isScore) {
    const { ctx, bbox } = plot;
    const inView = (/** @type {number} */ x) => x >= bbox.left - 1 && x <= bbox.left + bbox.width + 1;
    ctx.save();
    ctx.fillStyle = themed('ink');
    const chosen = this.chosen === null ? NaN : plot.valToPos(this.x(this.chosen), 'x', true);
    if (inView(chosen)) ctx.fillRect(Math.round(chosen), bbox.top, devicePixelRatio, bbox.height);
    ctx.fillStyle = themed('alert');
    this.detail.points.forEach((point, n) => {
      const x = plot.valToPos(this.xs[n], 'x', true);
      if (!isScore || point[5] === 0 || !inView(x)) return;
      ctx.beginPath();
      ctx.arc(x, plot.valToPos(this.height(point[2]) ?? 0, 'y', true), (point[0] === this.chosen ? 5 : 3) * devicePixelRatio, 0, 2 * Math.PI);
      ctx.fill();
    });
    ctx.restore();
  }

  /** @param {number | null | undefined} index */
  read(index) {
    const point = this.detail.points[index ?? -1];
    if (!point) return say('reading', CHART_HINT);
    const [seq, time, score, threshold, weight, alerts, warming] = point;
    const said = score === null ? (warming ? 'warming' : 'every cell is missing')
      : `score ${figure(score)}, threshold ${figure(threshold)}, weight ${figure(weight)}${alerts ? `, ${counted(alerts, 'alert')}` : ''}`;
    say('reading', `${slabText(seq, time)}: ${said}`);
  }
}
