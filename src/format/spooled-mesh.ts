import type { Data } from 'apache-arrow';
import type { Spool } from '../common/bytes.js';
import { atLeast } from '../geometry/arrays.js';
import type { MeshBatch } from '../geometry/mesh.js';
import { floatData, listData, tupleData, uint32Data, validityOf } from './arrow-data.js';
import type { MeshLayout } from './metadata.js';
import type { CoordinateFormat, Coordinates } from './precision.js';
import { SpooledArray, SpooledLists } from './spooled-array.js';

const MAX_BATCH_VERTICES = 1_000_000;
/** Coordinates are narrowed in slices that stay in the cache between the read and the copy. */
const SLICE_LENGTH = 1 << 15;

/** The triangles of a whole input, waiting in a spool, and their way out as the geometry columns of any range of rows. */
export class SpooledMesh {
  private readonly xy: SpooledLists<Float64Array>;
  /** The later coordinates, in place of the items of `xy`, once Float32 is known to be enough. */
  private readonly narrowXy: SpooledArray<Float32Array>;
  private readonly indices: SpooledLists<Uint32Array>;
  private readonly ringSizes: SpooledLists<Uint32Array>;
  /** What each row's first vertex was numbered in the part that it came in, as its indices still are. */
  private readonly firstVertices: SpooledArray<Uint32Array>;
  private readonly bounds: SpooledArray<Float64Array>;
  private readonly centroids: SpooledArray<Float64Array>;
  private readonly areas: SpooledArray<Float64Array>;
  private vertexBuffer: Coordinates = new Float32Array(0);
  private indexBuffer: Uint32Array = new Uint32Array(0);
  private cornerBuffer: Coordinates = new Float32Array(0);
  private readonly slice = new Float64Array(SLICE_LENGTH);

  constructor(
    spool: Spool,
    private readonly layout: MeshLayout,
  ) {
    this.xy = new SpooledLists<Float64Array>(spool, Float64Array, 2);
    this.narrowXy = new SpooledArray<Float32Array>(spool, Float32Array);
    this.indices = new SpooledLists<Uint32Array>(spool, Uint32Array);
    this.ringSizes = new SpooledLists<Uint32Array>(spool, Uint32Array);
    this.firstVertices = new SpooledArray<Uint32Array>(spool, Uint32Array);
    this.bounds = new SpooledArray<Float64Array>(spool, Float64Array);
    this.centroids = new SpooledArray<Float64Array>(spool, Float64Array);
    this.areas = new SpooledArray<Float64Array>(spool, Float64Array);
  }

  /** `isNarrow` promises that the file will be Float32, and must hold for every later mesh too. */
  add(mesh: MeshBatch, isNarrow: boolean): void {
    const rows = mesh.flags.length;
    if (isNarrow) {
      const { xy } = mesh;
      const narrow = atLeast(this.vertexBuffer, xy.length) as Float32Array;
      this.vertexBuffer = narrow;
      narrow.set(xy);
      this.narrowXy.append(narrow.subarray(0, xy.length), this.xy.slotCount);
    }
    this.xy.append(isNarrow ? null : mesh.xy, mesh.vertexStarts.subarray(0, rows + 1));
    this.indices.append(mesh.indices, mesh.indexStarts.subarray(0, rows + 1));
    if (this.layout === 'indexed') this.ringSizes.append(mesh.ringSizes, mesh.ringSizeStarts.subarray(0, rows + 1));
    this.firstVertices.append(mesh.vertexStarts.subarray(0, rows));
    this.bounds.append(mesh.bounds.subarray(0, 4 * rows));
    this.centroids.append(mesh.centroids.subarray(0, 2 * rows));
    this.areas.append(mesh.areas.subarray(0, rows));
  }

  /** The end of the largest batch that the vertices allow from row `start`, which is at most `end`. */
  batchEnd(start: number, end: number): number {
    return (this.layout === 'flat' ? this.indices : this.xy).endWithin(start, end, MAX_BATCH_VERTICES);
  }

