// The chart of one suspect: its cell's values, what was expected, and the band that counts as normal.

class CellChart {
  constructor() {
    this.heading = element('h3', '');
    this.facts = element('p', 'note');
    this.canvas = element('div', 'cell-chart');
    this.reading = element('p', 'note reading');
    this.figure = element('li', '', this.heading, this.facts, this.canvas, this.reading);
    this.canvas.setAttribute('role', 'img');
    /** @type {uPlot | null} */
    this.plot = null;
    /** What is drawn, as text, so that a poll that brings nothing new leaves the chart alone. */
    this.drawn = '';
  }

  /** @param {CellHistory | undefined} history @param {Suspect} suspect @param {Incident} incident @param {QuietWindow[]} quiet */
  show(history, suspect, incident, quiet) {
    const wanted = JSON.stringify([history, quiet, suspect.unit, incident.last, this.canvas.clientWidth, themed('ink'), zone.local]);
    if (wanted === this.drawn) return;
    this.drawn = wanted;
    this.plot?.destroy();
    this.canvas.setAttribute('aria-label', `Chart of ${suspect.cell}`);
    this.plot = history?.points.length ? this.draw(history, suspect.unit, incident, quiet) : null;
    this.read(history, undefined, suspect.unit);
  }

  /** @param {CellHistory} history @param {string} unit @param {Incident} incident @param {QuietWindow[]} quiet */
  draw(history, unit, incident, quiet) {
    const { points } = history;
    const timed = isInOrderOfTime(points);
    const xs = points.map(point => (timed ? point[1] / 1000 : point[0]));
    const span = timed ? [incident.start / 1000, incident.end / 1000] : [incident.first, incident.last];
    const edge = { stroke: 'transparent', points: { show: false } };
    return new uPlot({
      width: this.canvas.clientWidth,
      height: 190,
      padding: [10, 22, 0, 0],
      legend: { show: false },
      tzDate: inZone,
      cursor: { y: false, points: { show: false } },
      scales: { x: { time: timed } },
      axes: [{ ...axisStyle(), space: 80, ...slabAxis(timed) }, { ...valueAxis(), ...(unit ? { label: unit } : {}) }],
      series: [{}, edge, edge, { width: 1.25, stroke: themed('soft'), dash: [5, 4], points: { show: false } }, { width: 1.5, stroke: themed('score'), points: { show: points.length < 3 } }],
      bands: [{ series: [1, 2], fill: themed('band') }],
      hooks: {
        drawClear: [drawn => this.shade(drawn, span), drawn => shadeQuiet(drawn, timed ? quiet : [])],
        draw: [drawn => this.drawAlerts(drawn, points, xs)],
        setCursor: [drawn => this.read(history, points[drawn.cursor.idx ?? -1], unit)],
      },
    }, [xs, ...[5, 4, 3, 2].map(column => points.map(point => point[column]))], this.canvas);
  }

  /** Shades the time of the incident. @param {uPlot} plot @param {number[]} span */
  shade(plot, span) {
    const { ctx, bbox } = plot;
    const [left, right] = span.map(x => Math.max(bbox.left, Math.min(bbox.left + bbox.width, plot.valToPos(x, 'x', true))));
    ctx.save();
    ctx.fillStyle = themed('trouble');
    ctx.fillRect(left - 2, bbox.top, right - left + 4, bbox.height);
    ctx.restore();
  }

  /** An alert at which the cell has no value is marked on the expected line. @param {uPlot} plot @param {CellPoint[]} points @param {number[]} xs */
  drawAlerts(plot, points, xs) {
    const { ctx, bbox } = plot;
    ctx.save();
    ctx.fillStyle = ctx.strokeStyle = themed('alert');
    ctx.setLineDash([]);
    points.forEach(([, , actual, expected, , , alert], n) => {
      const height = actual ?? expected;
      const x = plot.valToPos(xs[n], 'x', true);
      if (!alert || height === null || x < bbox.left - 1 || x > bbox.left + bbox.width + 1) return;
      ctx.beginPath();
      ctx.arc(x, plot.valToPos(height, 'y', true), 2.5 * devicePixelRatio, 0, 2 * Math.PI);
      if (actual === null) ctx.stroke();
      else ctx.fill();
    });
    ctx.restore();
  }

  /** @param {CellHistory | undefined} history @param {CellPoint | undefined} point @param {string} unit */
  read(history, point, unit) {
    if (point) {
      const [seq, time, actual, expected, low, high] = point;
      const normal = low === null || high === null ? '' : `, normal from ${figure(low)} to ${figure(high)}`;
      this.reading.textContent = `${slabText(seq, time)}: ${actual === null ? 'missing' : `${figure(actual)} ${unit}`.trim()}${expected === null ? '' : `, expected ${figure(expected)}`}${normal}`;
    } else {
      this.reading.textContent = !history ? 'No chart was kept of this cell.'
        : history.step > 1 ? `Thinned: each point of the incident is the furthest off of ${figure(history.step)} slabs.` : '';
    }
  }
}
