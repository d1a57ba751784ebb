import { orient } from './predicates.js';

/** How often the ring from vertex `start` to `end` goes counter-clockwise round a point. NaN for a point on it. */
export function windingNumber(xy: Float64Array, start: number, end: number, x: number, y: number): number {
  let winding = 0;
  for (let to = 2 * start, from = 2 * end - 2; to < 2 * end; from = to, to += 2) {
    const fromY = xy[from + 1];
    const toY = xy[to + 1];
    if ((fromY < y && toY < y) || (fromY > y && toY > y)) continue;
    const side = orient(xy[from], fromY, xy[to], toY, x, y);
    if (side === 0 && Math.min(xy[from], xy[to]) <= x && x <= Math.max(xy[from], xy[to])) return NaN;
    if (toY > y && side > 0) winding++;
    if (fromY > y && side < 0) winding--;
  }
  return winding;
}
