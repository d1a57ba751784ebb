import { orient2d } from 'robust-predicates';

/** Shewchuk's bound on the relative error of the plain determinant, rounded up. */
const ORIENT_ERROR = 3.4e-16;

/** Positive if a, b, c turn counter-clockwise, negative if clockwise, 0 if collinear. The sign is exact. */
export function orient(ax: number, ay: number, bx: number, by: number, cx: number, cy: number): number {
  const left = (ax - cx) * (by - cy);
  const right = (ay - cy) * (bx - cx);
  const determinant = left - right;
  if (Math.abs(determinant) > ORIENT_ERROR * Math.abs(left + right)) return determinant;
  // The library's y axis points down.
  return -orient2d(ax, ay, bx, by, cx, cy);
}

/** `orient` for three vertices of `xy`. */
export function turn(xy: Float64Array, a: number, b: number, c: number): number {
  return orient(xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1], xy[2 * c], xy[2 * c + 1]);
}
