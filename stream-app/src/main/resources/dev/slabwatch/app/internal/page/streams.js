// The header, the list of streams, and the chosen stream's totals.

/** @type {Record<string, string>} */
const STATUSES = { alert: 'open incident', normal: 'normal', warming: 'warming up', silent: 'silent', forgotten: 'forgotten' };

/** The service sorts its own list. A report leads with the streams that had the worst incidents. @param {Overview} overview */
function ordered(overview) {
  return LIVE ? overview.streams
    : [...overview.streams].sort((a, b) => (b.worst?.peak ?? 0) - (a.worst?.peak ?? 0) || a.name.localeCompare(b.name, 'en', { numeric: true }));
}

function searchText() {
  return /** @type {HTMLInputElement} */ (byId('filter')).value;
}

/** @param {Overview} overview */
function showHeader(overview) {
  say('source', LIVE ? `topic “${overview.source}”` : overview.source);
  byId('lines').hidden = overview.lines.length === 0;
  refill('lines', overview.lines.map(line => element('li', '', line)));
  byId('nav').hidden = overview.streams.length < (LIVE ? 1 : 2);
}

/** @param {Overview} found the streams that the service has found for the search @param {string | undefined} chosen */
function showStreams(found, chosen) {
  const listed = ordered(found).filter(stream => stream.name.toLowerCase().includes(searchText().toLowerCase()));
  const tabStop = listed.find(stream => stream.name === chosen) ?? listed[0];
  const unlisted = (found.count ?? 0) - listed.length;
  say('unlisted', listed.length === 0 ? 'No stream has that name.' : unlisted > 0 ? `Search to find the other ${figure(unlisted)}.` : '');
  refill('streams', listed.map(stream => {
    const said = LIVE ? `${stream.open ? '▲ ' : ''}${STATUSES[stream.status]}${stream.quiet ? ', quiet' : ''} · ${heardText(stream, found)} ago`
      : `${stream.shape} · ${stream.incidentCount ? counted(stream.incidentCount, 'incident') : stream.status === 'warming' ? 'warming up' : 'no incidents'}`;
    const item = link({ stream: stream.name }, '', element('b', '', stream.name), element('span', `count ${LIVE ? statusClass(stream) : ''}`, said));
    item.tabIndex = stream === tabStop ? 0 : -1;
    item.setAttribute('aria-current', String(stream.name === chosen));
    return element('li', '', item);
  }));
}

/** @param {Summary} stream */
function statusClass({ status }) {
  return status === 'silent' ? 'warn' : status;
}

/** @param {Detail} detail @param {Overview} overview */
function showTotals({ summary, history, incidentCount }, overview) {
  say('name', summary.name);
  say('status', `${STATUSES[summary.status]}${summary.quiet ? ', quiet' : ''}`);
  byId('status').className = `badge ${statusClass(summary)}`;
  byId('status').hidden = !LIVE;
  byId('warming').hidden = summary.status !== 'warming';
  showFacts('totals', [
    ...(summary.heard === undefined ? [] : [['Last heard', `${heardText(summary, overview)} ago`]]),
    ...(summary.shape === undefined ? [] : [['Shape', summary.shape], ['Slabs', figure(LIVE ? (summary.lastSeq ?? 0) + 1 : history?.slabs ?? 0)]]),
    ['Incidents', figure(incidentCount)],
  ]);
  byId('scores').hidden = history === null;
  byId('no-scores').hidden = history !== null;
  if (!history) return;
  const kept = Object.values(history.kept).reduce((sum, alerts) => sum + alerts.kept.length, 0);
  say('extent', [
    LIVE && history.slabs <= (summary.lastSeq ?? 0) ? `This instance holds the newest ${counted(history.slabs, 'slab')}.` : '',
    history.step > 1 ? `Thinned: each point is the highest score and lowest weight of up to ${figure(history.step)} slabs, and is marked if any alerted.` : '',
    kept < history.alerts ? `${figure(kept)} of the ${counted(history.alerts, 'alert')} can be opened; the verdicts have them all.` : '',
  ].join(' ').trim());
}
