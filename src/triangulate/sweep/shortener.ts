import { grown } from '../../geometry/arrays.js';
import { ORIENT_ERROR, UNDERFLOW } from '../../geometry/predicates.js';
import { flipEdge, NO_TWIN, previousCorner } from '../../geometry/twins.js';

/** Coastlines take two flips for each triangle, and smooth outlines up to ten. The limit keeps the time linear. */
const MOST_FLIPS_PER_TRIANGLE = 30;
/**
 * Across a smooth outline, both diagonals of a quadrilateral are as long, and flips would gain a hair at a time. So an
 * edge counts as this much shorter for each factor of two in its ends' numbers. Long edges then soon gather at a few
 * vertices, and leave the others to short ones.
 */
const DISCOUNT = 0.002;

/**
 * Flips the long, thin triangles of a sweep to the shorter diagonal, since a GPU pays for the length of their edges.
 * That takes far less arithmetic than Delaunay's test, and leaves less length.
 */
export class Shortener {
  private doubtful: Int32Array = new Int32Array(64);

  shorten(xy: Float64Array, corners: Uint32Array, twins: Int32Array): void {
    let { doubtful } = this;
    let flipsLeft = (MOST_FLIPS_PER_TRIANGLE * corners.length) / 3;
    // Triangles are taken in one at a time, and flipped with those before them.
    for (let first = 0; first < corners.length; first += 3) {
      let count = 0;
      for (let edge = first; edge < first + 3; edge++) doubtful[count++] = edge;
      while (count > 0) {
        const edge = doubtful[--count];
        const twin = twins[edge];
        if (twin === NO_TWIN || twin >= first + 3) continue;
        const twinBefore = previousCorner(twin);
        if (!gains(xy, corners[edge], corners[twin], corners[previousCorner(edge)], corners[twinBefore])) continue;
        if (--flipsLeft < 0) return;
        flipEdge(corners, twins, edge);
        if (count + 2 > doubtful.length) this.doubtful = doubtful = grown(doubtful, count + 2);
        // As in Delaunay insertion, only the two edges that face the new corner. The others seldom repay a look.
        doubtful[count++] = edge;
        doubtful[count++] = twinBefore;
      }
    }
  }
}

/**
 * Whether the edge from `a` to `b` should give way to that between `near`, on its left, and `far`. A quadrilateral that
 * is not convex by more than the error of the test is left as it is, which spares exact arithmetic.
 */
function gains(xy: Float64Array, a: number, b: number, near: number, far: number): boolean {
  const x = xy[2 * near];
  const y = xy[2 * near + 1];
  const ax = xy[2 * a] - x;
  const ay = xy[2 * a + 1] - y;
  const bx = xy[2 * b] - x;
  const by = xy[2 * b + 1] - y;
  const farX = xy[2 * far] - x;
  const farY = xy[2 * far + 1] - y;
  const isShorter =
    (farX * farX + farY * farY) * discountOf(near, far) <
    ((bx - ax) * (bx - ax) + (by - ay) * (by - ay)) * discountOf(a, b);
  return (+isShorter & +clearlyExceeds(ax * farY, ay * farX) & +clearlyExceeds(farX * by, farY * bx)) !== 0;
}

function clearlyExceeds(left: number, right: number): boolean {
  return left - right > ORIENT_ERROR * Math.abs(left + right) + UNDERFLOW;
}

function discountOf(a: number, b: number): number {
  return 1 - DISCOUNT * (twosIn(a + 1) + twosIn(b + 1));
}

/** How often a positive integer can be halved. */
function twosIn(value: number): number {
  return 31 - Math.clz32(value & -value);
}
