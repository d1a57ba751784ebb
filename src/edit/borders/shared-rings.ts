import { grown } from '../../geometry/arrays.js';
import { ringLength } from '../../geometry/measures.js';
import { PointSet } from '../../geometry/point-set.js';
import type { PolygonBatch } from '../../geometry/polygons.js';

/** The side of a cell of the table of points, in edges. */
const EDGES_PER_CELL = 24;

/** All of a map's rings, as numbers of points, so that neighbours who share a point have the same number for it. */
export interface SharedRings {
  /** The distinct points, in order of first appearance. */
  xy: Float64Array;
  /** Each vertex's point. No ring repeats a point at once, nor at its end. There may be spare room after the last. */
  vertices: Int32Array;
  ringStarts: Uint32Array;
  ringFeatures: Uint32Array;
  /** Where each ring's new points start. Those of one ring lie near each other. */
  pointStarts: Uint32Array;
}

/** Numbers the points of batch after batch. Rings and features are counted on across them. */
export class SharedRingsBuilder {
  private readonly points: PointSet;
  private vertices: Int32Array;
  private ringStarts: Uint32Array = new Uint32Array(1);
  private ringFeatures: Uint32Array = new Uint32Array(0);
  private pointStarts: Uint32Array = new Uint32Array(1);
  private ringCount = 0;
  private featureCount = 0;

  /** `sample` is the share `sampleShare` of what will be added. It serves to make room. */
  constructor(sample?: PolygonBatch, sampleShare = 1) {
    const expectedVertices = (sample?.xy.length ?? 0) / 2 / sampleShare;
    // Where features border each other, a point is a vertex of two or more.
    this.points = new PointSet(Math.ceil(expectedVertices / 2), sample && EDGES_PER_CELL * meanEdge(sample));
    this.vertices = new Int32Array(Math.ceil(1.25 * expectedVertices));
  }

  add({ xy, ringStarts, polygonStarts, featureStarts, flags }: PolygonBatch): void {
    const rings = this.ringCount + ringStarts.length;
    this.vertices = grown(this.vertices, this.ringStarts[this.ringCount] + xy.length / 2);
    this.ringStarts = grown(this.ringStarts, rings);
    this.ringFeatures = grown(this.ringFeatures, rings);
    this.pointStarts = grown(this.pointStarts, rings);
    for (let feature = 0; feature < flags.length; feature++, this.featureCount++) {
      for (let ring = polygonStarts[featureStarts[feature]]; ring < polygonStarts[featureStarts[feature + 1]]; ring++) {
        this.addRing(xy, ringStarts[ring], ringStarts[ring + 1]);
      }
    }
  }

  finish(): SharedRings {
    const { points, ringCount } = this;
    return {
      xy: points.xy.subarray(0, 2 * points.size),
      vertices: this.vertices.subarray(0, this.ringStarts[ringCount]),
      ringStarts: this.ringStarts.subarray(0, ringCount + 1),
      ringFeatures: this.ringFeatures.subarray(0, ringCount),
      pointStarts: this.pointStarts.subarray(0, ringCount + 1),
    };
  }

  private addRing(xy: Float64Array, start: number, end: number): void {
    const { points, vertices } = this;
    const first = this.ringStarts[this.ringCount];
    let count = first;
    for (let i = 2 * start, previous = -1; i < 2 * end; i += 2) {
      // A neighbour ran along a shared border the other way, so the point numbered just before is the likeliest.
      const isExpected =
        previous > 0 && points.xy[2 * previous - 2] === xy[i] && points.xy[2 * previous - 1] === xy[i + 1];
      const point = isExpected ? previous - 1 : points.add(xy[i], xy[i + 1]);
      if (point !== previous) vertices[count++] = point;
      previous = point;
    }
    if (count > first + 1 && vertices[count - 1] === vertices[first]) count--;
    this.ringFeatures[this.ringCount++] = this.featureCount;
    this.ringStarts[this.ringCount] = count;
    this.pointStarts[this.ringCount] = points.size;
  }
}

/** Infinite if there is none. */
function meanEdge({ xy, ringStarts }: PolygonBatch): number {
  let length = 0;
  for (let ring = 1; ring < ringStarts.length; ring++) length += ringLength(xy, ringStarts[ring - 1], ringStarts[ring]);
  return length > 0 ? (2 * length) / xy.length : Infinity;
}
