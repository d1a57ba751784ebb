import { grown } from './arrays.js';

const EMPTY = -1;

/** Numbers distinct points from 0, in order of first appearance. */
export class PointSet {
  /** The points' x, y pairs. It has spare room at its end. */
  xy: Float64Array = new Float64Array(64);
  size = 0;
  /** An open-addressed hash table of the points' numbers, at most half full. */
  private slots = new Int32Array(64).fill(EMPTY);
  private readonly key = new Float64Array(2);
  private readonly keyWords = new Int32Array(this.key.buffer);

  /** The point's number, which is the old `size` if the point is new. */
  add(x: number, y: number): number {
    const slot = this.slotOf(x, y);
    if (this.slots[slot] !== EMPTY) return this.slots[slot];
    const point = this.size++;
    this.xy = grown(this.xy, 2 * this.size);
    this.xy[2 * point] = x;
    this.xy[2 * point + 1] = y;
    this.slots[slot] = point;
    if (2 * this.size > this.slots.length) this.rehash();
    return point;
  }

  /** The point's number, or -1. */
  find(x: number, y: number): number {
    return this.slots[this.slotOf(x, y)];
  }

  clear(): void {
    // A table that one large use has grown would make every later small use pay to wipe it.
    if (this.slots.length > 64 + 8 * this.size) this.slots = new Int32Array(64);
    this.slots.fill(EMPTY);
    this.size = 0;
  }

  private slotOf(x: number, y: number): number {
    const { key, keyWords, slots, xy } = this;
    // Adding 0 turns -0 into 0, so that equal points have equal bits.
    key[0] = x + 0;
    key[1] = y + 0;
    let hash = 0;
    for (let word = 0; word < 4; word++) {
      hash = Math.imul(hash ^ keyWords[word], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    hash = Math.imul(hash, 0x85ebca6b);
    const mask = slots.length - 1;
    let slot = (hash ^ (hash >>> 16)) & mask;
    while (slots[slot] !== EMPTY && (xy[2 * slots[slot]] !== x || xy[2 * slots[slot] + 1] !== y)) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private rehash(): void {
    this.slots = new Int32Array(2 * this.slots.length).fill(EMPTY);
    for (let point = 0; point < this.size; point++) {
      this.slots[this.slotOf(this.xy[2 * point], this.xy[2 * point + 1])] = point;
    }
  }
}
