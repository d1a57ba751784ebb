import { atLeast } from '../../geometry/arrays.js';
import type { MeshBuilder } from '../mesh-builder.js';
import { type Bends, type Redrawn, redrawRings } from './ring-redrawer.js';
import { SliverRemover } from './sliver-remover.js';
import type { Spoiled } from './spoiled.js';

/** The patch is widened this often, if flips run up against its rim. */
const ROUNDS = 8;
const FLIP_ROUNDS = 3;
const UNUSED = -1;

/** Removes slivers by working on the patch of triangles round them alone, so that a large feature pays little more than a copy. */
export class PatchMender {
  private readonly patch = new SliverRemover();
  // These four go by vertex of the source.
  /** Whether it lies at a point of the patch. */
  private isInPatch: Uint8Array = new Uint8Array(0);
  /** Whether it is any triangle's. Where rings touch, only one of their vertices is. */
  private isCorner: Uint8Array = new Uint8Array(0);
  /** The vertex that stands for all of the patch's in the same place, or else itself. */
  private leaders: Uint32Array = new Uint32Array(0);
  /** A leader's number in the new mesh. */
  private placed: Int32Array = new Int32Array(0);
  /** By point of the patch: its leader. */
  private vertices: number[] = [];

  constructor(private readonly mesh: MeshBuilder) {}

  /** Mends the feature in the source itself, if flips will do that, as they nearly always will. */
  flipInPlace(spoiled: Spoiled): boolean {
    const { source, feature, slivers, plugs, rounded } = spoiled;
    if (plugs.length > 0) return false;
    const { indices, vertexStarts } = source;
    const { patch } = this;
    this.isInPatch = atLeast(this.isInPatch, vertexStarts[feature + 1]).fill(
      0,
      vertexStarts[feature],
      vertexStarts[feature + 1],
    );
    for (let round = 0, corners = cornersOf(indices, slivers); round < FLIP_ROUNDS; round++) {
      for (const vertex of corners) this.isInPatch[vertex] = 1;
      const triangles = this.trianglesInPatch(spoiled);
      corners = cornersOf(indices, triangles);
      patch.load(rounded, corners, 0, corners.length);
      // Points are numbered as they are first met, so unless two vertices fell together, this has each one's vertex.
      const vertices = [...new Set(corners)];
      if (patch.points.size < vertices.length || !patch.removeSlivers()) return false;
      if (corners.some((_, corner) => patch.isRemoved(corner))) continue;
      for (let corner = 0; corner < corners.length; corner++) {
        indices[triangles[Math.floor(corner / 3)] + (corner % 3)] = vertices[patch.corners[corner]];
      }
      return true;
    }
    return false;
  }

  /** Adds the feature to the mesh. False, with nothing added, if it gave up. */
  mend(spoiled: Spoiled): boolean {
    const { source, feature, slivers, plugs } = spoiled;
    const { indices } = source;
    const [start, end] = [source.vertexStarts[feature], source.vertexStarts[feature + 1]];
    this.isInPatch = atLeast(this.isInPatch, end).fill(0, start, end);
    this.isCorner = atLeast(this.isCorner, end).fill(0, start, end);
    this.leaders = atLeast(this.leaders, end);
    this.placed = atLeast(this.placed, end).fill(UNUSED, start, end);
    const { isInPatch, isCorner, leaders } = this;
    for (let i = source.indexStarts[feature], last = source.indexStarts[feature + 1]; i < last; i++)
      isCorner[indices[i]] = 1;
    for (const vertex of cornersOf(indices, slivers).concat(plugs)) isInPatch[vertex] = 1;
    for (let round = 0; round < ROUNDS; round++) {
      const triangles = this.trianglesInPatch(spoiled);
      this.loadPatch(spoiled, cornersOf(indices, triangles).concat(plugs));
      if (!this.patch.removeSlivers()) return false;
      const bends = this.bends();
      const rings = redrawRings(spoiled, { leaders, isInPatch, bends });
      // A bend that no ring took was on the patch's rim.
      if (!rings || [...bends.values()].some(({ size }) => size > 0)) continue;
      this.addRings(spoiled, rings);
      this.addTriangles(spoiled, triangles);
      return true;
    }
    return false;
  }

