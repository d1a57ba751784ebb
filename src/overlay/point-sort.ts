import { atLeast } from '../geometry/arrays.js';
import { precedes } from '../geometry/predicates.js';

const DIGIT_BITS = 11;
const DIGITS = 1 << DIGIT_BITS;
const KEY_BITS = 30;
const LARGEST_KEY = 2 ** KEY_BITS - 1;
/** Below this many points, clearing the radix sort's counters costs more than it saves. */
const RADIX_FROM = 256;
const INSERTION_RUN = 8;

/** Sorts points by x and then y: a radix sort on a coarse key for x, then a merge sort of the ties. */
export class PointSort {
  private order: Int32Array = new Int32Array(0);
  private spare: Int32Array = new Int32Array(0);
  private keys: Int32Array = new Int32Array(0);
  private spareKeys: Int32Array = new Int32Array(0);
  private readonly counters = new Int32Array(DIGITS);

  /** The first `count` slots of the result hold the points in order, until the next call. */
  sort(xy: Float64Array, count: number): Int32Array {
    this.order = atLeast(this.order, count);
    this.spare = atLeast(this.spare, count);
    for (let i = 0; i < count; i++) this.order[i] = i;
    if (count < RADIX_FROM) {
      this.mergeSort(xy, 0, count);
      return this.order;
    }
    this.makeKeys(xy, count);
    for (let shift = 0; shift < KEY_BITS; shift += DIGIT_BITS) this.sortByDigit(count, shift);
    const { keys } = this;
    for (let start = 0, end = 1; start < count; start = end++) {
      while (end < count && keys[end] === keys[start]) end++;
      if (end - start > 1) this.mergeSort(xy, start, end);
    }
    return this.order;
  }

  /** A key never falls as x rises, which is all that correctness needs. */
  private makeKeys(xy: Float64Array, count: number): void {
    this.keys = atLeast(this.keys, count);
    this.spareKeys = atLeast(this.spareKeys, count);
    const { keys } = this;
    let min = Infinity;
    let max = -Infinity;
    for (let i = 0; i < count; i++) {
      if (xy[2 * i] < min) min = xy[2 * i];
      if (xy[2 * i] > max) max = xy[2 * i];
    }
    const scale = Math.min(LARGEST_KEY / (max - min), Number.MAX_VALUE);
    for (let i = 0; i < count; i++) keys[i] = (xy[2 * i] - min) * scale;
  }

  private sortByDigit(count: number, shift: number): void {
    const { order, spare, keys, spareKeys, counters } = this;
    counters.fill(0);
    for (let i = 0; i < count; i++) counters[(keys[i] >> shift) & (DIGITS - 1)]++;
    for (let digit = 0, total = 0; digit < DIGITS; digit++) {
      const size = counters[digit];
      counters[digit] = total;
      total += size;
    }
    for (let i = 0; i < count; i++) {
      const slot = counters[(keys[i] >> shift) & (DIGITS - 1)]++;
      spare[slot] = order[i];
      spareKeys[slot] = keys[i];
    }
    this.order = spare;
    this.spare = order;
    this.keys = spareKeys;
    this.spareKeys = keys;
  }

  private mergeSort(xy: Float64Array, start: number, end: number): void {
    const { order } = this;
    for (let run = start; run < end; run += INSERTION_RUN) {
      for (let i = run + 1, stop = Math.min(run + INSERTION_RUN, end); i < stop; i++) {
        const point = order[i];
        let slot = i;
        for (; slot > run && precedes(xy, point, order[slot - 1]); slot--) order[slot] = order[slot - 1];
        order[slot] = point;
      }
    }
    for (let width = INSERTION_RUN; width < end - start; width *= 2) {
      for (let left = start; left + width < end; left += 2 * width) {
        this.merge(xy, left, left + width, Math.min(left + 2 * width, end));
      }
    }
  }

  private merge(xy: Float64Array, start: number, middle: number, end: number): void {
    const { order, spare } = this;
    if (!precedes(xy, order[middle], order[middle - 1])) return;
    for (let i = start; i < middle; i++) spare[i] = order[i];
    for (let left = start, right = middle, slot = start; left < middle; slot++) {
      order[slot] = right < end && precedes(xy, order[right], spare[left]) ? order[right++] : spare[left++];
    }
  }
}
