import type { Table } from 'apache-arrow';
import { collectBytes } from '../common/bytes.js';
import { type Notify, UsageError } from '../common/errors.js';
import { DotsWriter } from '../dots/dots-writer.js';
import { readMeshChunks } from '../format/convert/mesh-chunks.js';
import { readTable } from '../format/read/arrow/table.js';
import { openFile } from '../format/read/open.js';
import type { Precision } from '../format/write/precision.js';
import { arrowTable } from './arrow-table.js';
import { makeSpool } from './memory.js';
import type { TriFeather } from './trifeather.js';

export interface RandomPointsOptions {
  /** The properties that hold counts, one for each category. */
  counts: readonly string[];
  /** The category columns, `category` by default. With several, each count's name is split at `delimiter`. */
  names?: readonly string[];
  delimiter?: string;
  /** Properties to copy to each dot. */
  keep?: readonly string[];
  /** How much of a count one dot stands for. */
  perDot?: number;
  seed?: number;
  precision?: Precision;
  /** Told of counts that were left out. */
  onNotice?: Notify;
}

/** A table of random dots inside a mesh's features, shuffled, in the mesh's own coordinates. */
export function randomPoints(file: TriFeather, options: RandomPointsOptions): Table;
/** As trifeather 1.3.0 took its arguments. Column `i` of `names` has piece `i` of each field's name. */
export function randomPoints(
  file: TriFeather,
  fields: readonly string[],
  perDot?: number,
  keep?: readonly string[],
  names?: readonly string[],
  delimiter?: string,
): Table;
export function randomPoints(
  frame: TriFeather,
  fields: RandomPointsOptions | readonly string[],
  perDot: number | Omit<RandomPointsOptions, 'counts'> = 1,
  keep: readonly string[] = [],
  names?: readonly string[],
  delimiter = '_',
): Table {
  if (!frame?.bytes || !Array.isArray(Array.isArray(fields) ? fields : (fields as RandomPointsOptions)?.counts)) {
    throw new UsageError(
      "randomPoints takes a TriFeather and its count fields, as in randomPoints(file, { counts: ['population'] }).",
    );
  }
  if ('counts' in fields) return makeDots(frame, fields);
  if (typeof perDot === 'object') return makeDots(frame, { ...perDot, counts: fields });
  // Code for 1.3.0 has only classic files, so with any other, a field's name is not cut unless `names` asks for that.
  if (!names && frame.version !== 1) return makeDots(frame, { counts: fields, perDot, keep });
  const pieces = (i: number): string[] => fields.map((field) => field.split(delimiter)[i] ?? '');
  const categories = new Map((names ?? ['category']).map((name, i) => [name, pieces(i)]));
  return makeDots(frame, { counts: fields, perDot, keep, categories, precision: frame.version === 1 ? 32 : 'auto' });
}

function makeDots(frame: TriFeather, options: RandomPointsOptions & { categories?: Map<string, string[]> }): Table {
  const file = openFile(frame.bytes);
  const writer = new DotsWriter({ ...options, crs: file.crs, makeSpool, notify: options.onNotice ?? (() => {}) });
  for (const chunk of readMeshChunks(file, { rings: false })) writer.add(chunk);
  return arrowTable(readTable(collectBytes(writer.finish().pieces)));
}
