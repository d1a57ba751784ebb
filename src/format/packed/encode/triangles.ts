import { atLeast } from '../../../geometry/arrays.js';
import type { Scratch } from '../../../geometry/scratch.js';
import { previousCorner } from '../../../geometry/twins.js';
import { zigzag } from '../entropy.js';
import { Context } from '../mesh-model.js';
import { type Guide, makeWalk, openRings, TAKEN, type Walk, walkRings } from '../triangle-walk.js';
import { CornerTable } from './corners.js';
import type { NumberWriter } from './number-writer.js';
import type { RingLayout } from './vertices.js';

export interface TriangleLayout extends RingLayout {
  indices: Uint32Array;
  indexStarts: Uint32Array;
}

export interface Vertices {
  /** In whole steps. */
  xy: Int32Array;
  /** For each vertex, the number of its point, which it shares with others at the same place. */
  points: Int32Array;
  pointCount: number;
  previous: Int32Array;
}

/** Guides the walk along each feature's triangles. Any that it cannot reach are listed afterwards, as spare ones. */
export class TriangleEncoder implements Guide {
  private readonly corners = new CornerTable();
  private readonly walk: Walk;
  /** For each point, the last vertex that was seen there. */
  private readonly vertexAt: Int32Array;
  /** The vertex of each corner, as the walk knows it. */
  private cornerVertices: Int32Array = new Int32Array(0);
  /** Where the wait for the next bridge is to be written, and how long it has been. */
  private waitPlace = 0;
  private waited = 0;
  private lastFar = 0;
  /** Whether the feature has more than one loop, without which it needs no bridge. */
  private hasLoops = false;

  constructor(
    private readonly mesh: TriangleLayout,
    private readonly vertices: Vertices,
    private readonly numbers: NumberWriter,
    scratch: Scratch,
  ) {
    this.walk = makeWalk({ ...mesh, ...vertices }, this);
    this.vertexAt = scratch.take(vertices.pointCount).fill(-1);
  }

  addRow(row: number): void {
    const { vertexStarts, ringSizes, ringSizeStarts, indexStarts } = this.mesh;
    const { numbers, corners } = this;
    const [first, end] = [vertexStarts[row], vertexStarts[row + 1]];
    if (first === end) return;
    const indices = this.mesh.indices.subarray(indexStarts[row], indexStarts[row + 1]);
    corners.load(indices, this.vertices.points);
    openRings(this.walk, row);
    const touching = this.placeCorners(first, end, indices.length);
    if (touching) this.writeSwaps(first, this.partTouchingRings(touching, first, end, indices.length));
    else numbers.write(Context.SwapCount, 0);

    this.hasLoops = ringSizes[ringSizeStarts[row]] !== end - first;
    this.lastFar = first;
    this.awaitBridge();
    walkRings(this.walk, row);

    const countPlace = numbers.write(Context.SpareCount, 0);
    for (let triangle = 0, count = 0, last = first; 3 * triangle < indices.length; triangle++) {
      if (corners.isUsed[triangle]) continue;
      numbers.replace(countPlace, ++count);
      for (let corner = 3 * triangle; corner < 3 * triangle + 3; last = indices[corner++]) {
        numbers.write(Context.Vertex, zigzag(indices[corner] - last));
      }
    }
  }

  isEar(context: number, a: number, b: number, c: number): boolean {
    const { corners } = this;
    const { points } = this.vertices;
    const corner = corners.find(points[a], points[b]);
    const isEar = corner >= 0 && corners.points[previousCorner(corner)] === points[c];
    if (isEar) corners.isUsed[(corner / 3) | 0] = 1;
    this.numbers.write(context, Number(isEar));
    return isEar;
  }

  bridgeFrom(a: number, b: number): number {
    if (!this.hasLoops) return -1;
    const { corners, numbers } = this;
    const { points, previous } = this.vertices;
    this.waited++;
    const corner = corners.find(points[a], points[b]);
    const far = corner < 0 ? -1 : this.cornerVertices[previousCorner(corner)];
    if (far < 0 || previous[far] === TAKEN) return -1;
    corners.isUsed[(corner / 3) | 0] = 1;
    numbers.replace(this.waitPlace, this.waited);
    numbers.write(Context.BridgeEnd, zigzag(far - this.lastFar));
    this.lastFar = far;
    this.awaitBridge();
    return far;
  }

  private awaitBridge(): void {
    this.waitPlace = this.numbers.write(Context.Bridge, 0);
    this.waited = 0;
  }

  private writeSwaps(first: number, swaps: number[]): void {
    this.numbers.write(Context.SwapCount, swaps.length / 2);
    for (const [i, vertex] of swaps.entries())
      this.numbers.write(Context.Vertex, zigzag(vertex - (swaps[i - 1] ?? first)));
  }

  /** Gives each corner a vertex at its point. Returns the vertices that share a point, if there are any. */
  private placeCorners(first: number, end: number, cornerCount: number): Set<number> | undefined {
    const { corners, vertexAt } = this;
    const { points, previous } = this.vertices;
    let touching: Set<number> | undefined;
    for (let vertex = first; vertex < end; vertex++) {
      if (previous[vertex] === TAKEN) continue;
      if (vertexAt[points[vertex]] >= first)
        touching = (touching ?? new Set<number>()).add(vertexAt[points[vertex]]).add(vertex);
      vertexAt[points[vertex]] = vertex;
    }
    this.cornerVertices = atLeast(this.cornerVertices, cornerCount);
    const { cornerVertices } = this;
    for (let corner = 0; corner < cornerCount; corner++) cornerVertices[corner] = vertexAt[corners.points[corner]];
    return touching;
  }

  /**
   * Where rings touch, the triangles round the point make several fans, and a fan may start at one ring's edge and end
   * at another's. This gives each fan to one vertex, and relinks `previous` to follow the fans. It returns the pairs of
   * vertices whose links it has swapped.
   */
  private partTouchingRings(touching: Set<number>, first: number, end: number, cornerCount: number): number[] {
    const { corners } = this;
    const { points, previous } = this.vertices;
    const edgeKey = (from: number, to: number): number => from * points.length + to;
    const edgeInto = (vertex: number): number => edgeKey(points[previous[vertex]], points[vertex]);
    const endOfEdge = new Map([...touching].map((vertex) => [edgeInto(vertex), vertex]));
    const following = new Map<number, number>();
    for (let vertex = first; vertex < end; vertex++)
      if (touching.has(previous[vertex])) following.set(previous[vertex], vertex);

    const swaps: number[] = [];
    // Sound fans visit each corner once, so this only ends those that go round and round.
    let turnsLeft = cornerCount;
    for (const [vertex, next] of following) {
      const point = points[vertex];
      let other: number | undefined;
      for (let corner = corners.find(point, points[next]); corner >= 0 && other === undefined && turnsLeft-- > 0; ) {
        const from = corners.points[previousCorner(corner)];
        this.cornerVertices[corner] = vertex;
        other = endOfEdge.get(edgeKey(from, point));
        corner = corners.find(point, from);
      }
      if (other === undefined || other === vertex) continue;
      [previous[vertex], previous[other]] = [previous[other], previous[vertex]];
      endOfEdge.set(edgeInto(vertex), vertex).set(edgeInto(other), other);
      swaps.push(vertex, other);
    }
    return swaps;
  }
}
