// Colour scales for heat maps: viridis for values, and blue to orange for outliers.

/** @typedef {{colour: (share: number) => string, share: (value: number, cell: number) => number, ticks: string[]}} Scale */

const VIRIDIS = ['#440154', '#472d7b', '#3b528b', '#2c728e', '#21918c', '#28ae80', '#5ec962', '#addc30', '#fde725'];
const FONT = '11px system-ui, sans-serif';

/** Returns a colour of the present theme. @param {string} name */
function themed(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

/** @param {string[]} stops @returns {Scale['colour']} */
function ramp(stops) {
  const channels = stops.map(stop => [1, 3, 5].map(at => parseInt(stop.slice(at, at + 2), 16)));
  return share => {
    const place = Math.max(0, Math.min(1, share)) * (stops.length - 1);
    const low = Math.min(Math.floor(place), stops.length - 2);
    return `rgb(${channels[low].map((from, n) => Math.round(from + (channels[low + 1][n] - from) * (place - low)))})`;
  };
}

/** Returns the scale of the observed and the expected values. Cells in different units never share one. @param {CellPicture} picture @returns {Scale} */
function pictureScale(picture) {
  const { units, observed, expected } = picture;
  if (units.length === 0) return columnScale(picture) ?? cellScale(picture) ?? valueScale([...observed, ...expected], '');
  // A measure without a unit is not known to share one with any other.
  const group = (/** @type {number} */ cell) => (units[cell % units.length] ? units.indexOf(units[cell % units.length]) : cell % units.length);
  const scales = units.map((unit, n) => valueScale([...observed, ...expected].filter((_, cell) => group(cell) === n), unit));
  if (units.every((_, n) => group(n) === 0)) return scales[0];
  return { colour: ramp(VIRIDIS), share: (value, cell) => scales[group(cell)].share(value, cell), ticks: ['lowest', 'in each unit', 'highest'] };
}

/** One scale for all these values. It goes by square roots if a few large ones would hide the rest. @param {Values} all @param {string} unit @returns {Scale} */
function valueScale(all, unit) {
  const values = all.filter(value => value !== null).sort((a, b) => a - b);
  const low = values[0] ?? 0;
  const span = (values.at(-1) ?? 0) - low || 1;
  const power = values[values.length >> 1] - low < span / 8 ? 0.5 : 1;
  const digits = Math.min(15, 3 + Math.max(0, Math.floor(Math.log10(Math.abs(low) / span))));
  return {
    colour: ramp(VIRIDIS),
    share: value => ((value - low) / span) ** power,
    ticks: [0, 0.5, 1].map(share => figure(Number((low + span * share ** (1 / power)).toPrecision(digits))) + (share === 1 && unit ? ` ${unit}` : '')),
  };
}

/**
 * Gives each column its own scale if the columns seem to be in different units: alike within, and far apart in size.
 * @param {CellPicture} picture
 * @returns {Scale | null}
 */
function columnScale({ axes, observed, expected }) {
  if (axes.length !== 2 || axes[0].names.length < 3) return null;
  const count = axes[1].names.length;
  const rangeOf = (/** @type {Values} */ values, /** @type {number} */ column) => {
    const held = values.filter((_, cell) => cell % count === column).filter(value => value !== null);
    return { low: Math.min(...held), high: Math.max(...held) };
  };
  const usual = axes[1].names.map((_, column) => rangeOf(expected, column));
  const highs = usual.map(range => range.high);
  if (usual.some(({ low, high }) => !(low > high / 4)) || Math.max(...highs) < 20 * Math.min(...highs)) return null;
  const ranges = usual.map((_, column) => rangeOf([...observed, ...expected], column));
  return {
    colour: ramp(VIRIDIS),
    share: (value, cell) => (value - ranges[cell % count].low) / (ranges[cell % count].high - ranges[cell % count].low || 1),
    ticks: ['lowest', 'in each column', 'highest'],
  };
}

/**
 * Gives each cell of a list its own scale if their sizes are too far apart to be in one unit.
 * @param {CellPicture} picture
 * @returns {Scale | null}
 */
function cellScale({ axes, observed, expected }) {
  const sizes = expected.filter(value => value !== null).map(Math.abs).filter(size => size > 0);
  if (axes.length !== 1 || !(Math.max(...sizes) > 1000 * Math.min(...sizes))) return null;
  return {
    colour: ramp(VIRIDIS),
    share: (value, cell) => Math.abs(value) / (Math.max(Math.abs(observed[cell] ?? 0), 2 * Math.abs(expected[cell] ?? 0)) || 1),
    ticks: ['0', 'each cell on its own scale', 'high'],
  };
}

/** Ordinary noise stays close to the background. @param {CellPicture} picture @returns {Scale} */
function outlierScale(picture) {
  const worst = Math.max(...picture.z.map(z => Math.abs(z ?? 0)));
  const limit = Math.max(6, Math.min(12, Math.ceil(worst)));
  const colour = ramp([themed('score'), themed('neutral'), themed('alert')]);
  return {
    colour: share => colour(0.5 + Math.sign(share - 0.5) * Math.abs(2 * share - 1) ** 1.5 / 2),
    share: z => 0.5 + z / limit / 2,
    ticks: [`≤ −${limit} too low`, '0', `too high ≥ ${limit}`],
  };
}