  /** The columns by name, in the file's order. The next call overwrites their largest buffers. */
  columns(start: number, end: number, { ArrayType }: CoordinateFormat): Record<string, Data> {
    if (!(this.vertexBuffer instanceof ArrayType)) this.vertexBuffer = this.cornerBuffer = new ArrayType(0);
    const vertexStarts = this.xy.starts(start, end);
    const indexStarts = this.indices.starts(start, end);
    const indices = this.readIndices(start, indexStarts, vertexStarts);
    const vertexCount = vertexStarts[end - start];
    const measures = this.measures(start, end, ArrayType);
    if (this.layout === 'flat') {
      return { vertices: pointLists(this.readCorners(start, vertexCount, indices), indexStarts), ...measures };
    }
    const ringStarts = this.ringSizes.starts(start, end);
    const firstRing = this.ringSizes.firstSlot(start);
    return {
      vertices: pointLists(this.readVertices(start, vertexCount), vertexStarts),
      triangles: listData(uint32Data(indices), indexStarts),
      first_vertex: uint32Data(vertexStarts.subarray(0, end - start)),
      rings: listData(
        uint32Data(this.ringSizes.items.read(firstRing, firstRing + ringStarts[end - start])),
        ringStarts,
      ),
      ...measures,
    };
  }

  /** Counted from the first vertex of row `start`. */
  private readIndices(start: number, indexStarts: Uint32Array, vertexStarts: Uint32Array): Uint32Array {
    const rows = indexStarts.length - 1;
    this.indexBuffer = atLeast(this.indexBuffer, indexStarts[rows]);
    const indices = this.indexBuffer.subarray(0, indexStarts[rows]);
    this.indices.items.readInto(indices, this.indices.firstSlot(start));
    const oldFirsts = this.firstVertices.read(start, start + rows);
    for (let row = 0; row < rows; row++) {
      shift(indices, indexStarts[row], indexStarts[row + 1], vertexStarts[row] - oldFirsts[row]);
    }
    return indices;
  }

  private readVertices(start: number, count: number): Coordinates {
    this.vertexBuffer = atLeast(this.vertexBuffer, 2 * count);
    const vertices = this.vertexBuffer.subarray(0, 2 * count);
    const first = this.xy.firstSlot(start);
    if (vertices instanceof Float64Array) return this.xy.items.readInto(vertices, first);
    const wideSlots = Math.min(vertices.length, this.xy.items.length - first);
    for (let done = 0; done < wideSlots; done += SLICE_LENGTH) {
      vertices.set(
        this.xy.items.readInto(this.slice.subarray(0, Math.min(SLICE_LENGTH, wideSlots - done)), first + done),
        done,
      );
    }
    return this.narrowXy.readInto(vertices, first);
  }

  private readCorners(start: number, vertexCount: number, indices: Uint32Array): Coordinates {
    const xy = this.readVertices(start, vertexCount);
    this.cornerBuffer = atLeast(this.cornerBuffer, 2 * indices.length);
    const corners = this.cornerBuffer.subarray(0, 2 * indices.length);
    for (let i = 0; i < indices.length; i++) {
      corners[2 * i] = xy[2 * indices[i]];
      corners[2 * i + 1] = xy[2 * indices[i] + 1];
    }
    return corners;
  }

  private measures(start: number, end: number, ArrayType: CoordinateFormat['ArrayType']): Record<string, Data> {
    const rows = end - start;
    const exactBounds = this.bounds.read(4 * start, 4 * end);
    const centroids = this.centroids.read(2 * start, 2 * end);
    const [bounds, x, y] = [new ArrayType(4 * rows), new ArrayType(rows), new ArrayType(rows)];
    const drawn = new Uint8Array(rows);
    for (let row = 0; row < rows; row++) {
      if (Number.isNaN(exactBounds[4 * row])) continue;
      drawn[row] = 1;
      for (let i = 4 * row; i < 4 * row + 4; i++) bounds[i] = exactBounds[i];
      x[row] = centroids[2 * row];
      y[row] = centroids[2 * row + 1];
    }
    const validity = validityOf(drawn);
    return {
      bounds: tupleData(floatData(bounds), 4, validity),
      centroid_x: floatData(x, validity),
      centroid_y: floatData(y, validity),
      projected_area: floatData(this.areas.read(start, end)),
    };
  }
}

function pointLists(xy: Coordinates, starts: Uint32Array): Data {
  return listData(tupleData(floatData(xy), 2), starts);
}

function shift(indices: Uint32Array, start: number, end: number, by: number): void {
  for (let i = start; i < end; i++) indices[i] += by;
}
