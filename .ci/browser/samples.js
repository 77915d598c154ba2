// Slabs for the checks of the page, as JSON lines.

export const STREAM = '<script>alert(1)</script>';
export const ROW = '<img src=x onerror=alert(2)>';

/** Returns a fixed number between −1 and 1 that looks random. @param {number} n */
function noise(n) {
  return (Math.sin(12.9898 * n) * 43758.5453) % 1;
}

/** @param {number} from @param {number} to @param {(seq: number) => object} slab */
function lines(from, to, slab) {
  return Array.from({ length: to - from }, (_, n) => `${JSON.stringify(slab(from + n))}\n`).join('');
}

/** Returns 3×3 slabs with awkward names. Slabs 100 and 130 have a spike, and the first is the worse. @param {number} from @param {number} to */
export function spiked(from, to) {
  return lines(from, to, seq => {
    const values = Array.from({ length: 9 }, (_, cell) => 50 + (2 + Math.sin(seq / 2)) * (10 + cell) + noise(9 * seq + cell));
    values[4] = { 100: 900, 130: 300 }[seq] ?? values[4];
    return { time: 1.7e12 + 60_000 * seq, shape: [3, 3], names: [['a', ROW, 'c'], ['x', 'y', 'z']], values };
  });
}

export const SERVICES = ['cart', 'checkout', 'search', 'recommendations-eu-west-1-canary-7d9f8b6c5d-x2k4q'];

/** Returns slabs of services by measures, a minute apart. @param {number} from @param {number} to @param {(seq: number, service: string, measure: number) => number} factor */
export function shop(from, to, factor) {
  return lines(from, to, seq => ({
    time: Date.UTC(2026, 4, 1, 6) + 60_000 * seq,
    axisNames: ['service', 'measure'],
    units: ['per second', 'ms', 'bytes'],
    labels: { team: 'payments' },
    names: [SERVICES, ['requests', 'latency', 'memory']],
    values: SERVICES.map((service, row) => [96, 40, 3e8].map((level, measure) =>
      level * (1 + row / 4) * (1 + 0.02 * noise(12 * seq + 3 * row + measure)) * factor(seq, service, measure))),
  }));
}

/** Returns frames of a still scene. @param {number} count */
export function frames(count) {
  return lines(0, count, seq => ({
    shape: [48, 64, 1],
    values: Array.from({ length: 48 * 64 }, (_, pixel) => Math.round(120 + 60 * Math.sin(pixel % 64 / 9) * Math.cos(pixel / 640) + 2 * noise((seq * 4096 + pixel) ** 1.3 % 9973))),
  }));
}
