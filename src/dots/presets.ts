// A feature with few dots and many triangles, such as a census block, has its dots placed as soon as it is read. They
// seldom take more memory than its triangles would, and are read in order, where triangles are read at random.
import type { Spool } from '../common/bytes.js';
import type { Coordinates } from '../format/read/buffers.js';
import { SpooledArray } from '../format/write/spooled-array.js';
import { type Allocate, atLeast, grown } from '../geometry/arrays.js';
import { Random } from './random.js';
import { type Rounding, Sampler } from './sampler.js';
import type { Stratifier } from './stratifier.js';
import type { TriangleTable } from './triangle-table.js';

/** This many take under twice a triangle's memory. */
const MOST_DOTS_PER_TRIANGLE = 8;
/** Keeps every index into `xy` within 31 bits. */
const MOST_DOTS = 1_000_000_000;
/** Batches have the streams from 1 up. */
const STREAM = -1;
const SLICE_DOTS = 1 << 15;

export interface Presets {
  /** Batch after batch, so that making one reads a single stretch of memory. Within each, in the features' order. */
  xy: Coordinates;
  /** Each batch's first pair. */
  batchStarts: Uint32Array;
}

export class PresetsBuilder {
  /** The dots for which no place was found. */
  outside = 0;
  private count = 0;
  private readonly ArrayType: Float32ArrayConstructor | Float64ArrayConstructor;
  private readonly xy: SpooledArray<Coordinates>;
  private readonly sampler: Sampler;
  private readonly random: Random;
  /** With all of the map's dots numbered in the features' order: the start and end of each run that is preset. */
  private readonly runs: number[] = [];
  /** The pairs since the last `flush`. */
  private pending: Coordinates;
  private pendingSlots = 0;
  private features: Int32Array = new Int32Array(0);
  private slots: Int32Array = new Int32Array(0);

  constructor(spool: Spool, rounding: Rounding, seed: number) {
    this.ArrayType = rounding.isFloat32 && rounding.resolution === null ? Float32Array : Float64Array;
    this.xy = new SpooledArray<Coordinates>(spool, this.ArrayType);
    this.pending = new this.ArrayType(0);
    this.sampler = new Sampler(rounding);
    this.random = new Random(seed, STREAM);
  }

  suits(dots: number, triangles: number): boolean {
    return dots <= MOST_DOTS_PER_TRIANGLE * triangles && this.count + dots <= MOST_DOTS;
  }

  /** Places a feature's dots, from number `first` to `end`. `table` has its triangles alone. */
  add(first: number, end: number, table: TriangleTable): void {
    const dots = end - first;
    if (this.runs.at(-1) === first) this.runs[this.runs.length - 1] = end;
    else this.runs.push(first, end);
    this.pending = grown(this.pending, this.pendingSlots + 2 * dots);
    this.features = atLeast(this.features, dots);
    this.slots = atLeast(this.slots, dots);
    const { pending, slots, features } = this;
    for (let i = 0; i < dots; i++) slots[i] = this.pendingSlots + 2 * i;
    const out = { x: pending, y: pending.subarray(1) };
    this.outside += this.sampler.sample(table, { features, rows: slots, count: dots }, this.random, out);
    this.pendingSlots += 2 * dots;
    this.count += dots;
  }

  flush(): void {
    this.xy.append(this.pending.subarray(0, this.pendingSlots));
    this.pendingSlots = 0;
  }

  /** The dots go in memory from `allocate`. */
  finish(makeStratifier: () => Stratifier, allocate: Allocate): Presets {
    const { ArrayType } = this;
    if (this.count === 0) return { xy: new ArrayType(0), batchStarts: new Uint32Array(0) };
    const stratifier = makeStratifier();
    const batchStarts = new Uint32Array(stratifier.batchCount + 1);
    for (const batches of this.batchesOfDots(stratifier)) countEach(batches, batchStarts.subarray(1));
    for (let batch = 1; batch < batchStarts.length; batch++) batchStarts[batch] += batchStarts[batch - 1];

    const xy = new ArrayType(allocate(ArrayType.BYTES_PER_ELEMENT * this.xy.length) as ArrayBuffer);
    const cursors = batchStarts.slice();
    let done = 0;
    for (const batches of this.batchesOfDots(stratifier)) {
      deal(this.xy.borrow(2 * done, 2 * (done + batches.length)), batches, cursors, xy);
      done += batches.length;
    }
    return { xy, batchStarts };
  }

  /** The batch of each preset dot, in slices. Each overwrites the one before. */
  private *batchesOfDots(stratifier: Stratifier): Generator<Int32Array> {
    const { runs } = this;
    const slice = new Int32Array(SLICE_DOTS);
    let filled = 0;
    for (let run = 0; run < runs.length; run += 2) {
      for (let dot = runs[run]; dot < runs[run + 1]; ) {
        const count = Math.min(runs[run + 1] - dot, SLICE_DOTS - filled);
        stratifier.writeBatches(dot, count, slice, filled);
        dot += count;
        filled = (filled + count) % SLICE_DOTS;
        if (filled === 0) yield slice;
      }
    }
    yield slice.subarray(0, filled);
  }
}

function countEach(batches: Int32Array, counts: Uint32Array): void {
  for (let i = 0; i < batches.length; i++) counts[batches[i]]++;
}

/** Puts each pair at the cursor of its batch, and moves that on. */
function deal(pairs: Coordinates, batches: Int32Array, cursors: Uint32Array, xy: Coordinates): void {
  for (let i = 0; i < batches.length; i++) {
    const pair = cursors[batches[i]]++;
    xy[2 * pair] = pairs[2 * i];
    xy[2 * pair + 1] = pairs[2 * i + 1];
  }
}
