// The part of the address after the #, which says all that is chosen. So links, Reload and Back need no code of their own.

/** @typedef {{stream?: string, incident?: string, start?: string, cell?: string, alert?: string}} Address */

/** @returns {Address} */
function currentAddress() {
  return Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
}

/** @param {Address} address */
function addressText(address) {
  return `#${new URLSearchParams(/** @type {Record<string, string>} */ (address))}`;
}

/** A stream that was reset numbers its incidents anew, so the start is part of the address. @param {string} stream @param {IncidentRow} incident @returns {Address} */
function addressOf(stream, incident) {
  return { stream, incident: String(incident.id), start: String(incident.start) };
}

/** @param {Address} address @param {string} className @param {...(Node | string)} children */
function link(address, className, ...children) {
  const made = element('a', className, ...children);
  made.setAttribute('href', addressText(address));
  made.dataset.key = addressText(address);
  return made;
}
