import type { Spool } from '../common/bytes.js';
import { InputError } from '../common/errors.js';
import { formatNumber } from '../common/text.js';
import { SpooledArray, startsOf } from '../format/write/spooled-array.js';
import { type Allocate, atLeast } from '../geometry/arrays.js';
import type { MeshBatch } from '../geometry/mesh.js';
import { triangleArea } from '../geometry/triangles.js';

/**
 * The slots of a triangle's record. After its corners, counter-clockwise, comes its entry in the feature's alias table
 * (Walker's method): a draw that lands on it stays if a second draw of 31 bits is below `Threshold`, and else moves
 * on by `Alias` records.
 */
export const Slot = { A: 0, B: 1, C: 2, Threshold: 3, Alias: 4 } as const;
export const RECORD_LENGTH = 5;

/** Keeps every index into the table's arrays within 31 bits. */
const MAX_TRIANGLES = 400_000_000;
/** The threshold of a record that keeps all its draws. */
const FULL_THRESHOLD = 2 ** 31 - 1;

/** The triangles that dots can land in. A feature with no dots, or with preset ones, has none. */
export interface TriangleTable {
  xy: Float64Array;
  triangles: Int32Array;
  /** Feature `f` has the records from `triangleStarts[f]` to `triangleStarts[f + 1]`. */
  triangleStarts: Uint32Array;
}

/** Collects a `TriangleTable` in a spool, so that its arrays are allocated once, at their final size. */
export class TriangleTableBuilder {
  private readonly xy: SpooledArray<Float64Array>;
  private readonly triangles: SpooledArray<Int32Array>;
  private readonly triangleCounts: SpooledArray<Uint32Array>;
  private chunkXy: Float64Array = new Float64Array(0);
  private chunkTriangles: Int32Array = new Int32Array(0);
  private chunkCounts: Uint32Array = new Uint32Array(0);
  /** How much of `chunkXy` and `chunkTriangles` is kept. */
  private slots = 0;
  private records = 0;
  private readonly lentStarts = new Uint32Array(2);
  /** The current feature's area, and the signed area of each of its triangles. */
  private area = 0;
  private weights: Float64Array = new Float64Array(0);
  private worklist: Int32Array = new Int32Array(0);

  constructor(spool: Spool) {
    this.xy = new SpooledArray<Float64Array>(spool, Float64Array);
    this.triangles = new SpooledArray<Int32Array>(spool, Int32Array);
    this.triangleCounts = new SpooledArray<Uint32Array>(spool, Uint32Array);
  }

  /** Readies the builder for a mesh. Each of its features is then measured, and may be kept or lent before the next. */
  begin(mesh: MeshBatch): void {
    const triangles = Math.ceil(mesh.indices.length / 3);
    this.chunkXy = atLeast(this.chunkXy, mesh.xy.length);
    this.chunkTriangles = atLeast(this.chunkTriangles, RECORD_LENGTH * triangles);
    this.chunkCounts = new Uint32Array(mesh.flags.length);
    this.weights = atLeast(this.weights, triangles);
    this.worklist = atLeast(this.worklist, triangles);
    this.slots = this.records = 0;
  }

  /** Returns whether the feature has area for dots to land in. */
  measure({ xy, indices, indexStarts }: MeshBatch, feature: number): boolean {
    const { weights } = this;
    let area = 0;
    for (let t = 0, i = indexStarts[feature]; i < indexStarts[feature + 1]; t++, i += 3) {
      weights[t] = triangleArea(xy, indices[i], indices[i + 1], indices[i + 2]);
      area += Math.abs(weights[t]);
    }
    this.area = area;
    return area > 0 && area < Infinity;
  }

  keep(mesh: MeshBatch, feature: number): void {
    const [start, end] = [mesh.vertexStarts[feature], mesh.vertexStarts[feature + 1]];
    const count = this.writeRecords(mesh, feature, (this.xy.length + this.slots) / 2 - start);
    this.chunkXy.set(mesh.xy.subarray(2 * start, 2 * end), this.slots);
    this.chunkCounts[feature] = count;
    this.slots += 2 * (end - start);
    this.records += count;
  }

