// The buttons that steer a stream, the list of its commands, and the shading of its quiet windows.

/** @type {{stream: string, incident: Incident} | null} What the buttons act on. */
let steered = null;

/** @param {string} id */
function field(id) {
  return /** @type {HTMLInputElement} */ (byId(id));
}

/** @param {CommandRow} row */
function commandText({ command, cells, until, incident, as }) {
  const what = command === 'mark' ? `Marked incident #${incident} as ${as}` : command[0].toUpperCase() + command.slice(1);
  return `${what}${cells ? ` (${cells})` : ''}${until === undefined ? '' : ` until ${timeText(until)}`}`;
}

/** @param {Detail} detail @param {Incident | undefined} incident the one that is shown */
function showCommands({ summary, commands = [], quiet = [], takesCommands }, incident) {
  byId('commands').hidden = commands.length === 0;
  document.querySelectorAll('.quiet-key').forEach(key => key.toggleAttribute('hidden', quiet.length === 0));
  refill('command-rows', commands.map(row => element('tr', '', ...[timeText(row.at), commandText(row), row.by, row.comment].map(text => element('td', '', text)))));
  byId('steer').hidden = !takesCommands;
  if (steered?.stream !== summary.name || steered.incident.start !== incident?.start) {
    say('steer-result', '');
    field('steer-cells').value = '';
  }
  steered = incident ? { stream: summary.name, incident } : null;
}

/** The token stays in its field, and is never stored. @param {Record<string, string | number>} command */
async function steer(command) {
  if (!steered) return;
  const own = command.command === 'mark' ? { incident: steered.incident.id } : { cells: field('steer-cells').value };
  const body = JSON.stringify({ ...command, ...own, stream: steered.stream, literal: true, by: 'the page', comment: field('steer-comment').value });
  say('steer-result', 'Sending…');
  try {
    const headers = { Authorization: `Bearer ${field('steer-token').value.trim()}`, 'Content-Type': 'application/json' };
    const reply = await fetch('api/v1/commands', { method: 'POST', headers, body, signal: AbortSignal.timeout(PATIENCE_MILLIS) });
    say('steer-result', reply.ok ? 'Sent. It acts from the stream’s next slab.' : reply.status === 401 ? 'Not sent: the token is wrong.' : `Not sent: ${await reply.text()}`);
  } catch (error) {
    say('steer-result', `No answer, so look at the list of commands before you try again (${error}).`);
  }
}

/** Shades quiet windows on a chart whose x axis is time. @param {uPlot} plot @param {QuietWindow[]} windows */
function shadeQuiet(plot, windows) {
  const { ctx, bbox } = plot;
  ctx.save();
  ctx.beginPath();
  for (const { from, until } of windows) {
    const [left, right] = [from, until].map(time => Math.max(bbox.left, Math.min(bbox.left + bbox.width, plot.valToPos(time / 1000, 'x', true))));
    ctx.rect(left, bbox.top, right - left, bbox.height);
  }
  ctx.fillStyle = themed('quiet');
  ctx.fill();
  ctx.restore();
}

/** Returns the windows that hold for a cell, given as a suspect names it. @param {QuietWindow[]} windows @param {string} cell */
function windowsOf(windows, cell) {
  const names = cell.replace(/^\[(.*)]$/, '$1').split(', ');
  return windows.filter(({ cells }) => cells === '' || cells.split('; ').some(pattern => pattern.split(',').every((part, axis) => part === '*' || part === names[axis])));
}

byId('steer-quiet').addEventListener('click', () => steer({ command: 'quiet', for: field('steer-length').value }));
byId('steer-relearn').addEventListener('click', () => steer({ command: 'relearn' }));
['expected', 'real'].forEach(as => byId(`steer-${as}`).addEventListener('click', () => steer({ command: 'mark', as })));
