import { MAX_BATCH_ROWS } from '../format/metadata.js';
import type { Coordinates } from '../format/read/buffers.js';
import { type Allocate, plainMemory } from '../geometry/arrays.js';
import type { Groups } from './allotment.js';
import type { Presets } from './presets.js';
import { Random } from './random.js';
import { type DotList, type Rounding, Sampler } from './sampler.js';
import { Stratifier } from './stratifier.js';
import type { TriangleTable } from './triangle-table.js';

/** All that decides the dots, as plain data. */
export interface DotPlan {
  triangleTable: TriangleTable;
  presets: Presets;
  groups: Groups;
  seed: number;
  rounding: Rounding;
  storesFloat32: boolean;
  keepsFeatures: boolean;
}

/** A record batch's dots, in their shuffled order. */
export interface DotBatch {
  x: Coordinates;
  y: Coordinates;
  categories: Int32Array;
  /** Empty unless the plan keeps them. */
  features: Int32Array;
  /** By `Total`. They are in an array so that threads can share them with the rest. */
  totals: Int32Array;
}

/** How many rows a batch has, and how many of them may lie outside their feature. */
export const Total = { Rows: 0, Outside: 1 } as const;

export function emptyBatch({ storesFloat32, keepsFeatures }: DotPlan, allocate: Allocate = plainMemory): DotBatch {
  const coordinates = (): Coordinates =>
    storesFloat32 ? new Float32Array(allocate(4 * MAX_BATCH_ROWS)) : new Float64Array(allocate(8 * MAX_BATCH_ROWS));
  const words = (length: number): Int32Array => new Int32Array(allocate(4 * length));
  return {
    x: coordinates(),
    y: coordinates(),
    categories: words(MAX_BATCH_ROWS),
    features: words(keepsFeatures ? MAX_BATCH_ROWS : 0),
    totals: words(2),
  };
}

export function stratifierOf({ groups, seed }: Pick<DotPlan, 'groups' | 'seed'>): Stratifier {
  return new Stratifier(groups.ends, new Random(seed));
}

/** Makes any batch of a plan. Each has its own stream of random numbers, so any thread may make it, in any order. */
export class BatchMaker {
  private readonly stratifier: Stratifier;
  private readonly sampler: Sampler;
  private readonly selected = new Int32Array(MAX_BATCH_ROWS);
  private readonly order = new Int32Array(MAX_BATCH_ROWS);

  constructor(private readonly plan: DotPlan) {
    this.stratifier = stratifierOf(plan);
    this.sampler = new Sampler(plan.rounding);
  }

  get batchCount(): number {
    return this.stratifier.batchCount;
  }

  make(index: number, batch: DotBatch): DotBatch {
    const { selected } = this;
    const { triangleTable, presets, groups, seed, keepsFeatures } = this.plan;
    const random = new Random(seed, index + 1);
    const count = this.stratifier.select(index, selected);
    // Dots are made in the features' order, for the cache's sake, and each goes straight to its shuffled row.
    const rows = random.permute(this.order.subarray(0, count));
    scatter(groups.categories, selected, rows, batch.categories);
    if (keepsFeatures) scatter(groups.features, selected, rows, batch.features);
    batch.totals[Total.Rows] = count;
    const dots = { features: replaceByValue(groups.features, selected, count), rows, count };
    if (presets.xy.length > 0) this.takePresets(index, dots, batch);
    batch.totals[Total.Outside] = this.sampler.sample(triangleTable, dots, random, batch);
    return batch;
  }

  /** Copies into the batch the dots whose features kept no triangles, and leaves the others in the list. */
  private takePresets(index: number, dots: DotList, { x, y }: DotBatch): void {
    const { xy, batchStarts } = this.plan.presets;
    const { triangleStarts } = this.plan.triangleTable;
    const { features, rows, count } = dots;
    dots.count -= batchStarts[index + 1] - batchStarts[index];
    for (let i = 0, left = 0, slot = 2 * batchStarts[index]; i < count; i++) {
      const feature = features[i];
      if (triangleStarts[feature] === triangleStarts[feature + 1]) {
        x[rows[i]] = xy[slot++];
        y[rows[i]] = xy[slot++];
      } else {
        features[left] = feature;
        rows[left++] = rows[i];
      }
    }
  }
}

/** Each overwrites the one before. */
export function* makeBatches(plan: DotPlan): Generator<DotBatch> {
  const maker = new BatchMaker(plan);
  const batch = emptyBatch(plan);
  for (let index = 0; index < maker.batchCount; index++) yield maker.make(index, batch);
}

/** Writes the value of each dot's group at the dot's row. */
function scatter(values: Uint32Array, groups: Int32Array, rows: Int32Array, target: Int32Array): void {
  for (let i = 0; i < rows.length; i++) target[rows[i]] = values[groups[i]];
}

/** Replaces each dot's group with that group's value. */
function replaceByValue(values: Uint32Array, groups: Int32Array, count: number): Int32Array {
  for (let i = 0; i < count; i++) groups[i] = values[groups[i]];
  return groups;
}