  /** A table of this feature alone, which the next overwrites. */
  lend(mesh: MeshBatch, feature: number): TriangleTable {
    const { lentStarts, records } = this;
    lentStarts[0] = records;
    lentStarts[1] = records + this.writeRecords(mesh, feature, 0);
    return { xy: mesh.xy, triangles: this.chunkTriangles, triangleStarts: lentStarts };
  }

  /** Spools what was kept of the mesh. */
  end(): void {
    this.xy.append(this.chunkXy.subarray(0, this.slots));
    this.triangles.append(this.chunkTriangles.subarray(0, RECORD_LENGTH * this.records));
    this.triangleCounts.append(this.chunkCounts);
    if (this.triangles.length > RECORD_LENGTH * MAX_TRIANGLES) {
      throw new InputError(
        `dots can be spread over at most ${formatNumber(MAX_TRIANGLES)} triangles. Use --simplify, or split the input`,
      );
    }
  }

  /** The large arrays go in memory from `allocate`. */
  finish(allocate: Allocate): TriangleTable {
    const { xy, triangles } = this;
    return {
      xy: xy.readInto(new Float64Array(allocate(8 * xy.length)), 0),
      triangles: triangles.readInto(new Int32Array(allocate(4 * triangles.length)), 0),
      triangleStarts: startsOf(this.triangleCounts),
    };
  }

  /** Returns how many they are. `shift` is added to the vertices' numbers. */
  private writeRecords(mesh: MeshBatch, feature: number, shift: number): number {
    const count = (mesh.indexStarts[feature + 1] - mesh.indexStarts[feature]) / 3;
    this.writeCorners(mesh, feature, this.records, shift);
    this.writeAliases(this.records, count, this.area);
    return count;
  }

  private writeCorners({ indices, indexStarts }: MeshBatch, feature: number, record: number, shift: number): void {
    const { chunkTriangles, weights } = this;
    for (let t = 0, i = indexStarts[feature]; i < indexStarts[feature + 1]; t++, i += 3) {
      const at = RECORD_LENGTH * (record + t);
      // A file that was read back may have clockwise triangles: its y points down, or rounding flipped them.
      const flip = weights[t] < 0 ? 1 : 0;
      chunkTriangles[at + Slot.A] = indices[i] + shift;
      chunkTriangles[at + Slot.B] = indices[i + 1 + flip] + shift;
      chunkTriangles[at + Slot.C] = indices[i + 2 - flip] + shift;
    }
  }

  /** Vose's construction: each triangle of less than the mean area is topped up from one of more. */
  private writeAliases(record: number, count: number, total: number): void {
    const { chunkTriangles, weights, worklist } = this;
    // The small ones are a stack from the front of the worklist, and the large ones a stack from its back.
    let small = 0;
    let large = count;
    for (let t = 0; t < count; t++) {
      weights[t] = (Math.abs(weights[t]) / total) * count;
      worklist[weights[t] < 1 ? small++ : --large] = t;
      chunkTriangles[RECORD_LENGTH * (record + t) + Slot.Threshold] = FULL_THRESHOLD;
      chunkTriangles[RECORD_LENGTH * (record + t) + Slot.Alias] = 0;
    }
    while (small > 0 && large < count) {
      const smaller = worklist[--small];
      const larger = worklist[large];
      chunkTriangles[RECORD_LENGTH * (record + smaller) + Slot.Threshold] = weights[smaller] * FULL_THRESHOLD;
      chunkTriangles[RECORD_LENGTH * (record + smaller) + Slot.Alias] = larger - smaller;
      weights[larger] -= 1 - weights[smaller];
      if (weights[larger] < 1) worklist[small++] = worklist[large++];
    }
  }
}
