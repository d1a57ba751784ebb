import { InputError } from '../common/errors.js';
import { atLeast, copyShifted, grown } from '../geometry/arrays.js';
import { signedArea, writeBounds } from '../geometry/measures.js';
import type { MeshBatch } from '../geometry/mesh.js';
import type { Polygons } from '../geometry/polygons.js';
import { coincide, LARGEST_COORDINATE } from '../geometry/predicates.js';
import { weighTriangles } from '../geometry/triangles.js';

/** How much room to start with. The builder grows past all but `features`. */
interface MeshCapacity {
  features: number;
  rings: number;
  vertices: number;
}

/** Repair can make several polygons of one. The shells after the first are siblings, known not to overlap it. */
export const Role = { Hole: 0, Shell: 1, Sibling: 2 } as const;
type Role = (typeof Role)[keyof typeof Role];

/** Builds a `MeshBatch`, and measures each feature as it ends. The caller reserves room before it adds. */
export class MeshBuilder {
  xy: Float64Array = new Float64Array(0);
  indices: Uint32Array = new Uint32Array(0);
  ringSizes: Uint32Array = new Uint32Array(0);
  /** By ring: its `Role`. It is kept only while rings are filled, and is no part of the batch. */
  roles: Uint8Array = new Uint8Array(0);
  vertexCount = 0;
  indexCount = 0;
  ringCount = 0;

  private featureCount = 0;
  private perFeature = roomFor(0);
  private readonly weight = new Float64Array(3);
  private ringStarts: Uint32Array = new Uint32Array(0);
  private polygonStarts: Uint32Array = new Uint32Array(0);

  /** Starts a batch, in the memory of the one before. */
  reset({ features, rings, vertices }: MeshCapacity): this {
    this.vertexCount = this.indexCount = this.ringCount = this.featureCount = 0;
    this.xy = atLeast(this.xy, 2 * (vertices + rings));
    this.indices = atLeast(this.indices, 3 * (vertices + 2 * rings));
    this.reserve(0, rings, 0);
    if (features > this.perFeature.flags.length) this.perFeature = roomFor(features + (features >> 3));
    return this;
  }

  /** Makes room for this many more of each. */
  reserve(vertices: number, rings: number, triangles: number): void {
    const coordinates = 2 * (this.vertexCount + vertices);
    const indices = this.indexCount + 3 * triangles;
    if (coordinates > this.xy.length) this.xy = grown(this.xy, coordinates);
    if (indices > this.indices.length) this.indices = grown(this.indices, indices);
    if (this.ringCount + rings <= this.ringSizes.length) return;
    this.ringSizes = grown(this.ringSizes, this.ringCount + rings);
    this.roles = grown(this.roles, this.ringCount + rings);
  }

  /** Takes back what was added after the mesh had this many of each. */
  rewind(vertices: number, rings: number, indices: number): void {
    this.vertexCount = vertices;
    this.ringCount = rings;
    this.indexCount = indices;
  }

  addVertex(x: number, y: number): number {
    this.xy[2 * this.vertexCount] = x;
    this.xy[2 * this.vertexCount + 1] = y;
    return this.vertexCount++;
  }

  /** Makes a ring of the vertices from `first` on, and repeats `first` to close it. */
  closeRing(first: number, role: Role = Role.Shell): void {
    this.addVertex(this.xy[2 * first], this.xy[2 * first + 1]);
    this.roles[this.ringCount] = role;
    this.ringSizes[this.ringCount++] = this.vertexCount - first;
  }

  /** Adds the vertices from `start` to `end`, and closes them. This one makes its own room. */
  addRing(xy: Float64Array, start: number, end: number): void {
    this.reserve(end - start + 1, 1, 0);
    const first = this.vertexCount;
    for (let i = start; i < end; i++) this.addVertex(xy[2 * i], xy[2 * i + 1]);
    this.closeRing(first);
  }

  /** Adds a ring without its repeated points. False, with nothing added, if fewer than three are left. */
  addInputRing(xy: Float64Array, start: number, end: number, role: Role): boolean {
    const { xy: target, vertexCount: first } = this;
    let slot = 2 * first;
    for (let i = 2 * start, lastX = NaN, lastY = NaN; i < 2 * end; i += 2) {
      const x = xy[i];
      const y = xy[i + 1];
      if (!(Math.abs(x) <= LARGEST_COORDINATE && Math.abs(y) <= LARGEST_COORDINATE)) throw outOfRange(x, y);
      if (x === lastX && y === lastY) continue;
      target[slot++] = lastX = x;
      target[slot++] = lastY = y;
    }
    this.vertexCount = slot >>> 1;
    if (coincide(this.xy, first, this.vertexCount - 1)) this.vertexCount--;
    const isRing = this.vertexCount - first >= 3;
    if (isRing) this.closeRing(first, role);
    else this.vertexCount = first;
    return isRing;
  }

  /** The last rings, from one that starts at `firstVertex`, as polygons. They hold until the next call or change. */
  polygonsFrom(firstVertex: number, firstRing: number): Polygons & { polygonCount: number } {
    const rings = this.ringCount - firstRing;
    this.ringStarts = atLeast(this.ringStarts, rings + 1);
    this.polygonStarts = atLeast(this.polygonStarts, rings + 1);
    const { xy, ringStarts, polygonStarts } = this;
    let polygonCount = 0;
    ringStarts[0] = firstVertex;
    for (let ring = 0; ring < rings; ring++) {
      ringStarts[ring + 1] = ringStarts[ring] + this.ringSizes[firstRing + ring];
      if (this.roles[firstRing + ring] !== Role.Hole) polygonStarts[polygonCount++] = ring;
    }
    polygonStarts[polygonCount] = rings;
    return { xy, ringStarts, polygonStarts, polygonCount };
  }

