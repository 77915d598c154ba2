// The loop that shows what the address asks for, and keeps it up to date.

const POLL_MILLIS = 1000;
const ZONE_CHOICE = 'slabwatch-local-time';

const view = {
  /** @type {Detail | null} */ detail: null,
  /** @type {Alert | null} */ alert: null,
  /** @type {number | null} The seq of the alert that is marked. */ seq: null,
  worstFirst: !LIVE,
  /** Counts updates, so that a slow one gives way to a later one. */ turn: 0,
};
const charts = new Charts(chooseNearest);
const incidentCard = new IncidentCard();

function keptAlerts() {
  return Object.values(view.detail?.history?.kept ?? {}).flatMap(alerts => alerts.kept).sort((a, b) => a - b);
}

/** Returns the incident to show when the address names none: the open one, or else the first in the table. @param {Detail} detail */
function leadingIncident({ summary, incidents, hasFrame }) {
  const sorted = [...incidents].sort((a, b) => (view.worstFirst ? b.peak - a.peak : b.start - a.start));
  return summary.open ?? (LIVE && hasFrame ? undefined : sorted.at(0));
}

/** Asks for all that an address needs. @param {Address} address */
async function gather(address) {
  /** @type {Overview[]} */
  const [overview, found] = await Promise.all([load('streams', {}), searchText() ? load('streams', { find: searchText() }) : null]);
  const stream = address.stream ?? (!LIVE || overview.count === 1 ? ordered(overview).at(0)?.name : undefined);
  /** @type {Detail | null} */
  const detail = stream === undefined ? null : await load('stream', { stream });
  if (stream === undefined || !detail) return { overview, found: found ?? overview, stream, detail: null, shown: null, alert: null, frame: null };
  const leading = leadingIncident(detail);
  const wanted = address.incident === undefined && leading ? addressOf(stream, leading) : address;
  /** @type {[IncidentDocument | null, NewestFrame | null]} */
  const [shown, frame] = await Promise.all([
    wanted.incident === undefined ? null : load('incident', { stream, id: wanted.incident, start: wanted.start ?? '' }),
    detail.hasFrame ? load('frame', { stream }) : null,
  ]);
  const seq = address.alert ?? (shown && ownValue(detail.history?.kept, String(shown.incident.id))?.lead.toString());
  const same = view.detail?.summary.name === stream && String(view.alert?.verdict.seq) === seq && view.alert?.picture;
  /** @type {Alert | null} */
  const alert = same ? view.alert : seq ? await load('alert', { stream, id: seq }) : null;
  // An incident from before a reset may have the id of a later one, whose alerts are not its own.
  const isOwn = address.alert !== undefined || (alert !== null && shown !== null && alert.verdict.time <= shown.incident.end);
  return { overview, found: found ?? overview, stream, detail, shown, alert: isOwn ? alert : null, frame };
}

/** Says what the address names that is not there. @param {Address} address @param {Awaited<ReturnType<typeof gather>>} got */
function unknownText(address, { stream, detail, shown, alert }) {
  if (!detail) return stream === undefined ? (LIVE ? '' : 'No slabs were judged.') : `There is no stream “${stream}”${LIVE ? '. It may have been forgotten, or may not have sent a slab yet' : ' in this report'}.`;
  if (address.incident !== undefined && !shown) return `Stream “${stream}” has no incident “${address.incident}”${LIVE ? '. It may be too old to have been kept' : ' in this report'}.`;
  if (address.cell !== undefined && !(shown && suspectAt(shown.incident, address.cell))) return `Cell “${address.cell}” is not among this incident’s suspects.`;
  return address.alert !== undefined && !alert ? `Alert “${address.alert}” is not kept here.` : '';
}

