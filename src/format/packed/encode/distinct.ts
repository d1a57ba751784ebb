import type { Scratch } from '../../../geometry/scratch.js';

/** Numbers the distinct whole-numbered points, or values. `PointSet` does so for doubles, in three times as long. */
export interface Distinct {
  /** Each item's number, counted from 0 in order of first appearance. */
  numbers: Int32Array;
  /** For each number, the first item that has it. */
  firsts: Int32Array;
}

export function numberDistinct(x: Int32Array, y: Int32Array, scratch: Scratch): Distinct {
  const distinct = { numbers: scratch.take(x.length), firsts: scratch.take(x.length) };
  const slotCount = 1 << (32 - Math.clz32(Math.ceil((4 * distinct.firsts.length) / 3) + 1));
  const count = scratch.during(() => fill(distinct, x, y, scratch.take(slotCount).fill(0)));
  return { ...distinct, firsts: distinct.firsts.subarray(0, count) };
}

/** `slots` is a hash table of items, each plus one, that stays under three quarters full. Returns the count. */
function fill({ numbers, firsts }: Distinct, x: Int32Array, y: Int32Array, slots: Int32Array): number {
  const shift = Math.clz32(slots.length - 1);
  let count = 0;
  for (let item = 0, expected = 0; item < x.length; item++) {
    // A neighbour ran along a shared border the other way, so the item before the last match is the likeliest.
    if (expected > 0 && x[--expected] === x[item] && y[expected] === y[item]) {
      numbers[item] = numbers[expected];
      continue;
    }
    let slot = Math.imul(Math.imul(x[item], 0x85ebca6b) ^ y[item] ^ (y[item] << 15), 0x9e3779b1) >>> shift;
    let other = slots[slot] - 1;
    while (other >= 0 && (x[other] !== x[item] || y[other] !== y[item])) {
      slot = (slot + 1) & (slots.length - 1);
      other = slots[slot] - 1;
    }
    expected = other;
    if (other >= 0) {
      numbers[item] = numbers[other];
    } else {
      slots[slot] = item + 1;
      firsts[count] = item;
      numbers[item] = count++;
    }
  }
  return count;
}
