// What is chosen, and the loop that keeps the page up to date.

const POLL_MILLIS = 1000;

const view = {
  /** @type {Overview | null} */ overview: null,
  /** @type {Summary | undefined} */ stream: undefined,
  /** @type {Detail | null} */ detail: null,
  /** @type {Alert | null} */ alert: null,
  /** @type {CellHistory | null} */ cell: null,
  /** @type {number | null} The alert that the user chose. Until then, the page follows the first incident in the table. */ pinned: null,
  /** @type {number | null} */ seq: null,
  /** @type {number | null} */ wantedId: null,
  wantedName: new URLSearchParams(location.hash.slice(1)).get('stream'),
  worstFirst: !LIVE,
  /** Counts updates, so that a slow one gives way to a later one. */ turn: 0,
};
const charts = new Charts(chooseNearest);
const cellChart = new CellChart();

function keptAlerts() {
  return (view.detail?.incidents ?? []).flatMap(incident => incident.kept).sort((a, b) => a - b);
}

/** @param {boolean} [reveal] whether the user has just chosen an alert */
async function update(reveal = false) {
  const turn = ++view.turn;
  /** @type {Overview} */
  const overview = await load('streams');
  const streams = ordered(overview);
  const named = streams.filter(stream => stream.name === view.wantedName);
  const stream = named.find(found => found.id === view.wantedId) ?? named[0] ?? streams.find(found => found.id === view.stream?.id) ?? streams[0];
  /** @type {Detail | null} */
  const detail = stream ? await load(`stream/${stream.id}`) : null;
  if (turn !== view.turn) return;
  if (stream?.id !== view.stream?.id || overview.run !== view.overview?.run) {
    Object.assign(view, { pinned: null, alert: null, cell: null });
    showAlert(null);
    charts.zoom = null;
  }
  Object.assign(view, { overview, stream, detail });
  showOverview(overview, stream);
  if (!stream || !detail) return;

  const leading = detail.incidents.reduce((best, next) => (view.worstFirst && best.peak >= next.peak ? best : next), detail.incidents[0]);
  const seq = view.seq = view.pinned ?? leading?.lead ?? null;
  const kept = keptAlerts();
  showTotals(stream, detail);
  showIncidents(stream, detail, seq, view.worstFirst);
  charts.show(detail);
  charts.mark(seq, reveal);
  byId('previous').setAttribute('aria-disabled', String(!kept.some(other => other < (seq ?? 0))));
  byId('next').setAttribute('aria-disabled', String(!kept.some(other => other > (seq ?? 0))));

  const shown = view.alert?.verdict.seq === seq ? view.alert : null;
  const incident = detail.incidents.find(found => found.kept.includes(seq ?? -1));
  /** @type {[Alert | null, CellHistory | null]} */
  const [alert, cell] = await Promise.all([
    shown?.picture || seq === null ? shown : load(`alert/${stream.id}/${seq}`),
    incident ? load(`cell/${stream.id}/${incident.first}`) : null,
  ]);
  if (turn !== view.turn) return;
  if (!shown || (alert?.picture && !shown.picture)) showAlert(view.alert = alert);
  cellChart.show(view.cell = cell, seq);
}

/** @param {boolean} [reveal] */
async function refresh(reveal) {
  let answered = true;
  try {
    await update(reveal);
  } catch (error) {
    console.error(error);
    answered = false;
  }
  say('state', !LIVE ? 'Backtest' : answered ? 'Live' : 'No answer, retrying');
  byId('state').className = `badge ${!LIVE ? '' : answered ? 'normal' : 'alert'}`;
}

/** @param {number | undefined} seq */
function choose(seq) {
  if (seq === undefined) return;
  view.pinned = view.seq = seq;
  refresh(true);
}

/** @param {number} seq */
function chooseNearest(seq) {
  choose(keptAlerts().sort((a, b) => Math.abs(a - seq) - Math.abs(b - seq))[0]);
}

function redraw() {
  charts.discard();
  if (!view.detail) return;
  charts.draw();
  showAlert(view.alert);
  cellChart.show(view.cell, view.seq);
}

async function poll() {
  if (!document.hidden || !view.overview) await refresh();
  if (LIVE) setTimeout(poll, POLL_MILLIS);
}

/** @type {[id: string, keys: string[], act: () => void][]} */
const ACTIONS = [
  ['previous', ['ArrowLeft'], () => choose(keptAlerts().findLast(seq => seq < (view.seq ?? 0)))],
  ['next', ['ArrowRight'], () => choose(keptAlerts().find(seq => seq > (view.seq ?? -1)))],
  ['zoom-in', ['+', '='], () => charts.zoomBy(0.5)],
  ['zoom-out', ['-'], () => charts.zoomBy(2)],
  ['zoom-reset', ['0', 'Escape'], () => charts.zoomTo(...charts.whole())],
  ['by-score', [], () => { view.worstFirst = true; refresh(); }],
  ['by-time', [], () => { view.worstFirst = false; refresh(); }],
];
ACTIONS.forEach(([id, , act]) => byId(id).addEventListener('click', act));
byId('charts').addEventListener('keydown', event => {
  const action = ACTIONS.find(([, keys]) => keys.includes(event.key));
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action[2]();
});
onChoice('incidents', first => choose(view.detail?.incidents.find(incident => incident.first === first)?.lead));
onChoice('streams', id => {
  view.wantedId = id;
  view.wantedName = view.overview?.streams.find(stream => stream.id === id)?.name ?? '';
  history.replaceState(null, '', `#${new URLSearchParams({ stream: view.wantedName })}`);
  refresh();
});
['incidents', 'streams'].forEach(arrowThrough);
byId('filter').addEventListener('input', () => view.overview && showOverview(view.overview, view.stream));
matchMedia('(prefers-color-scheme: dark)').addEventListener('change', redraw);
let drawnWidth = 0;
new ResizeObserver(() => {
  if (drawnWidth !== byId('charts').clientWidth) requestAnimationFrame(redraw);
  drawnWidth = byId('charts').clientWidth;
}).observe(byId('charts'));
poll();