/** @param {boolean} reveal whether the user has just chosen something */
async function update(reveal) {
  const turn = ++view.turn;
  const address = currentAddress();
  const got = await gather(address);
  if (turn !== view.turn) return;
  const { overview, stream, detail, shown, alert } = got;
  const moved = detail?.summary.name !== view.detail?.summary.name;
  view.detail = detail;
  document.title = `${overview.open ? `(${overview.open}) ` : ''}${stream ?? overview.source} · Slabwatch`;
  showHeader(overview);
  showStreams(got.found, stream);
  say('unknown', unknownText(address, got));
  byId('unknown').hidden = byId('unknown').textContent === '';
  byId('home').hidden = !LIVE || stream !== undefined;
  byId('stream').hidden = detail === null;
  if (moved) {
    charts.zoom = null;
    scrollTo(0, 0);
  }
  if (!detail) return showHome(overview);

  showTotals(detail, overview);
  showDrill(detail.drill);
  showFrame(got.frame);
  incidentCard.show(detail.summary.name, shown, address.cell, detail.quiet ?? []);
  showCommands(detail, shown?.incident);
  showIncidents(detail, shown?.incident, view.worstFirst);
  if (reveal && !moved && address.cell === undefined && address.alert === undefined) byId('name').scrollIntoView({ block: 'nearest' });
  const seq = view.seq = alert?.verdict.seq ?? null;
  if (detail.history) {
    charts.quiet = detail.quiet ?? [];
    charts.show(detail.history);
    charts.mark(seq, reveal);
  }
  byId('previous').setAttribute('aria-disabled', String(!keptAlerts().some(other => other < (seq ?? 0))));
  byId('next').setAttribute('aria-disabled', String(!keptAlerts().some(other => other > (seq ?? 0))));
  if (moved || JSON.stringify(alert) !== JSON.stringify(view.alert)) showAlert(view.alert = alert);
}

async function refresh(reveal = false) {
  let answered = true;
  try {
    await update(reveal);
  } catch (error) {
    console.warn(error);
    answered = false;
  }
  say('state', !LIVE ? 'Backtest' : answered ? 'Live' : 'No answer, retrying');
  byId('state').className = `badge ${!LIVE ? '' : answered ? 'normal' : 'alert'}`;
}

/** Chooses an alert and its incident. This adds no step for Back, since there may be hundreds. @param {number | undefined} seq */
function choose(seq) {
  if (seq === undefined || !view.detail) return;
  const stream = view.detail.summary.name;
  const incident = view.detail.incidents.find(found => found.first <= seq && seq <= found.last);
  view.seq = seq;
  history.replaceState(null, '', addressText({ ...(incident ? addressOf(stream, incident) : { stream }), alert: String(seq) }));
  refresh(true);
}

/** @param {number} seq */
function chooseNearest(seq) {
  choose(keptAlerts().sort((a, b) => Math.abs(a - seq) - Math.abs(b - seq))[0]);
}

function redraw() {
  charts.discard();
  if (view.detail?.history) charts.draw();
  showAlert(view.alert);
  refresh();
}

/** @param {boolean} local */
function setZone(local) {
  zone.local = local;
  byId('zone').setAttribute('aria-pressed', String(local));
}

/** A browser may refuse a page its storage, and the choice then lasts until it is reloaded. @param {(storage: Storage) => void} use */
function withStorage(use) {
  try {
    use(localStorage);
  } catch (error) {
    console.warn(error);
  }
}

async function poll() {
  if (!document.hidden || view.turn === 0) await refresh();
  if (LIVE) setTimeout(poll, POLL_MILLIS);
}

/** @type {[id: string, keys: string[], act: () => void][]} */
const ACTIONS = [
  ['previous', ['ArrowLeft'], () => choose(keptAlerts().findLast(seq => seq < (view.seq ?? Infinity)))],
  ['next', ['ArrowRight'], () => choose(keptAlerts().find(seq => seq > (view.seq ?? -1)))],
  ['zoom-in', ['+', '='], () => charts.zoomBy(0.5)],
  ['zoom-out', ['-'], () => charts.zoomBy(2)],
  ['zoom-reset', ['0', 'Escape'], () => charts.zoomTo(...charts.whole())],
  ['by-score', [], () => { view.worstFirst = true; refresh(); }],
  ['by-time', [], () => { view.worstFirst = false; refresh(); }],
  ['zone', [], () => { setZone(!zone.local); withStorage(storage => storage.setItem(ZONE_CHOICE, String(zone.local))); redraw(); }],
];
ACTIONS.forEach(([id, , act]) => byId(id).addEventListener('click', act));
byId('charts').addEventListener('keydown', event => {
  const action = ACTIONS.find(([, keys]) => keys.includes(event.key));
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action[2]();
});
['incidents', 'streams'].forEach(linkRows);
addEventListener('hashchange', () => refresh(true));
byId('filter').addEventListener('input', () => refresh());
matchMedia('(prefers-color-scheme: dark)').addEventListener('change', redraw);
let drawnWidth = 0;
new ResizeObserver(() => {
  if (drawnWidth !== byId('stream').clientWidth) requestAnimationFrame(redraw);
  drawnWidth = byId('stream').clientWidth;
}).observe(byId('stream'));
withStorage(storage => setZone(storage.getItem(ZONE_CHOICE) === 'true'));
poll();
