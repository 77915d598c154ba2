// The table of a stream's incidents.

const MOST_ROWS = 300;

/** @param {Summary} stream @param {Detail} detail @param {number | null} chosen @param {boolean} worstFirst */
function showIncidents(stream, detail, chosen, worstFirst) {
  const listed = [...detail.incidents].sort((a, b) => (worstFirst ? b.peak - a.peak : b.first - a.first)).slice(0, MOST_ROWS);
  const labelled = detail.labels.length > 0;
  byId('incident-table').hidden = byId('orders').hidden = listed.length === 0;
  byId('label-column').hidden = byId('label-key').hidden = !labelled;
  say('start-column', listed.some(incident => isTimed(incident.first, incident.start)) ? 'Start (UTC)' : 'Start');
  byId('by-score').setAttribute('aria-pressed', String(worstFirst));
  byId('by-time').setAttribute('aria-pressed', String(!worstFirst));
  say('incidents-note', stream.alerts === 0 ? 'None: no slab here alerted.'
    : listed.length < stream.incidentCount ? `${listed.length} of ${figure(stream.incidentCount)} are listed.` : 'Each is a run of alerts, which may have short lulls.');
  const tabStop = listed.find(incident => incident.kept.includes(chosen ?? -1)) ?? listed[0];
  refill('incidents', listed.map(incident => {
    const button = element('button', '', isTimed(incident.first, incident.start) ? timeText(incident.start) : `#${incident.first}`);
    button.dataset.key = String(incident.first);
    button.tabIndex = incident === tabStop ? 0 : -1;
    const matches = detail.labels.some(([first, last]) => first <= incident.last && last >= incident.first);
    return element('tr', incident.kept.includes(chosen ?? -1) ? 'chosen' : '',
      element('td', '', button),
      element('td', '', `#${incident.first}` + (incident.last > incident.first ? `–${incident.last}` : '')),
      element('td', 'number', figure(incident.alerts)),
      element('td', 'number', figure(incident.peak)),
      ...(labelled ? [element('td', '', matches ? 'labelled' : 'none')] : []),
      element('td', 'wide', incident.reason));
  }));
}

/** Makes a list one stop for Tab, with the arrow keys moving within it. @param {string} id */
function arrowThrough(id) {
  byId(id).addEventListener('keydown', event => {
    const buttons = [...byId(id).querySelectorAll('button')];
    const at = buttons.findIndex(button => button === document.activeElement);
    const to = { ArrowUp: at - 1, ArrowDown: at + 1, Home: 0, End: buttons.length - 1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    buttons[to]?.focus();
    buttons[to]?.click();
  });
}
