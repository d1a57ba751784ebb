import { writeBounds } from '../geometry/measures.js';
import { orient } from '../geometry/predicates.js';

const LEAF_CELLS = 8;

/** Square cells of one size, in a k-d tree that finds the ones that a segment passes through. */
export class HotCells {
  /** The cells' centres, in the tree's order. A cell holds its lower and left sides, but not the other two. */
  readonly centres: Float64Array;
  /** The bounds of each node's centres. Node `n` has the children `2n` and `2n + 1`. */
  private readonly boxes: Float64Array;
  private readonly segment = new Float64Array(4);
  private found: number[] = [];

  /** `centres` are distinct, and each ± `halfSide` is an exact double. */
  constructor(
    centres: Float64Array,
    private readonly halfSide: number,
  ) {
    const count = centres.length / 2;
    this.centres = centres;
    this.boxes = new Float64Array(4 * (4 * Math.ceil(count / LEAF_CELLS) + 2));
    this.build(1, 0, count);
  }

  /** The cells on the segment between two vertices of `xy`, the first of which is not to the right. */
  along(xy: Float64Array, from: number, to: number): number[] {
    const { segment } = this;
    segment[0] = xy[2 * from];
    segment[1] = xy[2 * from + 1];
    segment[2] = xy[2 * to];
    segment[3] = xy[2 * to + 1];
    this.found = [];
    this.search(1, 0, this.centres.length / 2);
    return this.found;
  }

  // This and `search` recurse only as deep as the logarithm of the count.
  private build(node: number, start: number, end: number): void {
    const { boxes } = this;
    writeBounds(this.centres, start, end, boxes, 4 * node);
    if (end - start <= LEAF_CELLS) return;
    const isWide = boxes[4 * node + 2] - boxes[4 * node] >= boxes[4 * node + 3] - boxes[4 * node + 1];
    const middle = (start + end) >> 1;
    partition(this.centres, start, end - 1, middle, isWide ? 0 : 1);
    this.build(2 * node, start, middle);
    this.build(2 * node + 1, middle, end);
  }

  private search(node: number, start: number, end: number): void {
    const { boxes, centres } = this;
    if (!this.meets(boxes[4 * node], boxes[4 * node + 1], boxes[4 * node + 2], boxes[4 * node + 3])) return;
    if (end - start > LEAF_CELLS) {
      this.search(2 * node, start, (start + end) >> 1);
      this.search(2 * node + 1, (start + end) >> 1, end);
      return;
    }
    for (let cell = start; cell < end; cell++) {
      const x = centres[2 * cell];
      const y = centres[2 * cell + 1];
      if (this.meets(x, y, x, y)) this.found.push(cell);
    }
  }

  /** Exact. Ties fall as if the segment were a hair to the right, and a far smaller hair up. */
  private meets(minX: number, minY: number, maxX: number, maxY: number): boolean {
    const { segment, halfSide } = this;
    const ax = segment[0];
    const ay = segment[1];
    const bx = segment[2];
    const by = segment[3];
    const left = minX - halfSide;
    const right = maxX + halfSide;
    const bottom = minY - halfSide;
    const top = maxY + halfSide;
    if (ax >= right || bx < left || Math.min(ay, by) >= top || Math.max(ay, by) < bottom) return false;
    if (by > ay) return orient(ax, ay, bx, by, left, top) >= 0 && orient(ax, ay, bx, by, right, bottom) < 0;
    return orient(ax, ay, bx, by, right, top) > 0 && orient(ax, ay, bx, by, left, bottom) <= 0;
  }
}

/** Hoare's selection: afterwards no point before `middle` is greater on the axis than any from `middle` on. */
function partition(xy: Float64Array, first: number, last: number, middle: number, axis: number): void {
  for (let low = first, high = last, round = 1; low < high; round++) {
    // The golden ratio scatters the pivots, so that no order of points is a bad one.
    const pivot = xy[2 * (low + Math.floor(((round * 0.618034) % 1) * (high - low))) + axis];
    let i = low;
    let j = high;
    while (i <= j) {
      while (xy[2 * i + axis] < pivot) i++;
      while (xy[2 * j + axis] > pivot) j--;
      if (i > j) break;
      for (let k = 0; k < 2; k++) {
        const held = xy[2 * i + k];
        xy[2 * i + k] = xy[2 * j + k];
        xy[2 * j + k] = held;
      }
      i++;
      j--;
    }
    if (j < middle) low = i;
    if (middle < i) high = j;
  }
}
