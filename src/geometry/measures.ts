import type { Bounds } from './mesh.js';

/** The area of the ring from vertex `start` to `end`, closed or not. Positive if it runs counter-clockwise. */
export function signedArea(xy: Float64Array, start: number, end: number): number {
  // Measured from the first vertex, so that a small ring far from the origin keeps its digits.
  const originX = xy[2 * start];
  const originY = xy[2 * start + 1];
  let doubled = 0;
  for (let i = 2 * start + 2; i < 2 * end - 2; i += 2) {
    doubled += (xy[i] - originX) * (xy[i + 3] - originY) - (xy[i + 1] - originY) * (xy[i + 2] - originX);
  }
  return doubled / 2;
}

/** Writes xmin, ymin, xmax, ymax of the vertices from `start` to `end` into `target`, from slot `at`. */
export function writeBounds(xy: Float64Array, start: number, end: number, target: Float64Array, at = 0): void {
  let minX = Infinity;
  let minY = Infinity;
  let maxX = -Infinity;
  let maxY = -Infinity;
  for (let i = 2 * start; i < 2 * end; i += 2) {
    const x = xy[i];
    const y = xy[i + 1];
    if (x < minX) minX = x;
    if (x > maxX) maxX = x;
    if (y < minY) minY = y;
    if (y > maxY) maxY = y;
  }
  target[at] = minX;
  target[at + 1] = minY;
  target[at + 2] = maxX;
  target[at + 3] = maxY;
}

/** With no vertex, the least bounds are Infinity and the greatest -Infinity. */
export function boundsOf(xy: Float64Array): Bounds {
  const box = new Float64Array(4);
  writeBounds(xy, 0, xy.length / 2, box);
  return [box[0], box[1], box[2], box[3]];
}

/** Whether the box that starts at `boxes[at]` touches the one at `others[otherAt]`. */
export function boxesMeet(boxes: Float64Array, at: number, others: Float64Array, otherAt: number): boolean {
  return (
    boxes[at] <= others[otherAt + 2] &&
    boxes[at + 1] <= others[otherAt + 3] &&
    boxes[at + 2] >= others[otherAt] &&
    boxes[at + 3] >= others[otherAt + 1]
  );
}

/** Reverses the vertices from `start` to `end` in place. */
export function reverseRing(xy: Float64Array, start: number, end: number): void {
  for (let i = 2 * start, j = 2 * end - 2; i < j; i += 2, j -= 2) {
    const x = xy[i];
    const y = xy[i + 1];
    xy[i] = xy[j];
    xy[i + 1] = xy[j + 1];
    xy[j] = x;
    xy[j + 1] = y;
  }
}

/** The length of the ring from vertex `start` to `end`, closed or not. */
export function ringLength(xy: Float64Array, start: number, end: number): number {
  let length = 0;
  for (let to = start, from = end - 1; to < end; from = to++) length += distance(xy, from, to);
  return length;
}

export function distance(xy: Float64Array, a: number, b: number): number {
  return Math.sqrt((xy[2 * a] - xy[2 * b]) ** 2 + (xy[2 * a + 1] - xy[2 * b + 1]) ** 2);
}

/** How far along the segment between two vertices it comes nearest to a point, from 0 to 1. */
export function nearestShare(xy: Float64Array, from: number, to: number, x: number, y: number): number {
  const runX = xy[2 * to] - xy[2 * from];
  const runY = xy[2 * to + 1] - xy[2 * from + 1];
  const share = ((x - xy[2 * from]) * runX + (y - xy[2 * from + 1]) * runY) / (runX * runX + runY * runY);
  return share > 0 ? Math.min(share, 1) : 0;
}

export function distanceToSegment(xy: Float64Array, from: number, to: number, x: number, y: number): number {
  const share = nearestShare(xy, from, to, x, y);
  const offsetX = x - xy[2 * from] - share * (xy[2 * to] - xy[2 * from]);
  const offsetY = y - xy[2 * from + 1] - share * (xy[2 * to + 1] - xy[2 * from + 1]);
  return Math.sqrt(offsetX * offsetX + offsetY * offsetY);
}
