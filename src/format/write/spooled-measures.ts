import type { Data } from 'apache-arrow';
import type { Spool } from '../../common/bytes.js';
import { atLeast } from '../../geometry/arrays.js';
import type { MeshBatch } from '../../geometry/mesh.js';
import type { Coordinates } from '../read/buffers.js';
import { floatData, tupleData, validityOf } from './arrow-data.js';
import type { CoordinateFormat } from './precision.js';
import { SpooledArray } from './spooled-array.js';

/** Each feature's bounds, centroid and area, waiting in a spool as the file will have them. */
export class SpooledMeasures {
  private readonly isDrawn: SpooledArray<Uint8Array>;
  private readonly bounds: SpooledArray<Coordinates>;
  private readonly x: SpooledArray<Coordinates>;
  private readonly y: SpooledArray<Coordinates>;
  private readonly areas: SpooledArray<Float64Array>;
  private scratch: Coordinates;

  constructor(spool: Spool, ArrayType: CoordinateFormat['ArrayType']) {
    this.isDrawn = new SpooledArray<Uint8Array>(spool, Uint8Array);
    [this.bounds, this.x, this.y] = [0, 1, 2].map(() => new SpooledArray(spool, ArrayType));
    this.areas = new SpooledArray<Float64Array>(spool, Float64Array);
    this.scratch = new ArrayType(0);
  }

  add(mesh: MeshBatch): void {
    const rows = mesh.flags.length;
    this.scratch = atLeast(this.scratch, 6 * rows);
    const bounds = this.scratch.subarray(0, 4 * rows);
    const x = this.scratch.subarray(4 * rows, 5 * rows);
    const y = this.scratch.subarray(5 * rows, 6 * rows);
    const isDrawn = new Uint8Array(rows).fill(1);
    bounds.set(mesh.bounds.subarray(0, 4 * rows));
    splitPairs(mesh.centroids, x, y);
    // A feature with nothing to draw has NaN in a mesh, and nulls over zeros in a file.
    for (let row = 0; row < rows; row++) {
      if (!Number.isNaN(bounds[4 * row])) continue;
      isDrawn[row] = x[row] = y[row] = 0;
      bounds.fill(0, 4 * row, 4 * row + 4);
    }
    this.isDrawn.append(isDrawn);
    this.bounds.append(bounds);
    this.x.append(x);
    this.y.append(y);
    this.areas.append(mesh.areas.subarray(0, rows));
  }

  /** The columns by name, in the file's order. The next call overwrites them. */
  range(start: number, end: number): Record<string, Data> {
    const validity = validityOf(this.isDrawn.borrow(start, end));
    return {
      bounds: tupleData(floatData(this.bounds.borrow(4 * start, 4 * end)), 4, validity),
      centroid_x: floatData(this.x.borrow(start, end), validity),
      centroid_y: floatData(this.y.borrow(start, end), validity),
      projected_area: floatData(this.areas.borrow(start, end)),
    };
  }
}

function splitPairs(xy: Float64Array, x: Coordinates, y: Coordinates): void {
  for (let i = 0; i < x.length; i++) {
    x[i] = xy[2 * i];
    y[i] = xy[2 * i + 1];
  }
}
