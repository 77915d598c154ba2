// The table of a stream's incidents.

const MOST_ROWS = 300;

/** @param {Detail} detail @param {IncidentRow | undefined} chosen @param {boolean} worstFirst */
function showIncidents(detail, chosen, worstFirst) {
  const listed = [...detail.incidents].sort((a, b) => (worstFirst ? b.peak - a.peak : b.start - a.start)).slice(0, MOST_ROWS);
  const labels = detail.history?.labels ?? [];
  byId('incident-table').hidden = listed.length === 0;
  byId('orders').hidden = listed.length < 2;
  byId('label-column').hidden = byId('label-key').hidden = labels.length === 0;
  byId('by-score').setAttribute('aria-pressed', String(worstFirst));
  byId('by-time').setAttribute('aria-pressed', String(!worstFirst));
  say('incidents-note', detail.incidentCount === 0 ? 'This stream has had none.'
    : listed.length < detail.incidentCount ? `${listed.length} of ${figure(detail.incidentCount)} are listed.` : '');
  const isChosen = (/** @type {IncidentRow} */ incident) => incident.id === chosen?.id && incident.start === chosen.start;
  const tabStop = listed.find(isChosen) ?? listed[0];
  refill('incidents', listed.map(incident => {
    const start = link(addressOf(detail.summary.name, incident), '', momentText(incident.first, incident.start));
    start.tabIndex = incident === tabStop ? 0 : -1;
    const matches = labels.some(([first, last]) => first <= incident.last && last >= incident.first);
    return element('tr', isChosen(incident) ? 'chosen' : '',
      element('td', '', start),
      element('td', '', endingBadge(incident)),
      element('td', 'number extra', durationText(incident)),
      element('td', 'number extra', figure(incident.peak)),
      ...(labels.length ? [element('td', 'extra', matches ? 'labelled' : 'none')] : []),
      element('td', 'wide', untimed(incident.headline)));
  }));
}

/** Makes a list of links one stop for Tab, with the arrow keys moving within it, and lets a click anywhere in a row follow its link. @param {string} id */
function linkRows(id) {
  byId(id).addEventListener('click', event => {
    const target = /** @type {HTMLElement} */ (event.target);
    if (!target.closest('a')) target.closest('tr')?.querySelector('a')?.click();
  });
  byId(id).addEventListener('keydown', event => {
    const links = [...byId(id).querySelectorAll('a')];
    const at = links.findIndex(own => own === document.activeElement);
    const to = { ArrowUp: at - 1, ArrowDown: at + 1, Home: 0, End: links.length - 1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    links[to]?.focus();
  });
}
