import { grown, shareableMemory } from './arrays.js';

const EMPTY = -1;
/** How many slots a cell's points start in, and how many a search tries before it jumps elsewhere. */
const CELL_SLOTS = 1024;
const NEAR_TRIES = 8;
/** Scratch space, for the bits of a point. */
const KEY = new Float64Array(2);
const KEY_WORDS = new Int32Array(KEY.buffer);

/** Numbers distinct points from 0, in order of first appearance. */
export class PointSet {
  /** The points' x, y pairs. It has spare room at its end. */
  xy: Float64Array;
  size = 0;
  /**
   * An open-addressed hash table, at most half full. An entry has a point's number within `mask`, and the rest of its
   * hash above that, which spares a look at the coordinates of nearly every other point.
   */
  private slots: Int32Array;
  /** One less than the slots in use, which are a power of two. */
  private mask = 0;
  private readonly cellsPerUnit: number;

  /**
   * A table of millions misses the processor's caches at every turn. With a `cellSide`, the points in each square of
   * that size get slots near each other, which spares most misses if points come in order of place.
   */
  constructor(expectedPoints = 0, cellSide = Infinity) {
    this.cellsPerUnit = 1 / cellSide;
    this.xy = new Float64Array(shareableMemory(16 * (expectedPoints + 32)));
    this.slots = new Int32Array(0);
    this.clear(expectedPoints);
  }

  /** The point's number, which is the old `size` if the point is new. */
  add(x: number, y: number): number {
    const hash = this.hashOf(x, y);
    const slot = this.slotOf(x, y, hash);
    if (this.slots[slot] !== EMPTY) return this.slots[slot] & this.mask;
    const point = this.size++;
    if (2 * this.size > this.xy.length) this.xy = grown(this.xy, 2 * this.size);
    this.xy[2 * point] = x;
    this.xy[2 * point + 1] = y;
    this.slots[slot] = (hash & ~this.mask) | point;
    if (2 * this.size > this.mask) this.rehash();
    return point;
  }

  /** The point's number, or -1. */
  find(x: number, y: number): number {
    const entry = this.slots[this.slotOf(x, y, this.hashOf(x, y))];
    return entry === EMPTY ? -1 : entry & this.mask;
  }

  /** Forgets all points. Only as much of the table is used as the next use needs, so a small one wipes little. */
  clear(expectedPoints = this.size): void {
    const length = slotsFor(expectedPoints);
    if (length > this.slots.length) this.slots = new Int32Array(length);
    this.slots.fill(EMPTY, 0, length);
    this.mask = length - 1;
    this.size = 0;
  }

  /** 31 bits. */
  private hashOf(x: number, y: number): number {
    // Adding 0 turns -0 into 0, so that equal points have equal bits.
    KEY[0] = x + 0;
    KEY[1] = y + 0;
    const hash = mixed(mixed(mixed(mixed(KEY_WORDS[0]) ^ KEY_WORDS[1]) ^ KEY_WORDS[2]) ^ KEY_WORDS[3]);
    return mixed(hash) & 0x7fffffff;
  }

  private slotOf(x: number, y: number, hash: number): number {
    const { slots, mask, xy, cellsPerUnit } = this;
    let slot = (cellsPerUnit === 0 ? hash : cellHash(x * cellsPerUnit, y * cellsPerUnit) + (hash % CELL_SLOTS)) & mask;
    for (let tries = 1; slots[slot] !== EMPTY; tries++) {
      const point = slots[slot] & mask;
      if ((slots[slot] ^ hash) <= mask && xy[2 * point] === x && xy[2 * point + 1] === y) break;
      // A crowded cell spills over the whole table. Each round's steps add up to an odd number, so they reach every slot.
      slot = (slot + (tries % NEAR_TRIES === 0 ? hash & ~1 : 1)) & mask;
    }
    return slot;
  }

  private rehash(): void {
    const { xy, size } = this;
    this.clear(size);
    for (let point = 0; point < size; point++) this.add(xy[2 * point], xy[2 * point + 1]);
  }
}

function cellHash(x: number, y: number): number {
  return mixed(mixed(mixed(x | 0) ^ y));
}

function mixed(word: number): number {
  const product = Math.imul(word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/** The least power of two that is more than twice the points, and no less than 64. */
function slotsFor(points: number): number {
  return Math.max(64, 2 * (1 << (32 - Math.clz32(points))));
}
