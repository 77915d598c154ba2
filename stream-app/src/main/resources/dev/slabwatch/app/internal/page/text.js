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
  if (key) /** @type {HTMLElement | null} */ (parent.querySelector(`[data-key="${key}"]`))?.focus({ preventScroll: true });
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

/** @param {number} millis */
function timeText(millis) {
  const date = new Date(millis);
  return Number.isNaN(date.getTime()) ? `${millis} ms` : date.toISOString().replace('T', ' ').replace(/(\.000)?Z$/, '');
}

/** A slab from a file with no times is given its seq in seconds. @param {number} seq @param {number} time */
function isTimed(seq, time) {
  return time !== 1000 * seq;
}

/** @param {number} seq @param {number} time */
function slabText(seq, time) {
  return `#${seq}` + (isTimed(seq, time) ? ` at ${timeText(time)} UTC` : '');
}
