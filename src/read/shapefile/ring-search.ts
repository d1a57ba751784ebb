import { grown } from '../../geometry/arrays.js';
import { orient } from '../../geometry/predicates.js';
import { type Probe, type ProbeTree, surrounds } from './probes.js';

/**
 * Finds the probes inside a ring. The ring goes down the tree, and at each box sheds the vertices that cannot
 * matter there, so a vast ring is soon a few edges, and the work is near-linear in vertices and probes together.
 */
export class RingSearch {
  /** A stack of ever shorter rings, as vertex numbers. */
  private vertices: Uint32Array = new Uint32Array(16);

  constructor(private readonly xy: Float64Array) {}

  /** Offers each probe inside the ring from vertex `start` to `end` to `claim`, and removes those that it takes. */
  search(tree: ProbeTree, start: number, end: number, claim: (probe: Probe) => boolean): void {
    this.vertices = grown(this.vertices, end - start);
    for (let vertex = start; vertex < end; vertex++) this.vertices[vertex - start] = vertex;
    this.visit(tree, 0, end - start, claim);
  }

  private visit(tree: ProbeTree, ringStart: number, ringEnd: number, claim: (probe: Probe) => boolean): void {
    const shortenedEnd = this.shorten(tree, ringStart, ringEnd);
    // Keeping only rings that shrank by an eighth bounds the stack, however deep the tree.
    const hasShrunk = 8 * (shortenedEnd - ringEnd) <= 7 * (ringEnd - ringStart);
    const start = hasShrunk ? ringEnd : ringStart;
    const end = hasShrunk ? shortenedEnd : ringEnd;
    if (!this.touches(tree, start, end) && !surrounds(this.xy, this.vertices, start, end, tree.sample)) return;

    if (tree.children.length === 0) {
      tree.probes = tree.probes.filter(
        (probe) => !(surrounds(this.xy, this.vertices, start, end, probe) && claim(probe)),
      );
      return;
    }
    for (const child of tree.children) this.visit(child, start, end, claim);
    if (tree.children.some(isSpent)) tree.children = tree.children.filter((child) => !isSpent(child));
  }

  /**
   * Pushes the ring without each vertex that lies beyond one side of the box along with both its neighbours.
   * The triangle that this cuts off misses the box, so the ring still surrounds the same points of it.
   */
  private shorten(box: ProbeTree, start: number, end: number): number {
    this.vertices = grown(this.vertices, 2 * end - start);
    const { vertices } = this;
    let top = end;
    for (let slot = start; slot < end; slot++) {
      const sides = this.sidesBeyond(box, vertices[slot]);
      while (
        top - end >= 2 &&
        sides & this.sidesBeyond(box, vertices[top - 1]) & this.sidesBeyond(box, vertices[top - 2])
      ) {
        top--;
      }
      vertices[top++] = vertices[slot];
    }
    return top;
  }

  private touches(box: ProbeTree, start: number, end: number): boolean {
    const { xy, vertices } = this;
    for (let slot = start, from = vertices[end - 1]; slot < end; from = vertices[slot++]) {
      const to = vertices[slot];
      if (this.sidesBeyond(box, from) & this.sidesBeyond(box, to)) continue;
      const ax = xy[2 * from];
      const ay = xy[2 * from + 1];
      const bx = xy[2 * to];
      const by = xy[2 * to + 1];
      // The edge's line meets the box if the corners farthest to its left and right really lie on those sides.
      const left = orient(ax, ay, bx, by, by > ay ? box.minX : box.maxX, bx > ax ? box.maxY : box.minY);
      const right = orient(ax, ay, bx, by, by > ay ? box.maxX : box.minX, bx > ax ? box.minY : box.maxY);
      if (left >= 0 && right <= 0) return true;
    }
    return false;
  }

  /** A bit for each side of the box that the vertex lies beyond. */
  private sidesBeyond(box: ProbeTree, vertex: number): number {
    const x = this.xy[2 * vertex];
    const y = this.xy[2 * vertex + 1];
    return (x < box.minX ? 1 : x > box.maxX ? 2 : 0) | (y < box.minY ? 4 : y > box.maxY ? 8 : 0);
  }
}

function isSpent(tree: ProbeTree): boolean {
  return tree.children.length === 0 && tree.probes.length === 0;
}
