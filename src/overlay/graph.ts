import { atLeast, grown } from '../geometry/arrays.js';

/** One weight carries both operands' winding numbers: the second counts in units of this. */
export const SECOND = 2 ** 26;

/** Says, from the two operands' winding numbers at a point, whether it is filled. It must say no to (0, 0). */
export type Inside = (first: number, second: number) => boolean;

/**
 * Directed edges between points, in no order. Points may repeat, and edges may cross or overlap.
 * An edge's weight is what it adds to the winding number on its left.
 */
export class Graph {
  xy: Float64Array = new Float64Array(0);
  from: Int32Array = new Int32Array(0);
  to: Int32Array = new Int32Array(0);
  weights: Float64Array = new Float64Array(0);
  pointCount = 0;
  edgeCount = 0;

  clear(): void {
    this.pointCount = this.edgeCount = 0;
  }

  /** Makes room for this many more points and edges. */
  reserve(points: number, edges: number): void {
    const enlarged = this.pointCount === 0 ? atLeast : grown;
    this.xy = enlarged(this.xy, 2 * (this.pointCount + points));
    this.from = enlarged(this.from, this.edgeCount + edges);
    this.to = enlarged(this.to, this.edgeCount + edges);
    this.weights = enlarged(this.weights, this.edgeCount + edges);
  }

  /** The caller has reserved room. */
  addPoint(x: number, y: number): number {
    this.xy[2 * this.pointCount] = x;
    this.xy[2 * this.pointCount + 1] = y;
    return this.pointCount++;
  }

  /** The caller has reserved room. */
  addEdge(from: number, to: number, weight: number): void {
    this.from[this.edgeCount] = from;
    this.to[this.edgeCount] = to;
    this.weights[this.edgeCount++] = weight;
  }

  /** Adds the vertices from `start` to `end` as a ring, closed or not. */
  addRing(xy: Float64Array, start: number, end: number, weight: number): void {
    this.reserve(end - start, end - start);
    const first = this.pointCount;
    for (let i = start; i < end; i++) {
      const point = this.addPoint(xy[2 * i], xy[2 * i + 1]);
      this.addEdge(point, i + 1 < end ? point + 1 : first, weight);
    }
  }
}
