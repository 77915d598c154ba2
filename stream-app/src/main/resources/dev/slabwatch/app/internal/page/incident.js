// The chosen incident: its headline, its times, its ending, and a chart for each suspect.

/** @type {Record<string, string>} */
const ENDINGS = { recovered: 'recovered', adapted: 'not recovered', silent: 'stream stopped', marked: 'quieted' };

/** @type {Record<string, string>} */
const ENDING_NOTES = {
  adapted: 'This has not recovered. The change is now taken as normal, and no longer alerts.',
  marked: 'This was not seen to recover. It was marked as expected, or a quiet window began.',
  silent: 'This was not seen to recover. The stream stopped sending slabs, or started again.',
};

/** @param {{ending?: string}} part an incident or a suspect */
function endingBadge({ ending }) {
  return element('span', `badge ${ending === undefined ? 'alert' : ending === 'recovered' ? 'normal' : 'warn'}`, ending === undefined ? 'open' : ENDINGS[ending] ?? ending);
}

/** @param {IncidentRow} incident */
function durationText(incident) {
  return isTimed(incident.first, incident.start) && incident.end - incident.start >= 1000 ? lengthText(incident.end - incident.start) : counted(incident.last - incident.first + 1, 'slab');
}

/** @param {string} id @param {string[][]} facts names and values */
function showFacts(id, facts) {
  refill(id, facts.map(([name, value]) => element('div', '', element('dt', '', name), element('dd', '', value))));
}

/** A place's most telling cell can change after a link to it was sent, so a link to any of its cells finds it. @param {Incident} incident @param {string | undefined} cell */
function suspectAt(incident, cell) {
  return incident.suspects.find(suspect => suspect.cell === cell)
    ?? incident.suspects.find(({ place }) => cell?.startsWith(`${place}, `) || cell?.startsWith(`[${place}, `));
}

class IncidentCard {
  constructor() {
    /** @type {Map<string, CellChart>} The charts by place. */
    this.charts = new Map();
    /** The address that was last scrolled to. */
    this.revealed = '';
  }

  /** @param {string} stream @param {IncidentDocument | null} shown @param {string | undefined} cell the chosen one @param {QuietWindow[]} quiet */
  show(stream, shown, cell, quiet) {
    byId('incident').hidden = shown === null;
    if (!shown) return;
    const { incident } = shown;
    say('headline', untimed(incident.headline));
    refill('incident-state', [endingBadge(incident)]);
    const note = ENDING_NOTES[incident.adapted ? 'adapted' : incident.ending ?? ''];
    byId('ending-note').hidden = note === undefined;
    say('ending-note', note ?? '');
    showFacts('incident-facts', [
      ['Incident', `#${incident.id}`],
      ['Start', momentText(incident.first, incident.start)],
      [incident.ending ? 'End' : 'Last alert', momentText(incident.last, incident.end)],
      [incident.ending ? 'Duration' : 'So far', durationText(incident)],
      ['Alerts', figure(incident.alerts)],
      ['Peak score', figure(incident.peak)],
      ...Object.entries(incident.labels),
    ]);
    byId('suspects-bar').hidden = incident.suspects.length === 0;
    this.showSuspects(stream, shown, suspectAt(incident, cell), quiet);
  }

  /** @param {string} stream @param {IncidentDocument} shown @param {Suspect | undefined} chosen @param {QuietWindow[]} quiet */
  showSuspects(stream, { incident, charts }, chosen, quiet) {
    const list = byId('suspects');
    const own = incident.suspects.map(suspect => this.charts.get(suspect.place) ?? new CellChart());
    this.charts.forEach(chart => own.includes(chart) || chart.plot?.destroy());
    this.charts = new Map(incident.suspects.map((suspect, n) => [suspect.place, own[n]]));
    if (list.children.length !== own.length || own.some((chart, n) => chart.figure !== list.children[n])) list.replaceChildren(...own.map(chart => chart.figure));
    incident.suspects.forEach((suspect, n) => {
      const chart = own[n];
      const heading = element('h3', '', link({ ...addressOf(stream, incident), cell: suspect.cell }, '', untimed(suspect.headline)));
      if (!heading.isEqualNode(chart.heading)) chart.heading.replaceChildren(...heading.childNodes);
      const facts = [
        `${incident.axisNames[0] || 'place'} ${suspect.place}`,
        `since ${momentText(suspect.first, suspect.since)}`,
        !suspect.atFault ? 'an outlier, but not at fault by itself' : suspect.ending ? ENDINGS[suspect.ending] : 'at fault',
      ].join(' · ');
      if (chart.facts.textContent !== facts) chart.facts.textContent = facts;
      chart.figure.setAttribute('aria-current', String(suspect === chosen));
      chart.show(ownValue(charts, suspect.cell), suspect, incident, windowsOf(quiet, suspect.cell));
    });
    if (chosen && this.revealed !== location.hash) this.charts.get(chosen.place)?.figure.scrollIntoView({ block: 'nearest' });
    this.revealed = location.hash;
  }
}
