import { atLeast } from '../geometry/arrays.js';
import { coincide, precedes, turn } from '../geometry/predicates.js';

/** A chain's fields in `chains`: its leftmost and rightmost vertices, and its ring's first vertex and length. */
const LEFT = 0;
const RIGHT = 1;
const RING = 2;
const RING_EDGES = 3;

/**
 * Proves that rings touch neither themselves nor each other. It cuts them into chains that run one way in x,
 * which cannot cross themselves, and walks along each pair of chains whose boxes meet.
 */
export class SimpleCheck {
  private chains: Int32Array = new Int32Array(0);
  /** xmin, xmax, ymin, ymax of each chain. */
  private boxes: Float64Array = new Float64Array(0);
  /** Four times the number of chains, which is how both arrays are indexed. */
  private length = 0;

  reset(vertices: number): void {
    this.length = 0;
    if (this.chains.length >= 4 * vertices) return;
    this.chains = atLeast(this.chains, 4 * vertices);
    this.boxes = atLeast(this.boxes, 4 * vertices);
  }

  /** Takes a closed ring with no repeated neighbours. False if it touches itself or an earlier ring. */
  addRing(xy: Float64Array, first: number, last: number): boolean {
    const { chains, boxes } = this;
    for (let start = first, end = first; start < last; start = end) {
      const rightwards = precedes(xy, start, start + 1);
      let minY = xy[2 * start + 1];
      let maxY = minY;
      do {
        const y = xy[2 * ++end + 1];
        if (y < minY) minY = y;
        if (y > maxY) maxY = y;
      } while (end < last && precedes(xy, end, end + 1) === rightwards);

      const chain = this.length;
      chains[chain + LEFT] = rightwards ? start : end;
      chains[chain + RIGHT] = rightwards ? end : start;
      chains[chain + RING] = first;
      chains[chain + RING_EDGES] = last - first;
      const minX = xy[2 * chains[chain + LEFT]];
      const maxX = xy[2 * chains[chain + RIGHT]];
      for (let other = 0; other < chain; other += 4) {
        if (boxes[other] > maxX || boxes[other + 1] < minX || boxes[other + 2] > maxY || boxes[other + 3] < minY)
          continue;
        if (!this.areApart(xy, chain, other)) return false;
      }
      boxes[chain] = minX;
      boxes[chain + 1] = maxX;
      boxes[chain + 2] = minY;
      boxes[chain + 3] = maxY;
      this.length += 4;
    }
    return true;
  }

  /** Two chains are apart if, from left to right, one stays strictly on one side of the other. */
  private areApart(xy: Float64Array, one: number, other: number): boolean {
    const { chains } = this;
    const firstA = chains[one + LEFT];
    const lastA = chains[one + RIGHT];
    const firstB = chains[other + LEFT];
    const lastB = chains[other + RIGHT];
    const stepA = firstA < lastA ? 1 : -1;
    const stepB = firstB < lastB ? 1 : -1;
    // Neighbours on a ring share a vertex, which has two numbers where the ring closes.
    const closingGap = chains[one + RING] === chains[other + RING] ? chains[one + RING_EDGES] : 0;
    let seenAbove = false;
    let seenBelow = false;
    for (let a = firstA, b = firstB; a !== lastA + stepA && b !== lastB + stepB; ) {
      if (coincide(xy, a, b)) {
        if (a !== b && Math.abs(a - b) !== closingGap) return false;
        a += stepA;
        b += stepB;
        continue;
      }
      const aIsNext = precedes(xy, a, b);
      if (aIsNext ? b !== firstB : a !== firstA) {
        // Positive where the first chain is the higher.
        const side = turn(xy, aIsNext ? b - stepB : a - stepA, b, a);
        if (side >= 0) seenAbove = true;
        if (side <= 0) seenBelow = true;
        if (seenAbove && seenBelow) return false;
      }
      if (aIsNext) a += stepA;
      else b += stepB;
    }
    return true;
  }
}
