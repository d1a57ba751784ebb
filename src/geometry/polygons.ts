import { atLeast, grown } from './arrays.js';

/** What has happened to a feature on its way through the stages. The summary counts these. */
export const Flag = {
  /** Its rings crossed, overlapped or nested wrongly, and were rebuilt. */
  Repaired: 1,
  /** It held points, which are not drawn. */
  HasPoints: 2,
  /** It held lines, which are not drawn. */
  HasLines: 4,
  /** The input gave it at least one polygon vertex. The pipeline sets this after reading. */
  HasPolygons: 8,
  /** An edge spanned more than 180° and was taken to cross the antimeridian. */
  CrossesAntimeridian: 16,
  /** Some or all of it lay outside the projection's domain. */
  OutsideProjection: 32,
  /** A mask removed all of it. */
  MaskedOut: 64,
  /** It had area, and none is left on the grid of `--resolution`. */
  Collapsed: 128,
  /** It is not wanted in the output, so its row is to be dropped. */
  LeftOut: 256,
} as const;

/**
 * The polygons of a run of features. Each `…Starts` array has one entry more than it has items, so item `i`
 * spans `starts[i]` to `starts[i + 1]`. A ring may or may not repeat its first vertex at its end.
 */
export interface PolygonBatch {
  /** Finite x, y pairs. */
  xy: Float64Array;
  /** Each ring's vertices. */
  ringStarts: Uint32Array;
  /** Each polygon's rings, the shell first. */
  polygonStarts: Uint32Array;
  /** Each feature's polygons. */
  featureStarts: Uint32Array;
  /** Each feature's `Flag` bits. Its length is the number of features. */
  flags: Uint16Array;
}

/** The part of a batch that holds shapes. A `PolygonBuilder` is one too. */
export type Polygons = Pick<PolygonBatch, 'xy' | 'ringStarts' | 'polygonStarts'>;

/** Builds a `PolygonBatch` from the inside out. A hot loop may `reserve`, then write `xy` and `vertexCount` itself. */
export class PolygonBuilder {
  xy: Float64Array;
  ringStarts: Uint32Array = new Uint32Array(16);
  polygonStarts: Uint32Array = new Uint32Array(16);
  featureStarts: Uint32Array = new Uint32Array(16);
  flags: Uint16Array = new Uint16Array(16);
  vertexCount = 0;
  ringCount = 0;
  polygonCount = 0;
  featureCount = 0;

  constructor(expectedVertices = 64) {
    this.xy = new Float64Array(2 * expectedVertices);
  }

  /** Makes room for `vertices` more. */
  reserve(vertices: number): void {
    const length = 2 * (this.vertexCount + vertices);
    if (length > this.xy.length) this.xy = (this.vertexCount === 0 ? atLeast : grown)(this.xy, length);
  }

  addVertex(x: number, y: number): void {
    this.reserve(1);
    this.xy[2 * this.vertexCount] = x;
    this.xy[2 * this.vertexCount++ + 1] = y;
  }

  /** Adds the vertices from `start` to `end` as a whole ring. */
  addRing(xy: Float64Array, start: number, end: number): void {
    this.reserve(end - start);
    const target = this.xy;
    for (let from = 2 * start, to = 2 * this.vertexCount; from < 2 * end; ) target[to++] = xy[from++];
    this.vertexCount += end - start;
    this.endRing();
  }

  /** Adds one polygon of another batch. */
  addPolygon({ xy, ringStarts, polygonStarts }: Polygons, polygon: number): void {
    for (let ring = polygonStarts[polygon]; ring < polygonStarts[polygon + 1]; ring++) {
      this.addRing(xy, ringStarts[ring], ringStarts[ring + 1]);
    }
    this.endPolygon();
  }

  /** A ring with no vertex is not kept. */
  endRing(): void {
    if (this.vertexCount === this.ringStarts[this.ringCount]) return;
    if (++this.ringCount === this.ringStarts.length) this.ringStarts = grown(this.ringStarts, this.ringCount + 1);
    this.ringStarts[this.ringCount] = this.vertexCount;
  }

  /** A polygon with no ring is not kept. */
  endPolygon(): void {
    if (this.ringCount === this.polygonStarts[this.polygonCount]) return;
    if (++this.polygonCount === this.polygonStarts.length) {
      this.polygonStarts = grown(this.polygonStarts, this.polygonCount + 1);
    }
    this.polygonStarts[this.polygonCount] = this.ringCount;
  }

  endFeature(flags = 0): void {
    if (++this.featureCount === this.featureStarts.length) {
      this.featureStarts = grown(this.featureStarts, this.featureCount + 1);
      this.flags = grown(this.flags, this.featureCount + 1);
    }
    this.featureStarts[this.featureCount] = this.polygonCount;
    this.flags[this.featureCount - 1] = flags;
  }

  /** Empties the builder and keeps its memory, which batches from `finish` still share. */
  clear(): void {
    this.vertexCount = this.ringCount = this.polygonCount = this.featureCount = 0;
  }

  /** Views of what was built, without a copy. */
  finish(): PolygonBatch {
    return {
      xy: this.xy.subarray(0, 2 * this.vertexCount),
      ringStarts: this.ringStarts.subarray(0, this.ringCount + 1),
      polygonStarts: this.polygonStarts.subarray(0, this.polygonCount + 1),
      featureStarts: this.featureStarts.subarray(0, this.featureCount + 1),
      flags: this.flags.subarray(0, this.featureCount),
    };
  }
}

/** A batch that shares no memory with `batch`. */
export function copyOf({ xy, ringStarts, polygonStarts, featureStarts, flags }: PolygonBatch): PolygonBatch {
  return {
    xy: xy.slice(),
    ringStarts: ringStarts.slice(),
    polygonStarts: polygonStarts.slice(),
    featureStarts: featureStarts.slice(),
    flags: flags.slice(),
  };
}

/** The same features and polygons, with the vertices that `redraw` adds to the builder in place of each ring's. */
export function mapRings(
  { xy, ringStarts, polygonStarts, featureStarts, flags }: PolygonBatch,
  redraw: (start: number, end: number, out: PolygonBuilder) => void,
  out = new PolygonBuilder(xy.length / 2),
): PolygonBatch {
  for (let feature = 0; feature < flags.length; feature++) {
    for (let polygon = featureStarts[feature]; polygon < featureStarts[feature + 1]; polygon++) {
      for (let ring = polygonStarts[polygon]; ring < polygonStarts[polygon + 1]; ring++) {
        redraw(ringStarts[ring], ringStarts[ring + 1], out);
        out.endRing();
      }
      out.endPolygon();
    }
    out.endFeature(flags[feature]);
  }
  return out.finish();
}