  /** Those with a corner in the patch so far, in order. */
  private trianglesInPatch({ source: { indices, indexStarts }, feature }: Spoiled): number[] {
    const { isInPatch } = this;
    const triangles: number[] = [];
    for (let i = indexStarts[feature], end = indexStarts[feature + 1]; i < end; i += 3) {
      if (isInPatch[indices[i]] | isInPatch[indices[i + 1]] | isInPatch[indices[i + 2]]) triangles.push(i);
    }
    return triangles;
  }

  private loadPatch({ source: { vertexStarts }, feature, rounded }: Spoiled, corners: number[]): void {
    const { patch, leaders, isCorner, isInPatch } = this;
    patch.load(rounded, corners, 0, corners.length);
    const pointOf = (vertex: number): number => patch.points.find(rounded[2 * vertex], rounded[2 * vertex + 1]);
    const vertices: number[] = [];
    const join = (vertex: number): void => {
      vertices[pointOf(vertex)] ??= vertex;
      leaders[vertex] = vertices[pointOf(vertex)];
      isInPatch[vertex] = 1;
    };
    const [start, end] = [vertexStarts[feature], vertexStarts[feature + 1]];
    for (let vertex = start; vertex < end; vertex++) leaders[vertex] = vertex;
    corners.forEach(join);
    for (let vertex = start; vertex < end; vertex++) if (!isCorner[vertex] && pointOf(vertex) >= 0) join(vertex);
    this.vertices = vertices;
  }

  private bends(): Bends {
    const bends: Bends = new Map();
    for (const points of this.patch.bends) {
      const [from, to, via] = points.map((point) => this.vertices[point]);
      bends.set(from, (bends.get(from) ?? new Map()).set(to, via));
    }
    return bends;
  }

  private addRings({ rounded }: Spoiled, rings: Redrawn[]): void {
    const { mesh, placed } = this;
    for (const ring of rings) {
      const first = mesh.vertexCount;
      const isNew = ring instanceof Uint32Array;
      const count = isNew ? ring.length : ring.end - ring.start;
      mesh.reserve(count + 1, 1, 0);
      for (let i = 0; i < count; i++) {
        const vertex = isNew ? ring[i] : ring.start + i;
        placed[vertex] = mesh.addVertex(rounded[2 * vertex], rounded[2 * vertex + 1]);
      }
      mesh.closeRing(first);
    }
  }

  /** The patch's triangles take the place of those that it was made of. Inner points are added as they are met. */
  private addTriangles({ source, feature, rounded, plugs }: Spoiled, replaced: number[]): void {
    const { indices, indexStarts } = source;
    const { mesh, patch } = this;
    const corners = indexStarts[feature + 1] - indexStarts[feature] + plugs.length;
    mesh.reserve(0, 0, corners / 3);
    let next = indexStarts[feature];
    for (const skipped of [...replaced, indexStarts[feature + 1]]) {
      this.addCorners(indices, next, skipped, rounded);
      next = skipped + 3;
    }
    const mended = patch.corners
      .subarray(0, patch.cornerCount)
      .filter((_, corner) => !patch.isRemoved(corner))
      .map((point) => this.vertices[point]);
    this.addCorners(mended, 0, mended.length, rounded);
  }

  private addCorners(vertices: Uint32Array, start: number, end: number, rounded: Float32Array): void {
    const { mesh, leaders, placed } = this;
    const { indices } = mesh;
    let slot = mesh.indexCount;
    mesh.indexCount += end - start;
    for (let i = start; i < end; i++) {
      const vertex = leaders[vertices[i]];
      if (placed[vertex] === UNUSED) {
        mesh.reserve(1, 0, 0);
        placed[vertex] = mesh.addVertex(rounded[2 * vertex], rounded[2 * vertex + 1]);
      }
      indices[slot++] = placed[vertex];
    }
  }
}

/** `triangles` has where each starts in `indices`. */
function cornersOf(indices: Uint32Array, triangles: number[]): number[] {
  const corners: number[] = [];
  for (const first of triangles) corners.push(indices[first], indices[first + 1], indices[first + 2]);
  return corners;
}
