// Elements and wording. Text reaches the page only as text nodes, never as markup.

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/** Leaves equal text alone, so that a poll neither clears a selection nor is read out. @param {string} id @param {string} text */
function say(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

/**
 * Replaces an element's children if they differ, and keeps the focus on the child with the same `data-key`.
 * @param {string} id
 * @param {HTMLElement[]} children
 */
function refill(id, children) {
  const parent = byId(id);
  if (parent.children.length === children.length && children.every((child, n) => child.isEqualNode(parent.children[n]))) return;
  const key = parent.contains(document.activeElement) ? document.activeElement?.getAttribute('data-key') : null;
  parent.replaceChildren(...children);
  if (key) /** @type {HTMLElement | null} */ (parent.querySelector(`[data-key="${CSS.escape(key)}"]`))?.focus({ preventScroll: true });
}

/** Calls back with the `data-key` of the button in whichever child is clicked. @param {string} id @param {(key: number) => void} choose */
function onChoice(id, choose) {
  byId(id).addEventListener('click', event => {
    const key = /** @type {HTMLElement} */ (event.target).closest('li, tr')?.querySelector('button')?.dataset.key;
    if (key) choose(Number(key));
  });
}

const PLAIN_NUMBER = new Intl.NumberFormat('en', { maximumSignificantDigits: 15 });

/** @param {number | null} value */
function figure(value) {
  if (value === null) return 'missing';
  const size = Math.abs(value);
  return size !== 0 && (size < 1e-4 || size >= 1e15) ? value.toExponential() : PLAIN_NUMBER.format(value);
}

/** @param {number} count @param {string} noun */
function counted(count, noun) {
  return `${figure(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** Whether times are shown in the viewer's zone, and not in UTC. */
const zone = { local: false };

/** @param {number} millis */
function zoneName(millis) {
  if (!zone.local) return 'UTC';
  return new Intl.DateTimeFormat('en', { timeZoneName: 'short' }).formatToParts(millis).find(part => part.type === 'timeZoneName')?.value ?? '';
}

/** Writes a time in the chosen zone, without its name. @param {number} millis */
function timeText(millis) {
  const date = new Date(millis - (zone.local ? 60_000 * new Date(millis).getTimezoneOffset() : 0));
  return Number.isNaN(date.getTime()) ? `${millis} ms` : date.toISOString().replace('T', ' ').replace(/(\.000)?Z$/, '');
}

/** Writes a length of time in its two largest units. @param {number} millis */
function lengthText(millis) {
  const seconds = Math.max(0, Math.round(millis / 1000));
  const parts = [[Math.floor(seconds / 86400), 'd'], [Math.floor(seconds / 3600) % 24, 'h'], [Math.floor(seconds / 60) % 60, 'min'], [seconds % 60, 's']];
  const first = parts.findIndex(([count]) => count !== 0);
  return first < 0 ? '0 s' : parts.slice(first, first === 2 ? 3 : first + 2).filter(([count]) => count !== 0).map(part => part.join(' ')).join(' ');
}

/** A slab from a file with no times is given its seq in seconds. @param {number} seq @param {number} time */
function isTimed(seq, time) {
  return time !== 1000 * seq;
}

/** @param {number} seq @param {number} time */
function slabText(seq, time) {
  return `#${seq}` + (isTimed(seq, time) ? ` at ${momentText(seq, time)}` : '');
}

/** Says when a slab was, to the second. @param {number} seq @param {number} time */
function momentText(seq, time) {
  return isTimed(seq, time) ? `${timeText(time - time % 1000)} ${zoneName(time)}` : `slab ${seq}`;
}

/** Takes the time out of a headline, since the page gives it apart, in the chosen zone. @param {string} headline */
function untimed(headline) {
  return headline.replace(/^(.*), since (slab \d+|[\d :+-]+ UTC)/s, '$1');
}
