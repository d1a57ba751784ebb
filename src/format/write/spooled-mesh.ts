import type { Spool } from '../../common/bytes.js';
import { copyShifted } from '../../geometry/arrays.js';
import type { MeshBatch } from '../../geometry/mesh.js';
import type { MeshLayout } from '../metadata.js';
import type { Coordinates } from '../read/buffers.js';
import type { CoordinateFormat } from './precision.js';
import { SpooledArray, SpooledLists } from './spooled-array.js';

const MAX_BATCH_VERTICES = 1_000_000;
/** Long arrays move in slices of this many values, which stay in the cache. */
export const SLICE_LENGTH = 1 << 16;

/** The triangles of a whole input, waiting in a spool. */
export class SpooledMesh {
  readonly xy: SpooledLists<Coordinates>;
  readonly indices: SpooledLists<Uint32Array>;
  readonly ringSizes: SpooledLists<Uint32Array>;
  /** What each row's first vertex was numbered in the chunk that it came in, as its indices still are. */
  private readonly firstVertices: SpooledArray<Uint32Array>;
  private readonly xySlice: Coordinates;
  private readonly indexSlice = new Uint32Array(SLICE_LENGTH);

  constructor(
    spool: Spool,
    readonly layout: MeshLayout,
    readonly ArrayType: CoordinateFormat['ArrayType'],
  ) {
    this.xy = new SpooledLists(spool, ArrayType, 2);
    this.xySlice = new ArrayType(SLICE_LENGTH);
    this.indices = new SpooledLists<Uint32Array>(spool, Uint32Array);
    this.ringSizes = new SpooledLists<Uint32Array>(spool, Uint32Array);
    this.firstVertices = new SpooledArray<Uint32Array>(spool, Uint32Array);
  }

  add(mesh: MeshBatch): void {
    const { xySlice } = this;
    const rows = mesh.flags.length;
    this.xy.append(null, mesh.vertexStarts.subarray(0, rows + 1));
    for (let done = 0, end = 2 * mesh.vertexStarts[rows]; done < end; done += SLICE_LENGTH) {
      const slice = mesh.xy.subarray(done, Math.min(done + SLICE_LENGTH, end));
      xySlice.set(slice);
      this.xy.items.append(xySlice.subarray(0, slice.length));
    }
    this.indices.append(mesh.indices, mesh.indexStarts.subarray(0, rows + 1));
    if (this.layout === 'indexed') this.ringSizes.append(mesh.ringSizes, mesh.ringSizeStarts.subarray(0, rows + 1));
    this.firstVertices.append(mesh.vertexStarts.subarray(0, rows));
  }

  /** The end of the largest batch that the vertices allow from row `start`, which is at most `end`. */
  batchEnd(start: number, end: number): number {
    return (this.layout === 'flat' ? this.indices : this.xy).endWithin(start, end, MAX_BATCH_VERTICES);
  }

  /** The coordinates of `count` vertices from row `start` on. Each slice overwrites the one before. */
  *vertexSlices(start: number, count: number): Generator<Coordinates> {
    const first = this.xy.firstSlot(start);
    for (let at = first, end = first + 2 * count; at < end; at += SLICE_LENGTH) {
      yield this.xy.items.readInto(this.xySlice.subarray(0, Math.min(SLICE_LENGTH, end - at)), at);
    }
  }

  /** The indices of some rows, counted from the first vertex of row `start`. Each slice overwrites the one before. */
  *indexSlices(start: number, indexStarts: Uint32Array, vertexStarts: Uint32Array): Generator<Uint32Array> {
    const rows = indexStarts.length - 1;
    const first = this.indices.firstSlot(start);
    const oldFirsts = this.firstVertices.borrow(start, start + rows);
    for (let done = 0, row = 0; done < indexStarts[rows]; done += SLICE_LENGTH) {
      const length = Math.min(SLICE_LENGTH, indexStarts[rows] - done);
      const slice = this.indices.items.readInto(this.indexSlice.subarray(0, length), first + done);
      for (let at = 0; at < length; ) {
        while (indexStarts[row + 1] <= done + at) row++;
        const by = vertexStarts[row] - oldFirsts[row];
        row = lastMovedAlike(vertexStarts, oldFirsts, row);
        const stop = Math.min(length, indexStarts[row + 1] - done);
        const run = slice.subarray(at, stop);
        if (by !== 0) copyShifted(run, by, run);
        at = stop;
      }
      yield slice;
    }
  }
}

/** Rows that came in one chunk all move by as much. */
function lastMovedAlike(firsts: Uint32Array, oldFirsts: Uint32Array, row: number): number {
  const by = firsts[row] - oldFirsts[row];
  let last = row;
  while (last + 1 < oldFirsts.length && firsts[last + 1] - oldFirsts[last + 1] === by) last++;
  return last;
}
