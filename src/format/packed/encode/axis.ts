// Data that was once rounded, rasterised or surveyed on a grid uses few of the steps along an axis. Such an axis is
// coded as a list of the steps that it uses, and each coordinate as its place in that list.

import type { Scratch } from '../../../geometry/scratch.js';
import { bitLength } from '../entropy.js';
import { Context, gapContext } from '../mesh-model.js';
import type { Axis } from './block.js';
import { type Distinct, numberDistinct } from './distinct.js';
import type { NumberWriter } from './number-writer.js';

/** Writes the list, or an empty one if that would not pay. Returns the coordinates as they are to be coded. */
export function writeAxis(
  { steps, span }: Axis,
  points: Distinct,
  numbers: NumberWriter,
  scratch: Scratch,
): Int32Array {
  const places = scratch.take(steps.length);
  const list =
    span < 2 * steps.length ? listByTable(steps, span, places, scratch) : listByHashing(steps, points, places, scratch);

  const pays = listBits(list) + stepBits(places, points.firsts) < stepBits(steps, points.firsts);
  numbers.write(Context.AxisCount, pays ? list.length : 0);
  // The list starts with 0, the block's least coordinate.
  for (let place = 1, before = 0; pays && place < list.length; place++) {
    const gap = list[place] - list[place - 1] - 1;
    numbers.write(gapContext(before), gap);
    before = gap;
  }
  return pays ? places : steps;
}

/** Returns the steps that are used, in order, and writes each coordinate's place in that list. */
function listByTable(steps: Int32Array, span: number, places: Int32Array, scratch: Scratch): Int32Array {
  const placeOf = scratch.take(span + 1).fill(0);
  const list = scratch.take(Math.min(span + 1, steps.length));
  markEach(steps, placeOf);
  let count = 0;
  for (let step = 0; step <= span; step++) {
    if (placeOf[step] === 0) continue;
    placeOf[step] = count;
    list[count++] = step;
  }
  gather(placeOf, steps, places);
  return list.subarray(0, count);
}

/** The same, for an axis with too many steps to have a slot for each. */
function listByHashing(steps: Int32Array, points: Distinct, places: Int32Array, scratch: Scratch): Int32Array {
  const ofPoints = gather(steps, points.firsts, scratch.take(points.firsts.length));
  const distinct = numberDistinct(ofPoints, ofPoints, scratch);
  const unsorted = gather(ofPoints, distinct.firsts, new Int32Array(distinct.firsts.length));
  const list = unsorted.slice().sort();
  const placeOf = unsorted.map((step) => indexIn(list, step));
  gather(gather(placeOf, distinct.numbers, ofPoints), points.numbers, places);
  return list;
}

function markEach(indices: Int32Array, marks: Int32Array): void {
  for (let i = 0; i < indices.length; i++) marks[indices[i]] = 1;
}

function gather(values: Int32Array, indices: Int32Array, target: Int32Array): Int32Array {
  for (let i = 0; i < indices.length; i++) target[i] = values[indices[i]];
  return target;
}

/** A binary search with no branch to mispredict. */
function indexIn(sorted: Int32Array, value: number): number {
  let index = 0;
  for (let left = sorted.length; left > 1; left -= left >> 1)
    index += (left >> 1) * +(sorted[index + (left >> 1)] <= value);
  return index;
}

/** About what the gaps take. */
function listBits(list: Int32Array): number {
  let bits = 16;
  for (let place = 1; place < list.length; place++) bits += 1 + bitLength(3 * (list[place] - list[place - 1] - 1));
  return bits;
}

/** About what the steps to the new vertices take, but for an amount that is the same however they are counted. */
function stepBits(coordinates: Int32Array, news: Int32Array): number {
  let bits = 0;
  for (let i = 1; i < news.length; i++) bits += bitLength(Math.abs(coordinates[news[i]] - coordinates[news[i] - 1]));
  return bits;
}
