// The page of a forecast: a list of cells, and the chosen one's past, forecast and band.

/**
 * @typedef {{name: string, unit: string, past: Values, expected: Values, lower: Values, upper: Values, limits: number[]}} ForecastCell
 * @typedef {{stream: string, source: string, every: number, lines: string[], times: number[], cells: ForecastCell[]}} ForecastDocument
 */

const CELLS_LISTED = 200;

class ForecastView {
  /** @param {ForecastDocument} forecast */
  constructor(forecast) {
    this.forecast = forecast;
    this.chosen = 0;
    /** @type {uPlot | null} */
    this.plot = null;
  }

  list() {
    const wanted = /** @type {HTMLInputElement} */ (byId('filter')).value.toLowerCase();
    const found = this.forecast.cells.map((cell, n) => ({ cell, n })).filter(({ cell }) => cell.name.toLowerCase().includes(wanted));
    refill('streams', found.slice(0, CELLS_LISTED).map(({ cell, n }) => {
      const button = element('button', '', element('b', '', cell.name));
      button.dataset.key = String(n);
      button.setAttribute('aria-current', String(n === this.chosen));
      return element('li', '', button);
    }));
    say('unlisted', found.length > CELLS_LISTED ? `Search to find the other ${figure(found.length - CELLS_LISTED)}.` : found.length ? '' : 'No cell has that name.');
  }

  draw() {
    const { times } = this.forecast;
    const cell = this.forecast.cells[this.chosen];
    const { limits } = cell;
    const ahead = (/** @type {Values} */ values) => [...cell.past.map(() => null), ...values];
    const line = { points: { show: cell.expected.length < 3 } };
    const edge = { stroke: 'transparent', points: { show: false } };
    say('history-heading', `Cell ${cell.name}${cell.unit ? ` (${cell.unit})` : ''}`);
    byId('limit-key').hidden = limits.length === 0;
    this.plot?.destroy();
    this.plot = new uPlot({
      width: byId('history-chart').clientWidth,
      height: 380,
      padding: [10, 28, 0, 0],
      legend: { show: false },
      tzDate: inZone,
      cursor: { y: false, points: { show: false } },
      axes: [{ ...axisStyle(), space: 90, ...slabAxis(true) }, valueAxis()],
      series: [
        {}, edge, edge,
        { ...line, width: 2, stroke: themed('weight') },
        { width: 1.5, stroke: themed('score'), points: { show: false } },
        ...limits.map(() => ({ width: 1.25, stroke: themed('alert'), dash: [5, 4], points: { show: false } })),
      ],
      bands: [{ series: [1, 2], fill: themed('band') }],
      hooks: { setCursor: [drawn => this.read(drawn.cursor.idx ?? times.length - 1)] },
    }, [
      times.map(time => time / 1000), ahead(cell.upper), ahead(cell.lower), ahead(cell.expected),
      [...cell.past, ...cell.expected.map(() => null)], ...limits.map(limit => times.map(() => limit)),
    ], byId('history-chart'));
    this.read(times.length - 1);
  }

  /** @param {number} point */
  read(point) {
    const cell = this.forecast.cells[this.chosen];
    const n = point - cell.past.length;
    const ahead = cell.expected[n] === null
      ? 'no forecast, since the cell has had too few values'
      : `forecast ${figure(cell.expected[n] ?? null)}, from ${figure(cell.lower[n] ?? null)} to ${figure(cell.upper[n] ?? null)}`;
    say('history-reading', `${timeText(this.forecast.times[point])} UTC: ${n < 0 ? figure(cell.past[point]) : ahead}`);
  }

  start() {
    const { stream, source, lines, every, cells } = this.forecast;
    document.title = `${stream} · Slabwatch`;
    say('name', stream);
    say('source', source);
    say('extent', `Drag to zoom, and double-click to show all.${every > 1 ? ` One slab in ${every} is drawn; the files have them all.` : ''}`);
    refill('lines', lines.map(text => element('li', '', text)));
    byId('nav').hidden = cells.length < 2;
    onChoice('streams', n => {
      this.chosen = n;
      this.list();
      this.draw();
    });
    byId('filter').addEventListener('input', () => this.list());
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => this.draw());
    new ResizeObserver(() => {
      if (this.plot?.width !== byId('history-chart').clientWidth) requestAnimationFrame(() => this.draw());
    }).observe(byId('history-chart'));
    this.list();
    this.draw();
  }
}

new ForecastView(JSON.parse(byId('documents').textContent ?? '')).start();