  /** The area within the same rings. */
  areaFrom(firstVertex: number, firstRing: number): number {
    let area = 0;
    for (let ring = firstRing, start = firstVertex; ring < this.ringCount; start += this.ringSizes[ring++]) {
      area += signedArea(this.xy, start, start + this.ringSizes[ring]);
    }
    return area;
  }

  addTriangle(a: number, b: number, c: number): void {
    this.indices[this.indexCount] = a;
    this.indices[this.indexCount + 1] = b;
    this.indices[this.indexCount + 2] = c;
    this.indexCount += 3;
  }

  /** Adds the vertices, rings and triangles of another mesh's features to the feature at hand. */
  addParts(source: MeshBatch, start: number, end: number): void {
    const xy = source.xy.subarray(2 * source.vertexStarts[start], 2 * source.vertexStarts[end]);
    const ringSizes = source.ringSizes.subarray(source.ringSizeStarts[start], source.ringSizeStarts[end]);
    const indices = source.indices.subarray(source.indexStarts[start], source.indexStarts[end]);
    this.reserve(xy.length / 2, ringSizes.length, indices.length / 3);
    const { vertexCount, ringCount, indexCount } = this;
    this.xy.set(xy, 2 * vertexCount);
    this.ringSizes.set(ringSizes, ringCount);
    copyShifted(indices, vertexCount - source.vertexStarts[start], this.indices.subarray(indexCount));
    this.vertexCount += xy.length / 2;
    this.ringCount += ringSizes.length;
    this.indexCount += indices.length;
  }

  /** Adds another mesh's features as they are. */
  addFeatures(source: MeshBatch, start: number, end: number): void {
    const { perFeature, featureCount } = this;
    for (const name of ['vertexStarts', 'indexStarts', 'ringSizeStarts'] as const) {
      const [starts, target] = [source[name], perFeature[name]];
      copyShifted(starts.subarray(start, end + 1), target[featureCount] - starts[start], target.subarray(featureCount));
    }
    perFeature.bounds.set(source.bounds.subarray(4 * start, 4 * end), 4 * featureCount);
    perFeature.centroids.set(source.centroids.subarray(2 * start, 2 * end), 2 * featureCount);
    perFeature.areas.set(source.areas.subarray(start, end), featureCount);
    perFeature.flags.set(source.flags.subarray(start, end), featureCount);
    this.featureCount += end - start;
    this.addParts(source, start, end);
  }

  endFeature(flags: number): void {
    const { featureCount: feature, weight } = this;
    if (!this.closeFeature(flags)) return;
    const { indexStarts, centroids, areas } = this.perFeature;
    weighTriangles(this.xy, this.indices, indexStarts[feature], this.indexCount, weight);
    areas[feature] = weight[0];
    centroids[2 * feature] = weight[1];
    centroids[2 * feature + 1] = weight[2];
  }

  /** Ends a feature with the flags, area and centroid of another mesh's. False if it has no triangle to measure. */
  endFeatureAs(source: MeshBatch, original: number): boolean {
    const { featureCount: feature, perFeature } = this;
    if (!this.closeFeature(source.flags[original])) return false;
    perFeature.areas[feature] = source.areas[original];
    perFeature.centroids.set(source.centroids.subarray(2 * original, 2 * original + 2), 2 * feature);
    return true;
  }

  /** Views of what was built, without a copy. */
  finish(): MeshBatch {
    const { vertexStarts, indexStarts, ringSizeStarts, bounds, centroids, areas, flags } = this.perFeature;
    const count = this.featureCount;
    return {
      xy: this.xy.subarray(0, 2 * this.vertexCount),
      indices: this.indices.subarray(0, this.indexCount),
      ringSizes: this.ringSizes.subarray(0, this.ringCount),
      vertexStarts: vertexStarts.subarray(0, count + 1),
      indexStarts: indexStarts.subarray(0, count + 1),
      ringSizeStarts: ringSizeStarts.subarray(0, count + 1),
      bounds: bounds.subarray(0, 4 * count),
      centroids: centroids.subarray(0, 2 * count),
      areas: areas.subarray(0, count),
      flags: flags.subarray(0, count),
    };
  }

  /** Ends a feature but for the area and centroid of its triangles, and returns whether it has any. */
  private closeFeature(flags: number): boolean {
    const feature = this.featureCount++;
    const { vertexStarts, indexStarts, ringSizeStarts, bounds, centroids, areas } = this.perFeature;
    vertexStarts[feature + 1] = this.vertexCount;
    indexStarts[feature + 1] = this.indexCount;
    ringSizeStarts[feature + 1] = this.ringCount;
    this.perFeature.flags[feature] = flags;
    if (this.indexCount > indexStarts[feature]) {
      writeBounds(this.xy, vertexStarts[feature], this.vertexCount, bounds, 4 * feature);
      return true;
    }
    areas[feature] = 0;
    bounds.fill(NaN, 4 * feature, 4 * feature + 4);
    centroids.fill(NaN, 2 * feature, 2 * feature + 2);
    return false;
  }
}

function outOfRange(x: number, y: number): InputError {
  return new InputError(`the point ${x}, ${y} is not within ±${LARGEST_COORDINATE}. Remove or correct it`);
}

function roomFor(features: number): Omit<MeshBatch, 'xy' | 'indices' | 'ringSizes'> {
  return {
    vertexStarts: new Uint32Array(features + 1),
    indexStarts: new Uint32Array(features + 1),
    ringSizeStarts: new Uint32Array(features + 1),
    bounds: new Float64Array(4 * features),
    centroids: new Float64Array(2 * features),
    areas: new Float64Array(features),
    flags: new Uint16Array(features),
  };
}
