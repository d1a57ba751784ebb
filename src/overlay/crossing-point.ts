import { LEAST_EXPONENT, powerOfTwo, toIntegers } from '../geometry/integers.js';
import { ORIENT_ERROR } from '../geometry/predicates.js';
import { type Arrangement, NONE } from './arrangement.js';

/** The double nearest to an exact value, and the sign of what rounding took from it. */
interface Rounded {
  value: number;
  excess: number;
}

/** Bits of quotient to keep: so many more than 53 that cutting off the rest does not sway the rounding. */
const QUOTIENT_BITS = 104;

/** Where two edges cross, worked out in integers. Edges through one point get one answer, whatever the pair. */
export function crossingPoint({ xy, from, to }: Arrangement, first: number, second: number): [Rounded, Rounded] {
  const [a, b, c, d] = [2 * from[first], 2 * to[first], 2 * from[second], 2 * to[second]];
  const { integers, exponent } = toIntegers([xy[a], xy[a + 1], xy[b], xy[b + 1], xy[c], xy[c + 1], xy[d], xy[d + 1]]);
  const [ax, ay, bx, by, cx, cy, dx, dy] = integers;
  const whole = (bx - ax) * (dy - cy) - (by - ay) * (dx - cx);
  const part = (cx - ax) * (dy - cy) - (cy - ay) * (dx - cx);
  return [
    divide(ax * whole + part * (bx - ax), whole, exponent),
    divide(ay * whole + part * (by - ay), whole, exponent),
  ];
}

/** The first vertex past the crossing of two edges, or NONE if they cross exactly at a vertex. */
export function vertexAfterCrossing(arrangement: Arrangement, first: number, second: number): number {
  const estimate = estimateVertexAfter(arrangement, first, second);
  if (estimate !== NONE) return estimate;
  const { xy, from, to } = arrangement;
  const [x, y] = crossingPoint(arrangement, first, second);
  let low = from[first];
  for (let high = to[first]; low < high; ) {
    const middle = (low + high) >> 1;
    const order = x.value - xy[2 * middle] || x.excess || y.value - xy[2 * middle + 1] || y.excess;
    if (order === 0) return NONE;
    if (order > 0) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Plain arithmetic brackets the crossing's x. That settles the matter unless a vertex lies in the bracket. */
function estimateVertexAfter({ xy, from, to }: Arrangement, first: number, second: number): number {
  const a = 2 * from[first];
  const b = 2 * to[first];
  const c = 2 * from[second];
  const runX = xy[2 * to[second]] - xy[c];
  const runY = xy[2 * to[second] + 1] - xy[c + 1];
  const startLeft = runX * (xy[a + 1] - xy[c + 1]);
  const startRight = runY * (xy[a] - xy[c]);
  const endLeft = runX * (xy[b + 1] - xy[c + 1]);
  const endRight = runY * (xy[b] - xy[c]);
  const before = Math.abs(startLeft - startRight);
  const span = before + Math.abs(endLeft - endRight);
  const size = Math.abs(startLeft) + Math.abs(startRight) + Math.abs(endLeft) + Math.abs(endRight);
  const x = xy[a] + (xy[b] - xy[a]) * (before / span);
  const error = 4 * ORIENT_ERROR * ((xy[b] - xy[a]) * (size / span) + Math.abs(xy[a]) + Math.abs(xy[b]));
  // The bound on the error does not hold for products that underflow.
  if (!(span > 1e-200 && error > 1e-200)) return NONE;
  let low = from[first];
  for (let high = to[first]; low < high; ) {
    const middle = (low + high) >> 1;
    if (xy[2 * middle] < x - error) low = middle + 1;
    else high = middle;
  }
  return xy[2 * low] > x + error ? low : NONE;
}

/** `numerator / denominator × 2^exponent` */
function divide(numerator: bigint, denominator: bigint, exponent: number): Rounded {
  const shift = Math.min(QUOTIENT_BITS + roughBits(denominator) - roughBits(numerator), exponent - LEAST_EXPONENT);
  const dividend = shift > 0 ? numerator << BigInt(shift) : numerator;
  const divisor = shift > 0 ? denominator : denominator << BigInt(-shift);
  const rounded = Number(dividend / divisor);
  const excess = Math.sign(Number(dividend - BigInt(rounded) * divisor));
  return { value: rounded * powerOfTwo(exponent - shift), excess: divisor < 0n ? -excess : excess };
}

function roughBits(value: bigint): number {
  const size = Math.abs(Number(value));
  return size < Infinity ? Math.ceil(Math.log2(size + 1)) : 4 * value.toString(16).length;
}
