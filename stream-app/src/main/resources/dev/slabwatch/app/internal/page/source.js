// The page's documents: held in a report, asked of the service when live.

/**
 * @typedef {{id: number, first: number, last: number, start: number, end: number, alerts: number, peak: number, headline: string,
 *   ending?: string}} IncidentRow
 * @typedef {{place: string, cell: string, unit: string, headline: string, first: number, since: number, atFault: boolean, ending?: string}} Suspect
 * @typedef {IncidentRow & {adapted: boolean, axisNames: string[], labels: Record<string, string>, suspects: Suspect[]}} Incident
 * @typedef {{name: string, status: string, shape?: string, lastSeq?: number, heard?: number, open?: IncidentRow, worst?: IncidentRow,
 *   incidentCount?: number, quiet?: boolean}} Summary
 * @typedef {[seq: number, time: number, score: number | null, threshold: number | null, weight: number | null,
 *   alerts: number, warming: number]} Point
 * @typedef {{slabs: number, alerts: number, step: number, points: Point[], kept: Record<string, {lead: number, kept: number[]}>,
 *   labels: [number, number][]}} Scores
 * @typedef {{seq: number, time: number, id?: string, score: number, threshold: number, weight: number, notes: string[],
 *   reasons: string[], outlierCount: number, outliers: [string, number, number, number][]}} Verdict
 * @typedef {(number | null)[]} Values
 * @typedef {{kind: 'cells', axes: {length: number, title: string, names: string[]}[], units: string[], observed: Values, expected: Values, z: Values}} CellPicture
 * @typedef {{kind: 'frame', frame: string, background: string, mask: string}} FramePicture
 * @typedef {[seq: number, time: number, actual: number | null, expected: number | null, low: number | null,
 *   high: number | null, alert: number]} CellPoint
 * @typedef {{step: number, points: CellPoint[]}} CellHistory
 * @typedef {{command: string, at: number, cells: string, by: string, comment: string, until?: number, incident?: number, as?: string}} CommandRow
 * @typedef {{from: number, until: number, cells: string}} QuietWindow
 *
 * These are the documents, by the kinds `streams`, `stream`, `incident`, `alert` and `frame`.
 * @typedef {{source: string, lines: string[], streams: Summary[], now?: number, count?: number, open?: number,
 *   ended?: (IncidentRow & {stream: string})[]}} Overview
 * @typedef {{summary: Summary, history: Scores | null, incidents: IncidentRow[], incidentCount: number, hasFrame: boolean, drill?: DrillRow[],
 *   commands?: CommandRow[], quiet?: QuietWindow[], takesCommands?: boolean}} Detail
 * @typedef {{incident: Incident, charts: Record<string, CellHistory>}} IncidentDocument
 * @typedef {{verdict: Verdict, picture: CellPicture | FramePicture | null}} Alert
 * @typedef {FramePicture & {seq: number, time: number}} NewestFrame
 */

/** @type {{streams: Overview, held: Record<string, Record<string, any>>} | null} */
const HELD = JSON.parse(document.getElementById('documents')?.textContent ?? 'null');
const LIVE = HELD === null;
const PATIENCE_MILLIS = 10_000;

/** Looks up a key that a user has chosen, which may be the name of something that every object has. @template T @param {Record<string, T> | undefined} object @param {string} key */
function ownValue(object, key) {
  return object && Object.hasOwn(object, key) ? object[key] : undefined;
}

/** Gives null for what is not known. @param {string} kind @param {Record<string, string>} query @returns {Promise<any>} */
async function load(kind, query) {
  if (HELD) {
    if (kind === 'streams') return HELD.streams;
    const held = ownValue(HELD.held, query.stream)?.[kind];
    return (query.id === undefined ? held : ownValue(held, query.id)) ?? null;
  }
  const reply = await fetch(`page/${kind}?${new URLSearchParams(query)}`, { signal: AbortSignal.timeout(PATIENCE_MILLIS) });
  if (!reply.ok) throw new Error(`status ${reply.status}`);
  return reply.json();
}
