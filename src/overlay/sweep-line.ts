import { grown } from '../geometry/arrays.js';
import { turn } from '../geometry/predicates.js';
import { type Arrangement, NONE } from './arrangement.js';

/** The slot that stands for no slot. It closes the list at both ends, and its winding number is 0. */
export const OUTSIDE = 0;

/**
 * The edges that the sweep line meets, from bottom to top. Each sits in a slot. Slots form a list, for
 * neighbours, and a treap, for searching. An edge that follows another takes over its slot at no cost.
 */
export class SweepLine {
  edges: Int32Array = new Int32Array(16);
  /** The winding number just above each slot's edge. */
  windings: Float64Array = new Float64Array(16);
  above: Int32Array = new Int32Array(16);
  below: Int32Array = new Int32Array(16);
  /** A slot's lower child is at `2 * slot` and its upper one next to it. The root is OUTSIDE's upper child. */
  private children: Int32Array = new Int32Array(32);
  private parents: Int32Array = new Int32Array(16);
  private slotCount = 1;
  /** Freed slots, chained through `above`. */
  private firstFree = OUTSIDE;

  clear(): void {
    this.slotCount = 1;
    this.firstFree = this.above[OUTSIDE] = this.below[OUTSIDE] = this.children[1] = OUTSIDE;
    this.edges[OUTSIDE] = NONE;
  }

  /** The highest slot whose edge passes strictly beneath the vertex. */
  findBeneath({ xy, from, to }: Arrangement, vertex: number): number {
    const { children, edges } = this;
    let found = OUTSIDE;
    for (let slot = children[1]; slot !== OUTSIDE; ) {
      const isBeneath = turn(xy, from[edges[slot]], to[edges[slot]], vertex) > 0;
      if (isBeneath) found = slot;
      slot = children[2 * slot + (isBeneath ? 1 : 0)];
    }
    return found;
  }

  insertAbove(lower: number): number {
    const slot = this.allocate();
    const { children, parents, above, below } = this;
    const upper = above[lower];
    above[lower] = below[upper] = slot;
    above[slot] = upper;
    below[slot] = lower;
    children[2 * slot] = children[2 * slot + 1] = OUTSIDE;
    // Of two neighbours in a search tree, one has a free child on the side of the other.
    const link = children[2 * lower + 1] === OUTSIDE ? 2 * lower + 1 : 2 * upper;
    children[link] = slot;
    parents[slot] = link >> 1;
    while (parents[slot] !== OUTSIDE && priority(slot) > priority(parents[slot])) this.rotateUp(slot);
    return slot;
  }

  remove(slot: number): void {
    const { children, parents, above, below } = this;
    while (children[2 * slot] !== OUTSIDE && children[2 * slot + 1] !== OUTSIDE) {
      const lower = children[2 * slot];
      const upper = children[2 * slot + 1];
      this.rotateUp(priority(lower) > priority(upper) ? lower : upper);
    }
    const heir = children[2 * slot] | children[2 * slot + 1];
    children[this.linkTo(slot)] = heir;
    parents[heir] = parents[slot];
    above[below[slot]] = above[slot];
    below[above[slot]] = below[slot];
    above[slot] = this.firstFree;
    this.firstFree = slot;
  }

  /** Where in `children` the slot's parent points to it. */
  private linkTo(slot: number): number {
    const link = 2 * this.parents[slot] + 1;
    return this.children[link] === slot ? link : link - 1;
  }

  private rotateUp(slot: number): void {
    const { children, parents } = this;
    const parent = parents[slot];
    const link = this.linkTo(slot);
    const innerLink = 2 * slot + 1 - (link & 1);
    children[this.linkTo(parent)] = slot;
    parents[slot] = parents[parent];
    children[link] = children[innerLink];
    parents[children[innerLink]] = parent;
    children[innerLink] = parent;
    parents[parent] = slot;
  }

  private allocate(): number {
    const free = this.firstFree;
    if (free !== OUTSIDE) {
      this.firstFree = this.above[free];
      return free;
    }
    if (this.slotCount === this.edges.length) {
      const length = 2 * this.slotCount;
      this.edges = grown(this.edges, length);
      this.windings = grown(this.windings, length);
      this.above = grown(this.above, length);
      this.below = grown(this.below, length);
      this.parents = grown(this.parents, length);
      this.children = grown(this.children, 2 * length);
    }
    return this.slotCount++;
  }
}

/** A hash stands in for the treap's random number. It shapes the tree, never the result. */
function priority(slot: number): number {
  const mixed = Math.imul(slot, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
}
