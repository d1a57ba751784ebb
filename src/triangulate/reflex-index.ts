import { atLeast } from '../geometry/arrays.js';
import { turn } from '../geometry/predicates.js';
import type { Loop } from './loop.js';

/** With fewer reflex corners than this, looking at them all is quicker than sorting them. */
const INDEX_FROM = 24;

/** A loop's corners that are not convex, in vertical strips. Only such a corner can be the first to spoil an ear. */
export class ReflexIndex {
  /** By node: 1 while its corner is reflex or straight. Clipping ears only ever makes corners convex. */
  isReflex: Uint8Array = new Uint8Array(0);
  private nodes: Int32Array = new Int32Array(0);
  private unsorted: Int32Array = new Int32Array(0);
  private stripStarts: Int32Array = new Int32Array(0);
  private stripCount = 1;
  private left = 0;
  private stripsPerUnit = 0;

  build(xy: Float64Array, { vertices, next, previous, nodeCount }: Loop): void {
    if (this.isReflex.length < nodeCount) this.reserve(nodeCount);
    const { isReflex, nodes } = this;
    let count = 0;
    for (let node = 0; node < nodeCount; node++) {
      isReflex[node] = turn(xy, vertices[previous[node]], vertices[node], vertices[next[node]]) > 0 ? 0 : 1;
      nodes[count] = node;
      count += isReflex[node];
    }
    this.stripCount = count < INDEX_FROM ? 1 : count;
    this.stripStarts[0] = 0;
    this.stripStarts[1] = count;
    if (this.stripCount > 1) this.sortIntoStrips(xy, vertices, count);
  }

  /** Whether a reflex corner lies in or on the counter-clockwise triangle of vertices a, b, c. */
  blocks(xy: Float64Array, vertices: Int32Array, a: number, b: number, c: number): boolean {
    const { nodes, isReflex, stripStarts } = this;
    const minX = least(xy[2 * a], xy[2 * b], xy[2 * c]);
    const maxX = most(xy[2 * a], xy[2 * b], xy[2 * c]);
    const minY = least(xy[2 * a + 1], xy[2 * b + 1], xy[2 * c + 1]);
    const maxY = most(xy[2 * a + 1], xy[2 * b + 1], xy[2 * c + 1]);
    const isIndexed = this.stripCount > 1;
    const end = stripStarts[isIndexed ? this.stripOf(maxX) + 1 : 1];
    for (let i = isIndexed ? stripStarts[this.stripOf(minX)] : 0; i < end; i++) {
      if (isReflex[nodes[i]] === 0) continue;
      const vertex = vertices[nodes[i]];
      const x = xy[2 * vertex];
      const y = xy[2 * vertex + 1];
      if (y < minY || y > maxY || x < minX || x > maxX || vertex === a || vertex === b || vertex === c) continue;
      if (turn(xy, c, a, vertex) >= 0 && turn(xy, a, b, vertex) >= 0 && turn(xy, b, c, vertex) >= 0) return true;
    }
    return false;
  }

  private stripOf(x: number): number {
    const strip = (x - this.left) * this.stripsPerUnit;
    return strip >= this.stripCount ? this.stripCount - 1 : strip > 0 ? strip | 0 : 0;
  }

  /** A counting sort. */
  private sortIntoStrips(xy: Float64Array, vertices: Int32Array, count: number): void {
    const { nodes, unsorted, stripStarts, stripCount } = this;
    let right = -Infinity;
    this.left = Infinity;
    for (let i = 0; i < count; i++) {
      unsorted[i] = nodes[i];
      this.left = Math.min(this.left, xy[2 * vertices[nodes[i]]]);
      right = Math.max(right, xy[2 * vertices[nodes[i]]]);
    }
    this.stripsPerUnit = stripCount / (right - this.left);
    stripStarts.fill(0, 0, stripCount + 1);
    for (let i = 0; i < count; i++) stripStarts[this.stripOf(xy[2 * vertices[unsorted[i]]])]++;
    for (let strip = 0; strip < stripCount; strip++) stripStarts[strip + 1] += stripStarts[strip];
    for (let i = 0; i < count; i++) nodes[--stripStarts[this.stripOf(xy[2 * vertices[unsorted[i]]])]] = unsorted[i];
  }

  private reserve(nodeCount: number): void {
    this.isReflex = atLeast(this.isReflex, nodeCount);
    this.nodes = new Int32Array(this.isReflex.length);
    this.unsorted = new Int32Array(this.isReflex.length);
    this.stripStarts = new Int32Array(this.isReflex.length + 1);
  }
}

// Math.min and Math.max pay for their care over NaN and -0.
function least(a: number, b: number, c: number): number {
  return a < b ? (a < c ? a : c) : b < c ? b : c;
}

function most(a: number, b: number, c: number): number {
  return a > b ? (a > c ? a : c) : b > c ? b : c;
}
