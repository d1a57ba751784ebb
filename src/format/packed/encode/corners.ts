import { atLeast } from '../../../geometry/arrays.js';
import { nextCorner } from '../../../geometry/twins.js';

/** Finds one feature's triangles by their edges. A corner is a place in its indices, and starts the edge to the next. */
export class CornerTable {
  /** The point at each corner. */
  points: Int32Array = new Int32Array(0);
  /** For each triangle, whether it has been coded. */
  isUsed: Uint8Array = new Uint8Array(0);
  /** A hash table of corners, each plus one. */
  private slots: Int32Array = new Int32Array(0);
  private shift = 0;

  load(indices: Uint32Array, pointOf: Int32Array): void {
    const count = indices.length;
    this.shift = Math.clz32(2 * count + 1);
    const size = 1 << (32 - this.shift);
    this.points = atLeast(this.points, count);
    this.isUsed = atLeast(this.isUsed, count / 3).fill(0, 0, count / 3);
    this.slots = atLeast(this.slots, size).fill(0, 0, size);
    const { points, slots } = this;
    for (let corner = 0; corner < count; corner++) points[corner] = pointOf[indices[corner]];
    // Where parts overlap and repeat an edge, the first triangle on it is the one that is found.
    for (let corner = count - 1; corner >= 0; corner--) {
      slots[this.slotOf(points[corner], points[nextCorner(corner)])] = corner + 1;
    }
  }

  /** The corner at point `from` of the unused triangle on the left of this edge, or -1. */
  find(from: number, to: number): number {
    const corner = this.slots[this.slotOf(from, to)] - 1;
    return corner >= 0 && this.isUsed[(corner / 3) | 0] ? -1 : corner;
  }

  private slotOf(from: number, to: number): number {
    const { slots, points, shift } = this;
    let slot = Math.imul(Math.imul(from, 0x85ebca6b) + to, 0x9e3779b1) >>> shift;
    for (; slots[slot] !== 0; slot = (slot + 1) & (-1 >>> shift)) {
      if (points[slots[slot] - 1] === from && points[nextCorner(slots[slot] - 1)] === to) break;
    }
    return slot;
  }
}
