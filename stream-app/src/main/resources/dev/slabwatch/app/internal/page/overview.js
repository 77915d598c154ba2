// The first screen of the live page: what is wrong now, and what has just ended.

/** @param {Overview} overview */
function showHome(overview) {
  const open = overview.streams.filter(stream => stream.open);
  const silent = overview.streams.filter(stream => stream.status === 'silent');
  const count = overview.count ?? 0;
  say('home-title', count === 0 ? 'Waiting for slabs' : overview.open ? counted(overview.open, 'open incident') : 'No incident is open');
  say('home-text', count === 0 ? `A stream appears here with its next slab on topic “${overview.source}”.`
    : `${counted(count, 'stream')} ${count === 1 ? 'is' : 'are'} watched.${silent.length ? ` ${figure(silent.length)} ${silent.length === 1 ? 'has' : 'have'} gone silent.` : ''}`);
  refill('wrong', [
    ...open.flatMap(({ name, open: incident }) => (incident ? [incidentItem(name, incident)] : [])),
    ...silent.map(stream => element('li', '', link({ stream: stream.name }, 'card warn',
      element('b', '', stream.name), element('span', 'headline', `has sent nothing for ${heardText(stream, overview)}`)))),
  ]);
  byId('ended-heading').hidden = !overview.ended?.length;
  refill('ended', (overview.ended ?? []).map(incident => incidentItem(incident.stream, incident)));
}

/** @param {string} stream @param {IncidentRow} incident */
function incidentItem(stream, incident) {
  return element('li', '', link(addressOf(stream, incident), `card ${incident.ending === undefined ? 'alert' : ''}`,
    element('span', '', element('b', '', stream), ' ', endingBadge(incident)),
    element('span', 'headline', untimed(incident.headline)),
    element('span', 'note', `Started ${momentText(incident.first, incident.start)} · ${durationText(incident)}`)));
}

/** Says how long ago a stream's last slab came, by the service's clock. @param {Summary} stream @param {Overview} overview */
function heardText(stream, overview) {
  const millis = (overview.now ?? 0) - (stream.heard ?? 0);
  return millis < 10_000 ? 'under 10 s' : lengthText(millis < 60_000 ? millis - millis % 10_000 : millis);
}
