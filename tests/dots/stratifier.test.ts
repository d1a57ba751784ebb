import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Random } from '../../src/dots/random.js';
import { Stratifier } from '../../src/dots/stratifier.js';

/** Calls `visit` with the groups of each batch's dots. */
function select(sizes, visit) {
  let total = 0;
  const ends = Uint32Array.from(sizes, (size) => {
    total += size;
    return total;
  });
  const stratifier = new Stratifier(ends, new Random(1));
  const groups = new Int32Array(65_536);
  for (let batch = 0; batch < stratifier.batchCount; batch++) {
    if (visit(groups.subarray(0, stratifier.select(batch, groups)), batch, stratifier.batchCount) === false) return;
  }
}

it('deals every dot once, in batches of nearly one size', () => {
  const size = fc.oneof(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 1, max: 70_000 }), fc.constant(65_536));
  fc.assert(
    fc.property(fc.array(size, { maxLength: 12 }), (sizes) => {
      const selected = sizes.map(() => 0);
      const lengths = [];
      select(sizes, (groups) => {
        lengths.push(groups.length);
        for (const group of groups) selected[group]++;
      });
      expect(selected).toEqual(sizes);
      expect(Math.max(...lengths) - Math.min(...lengths)).toBeLessThanOrEqual(1);
    }),
    { seed: 1, numRuns: 60 },
  );
});

it('spreads groups of a few dots through the file', () => {
  const sizes = Array(100_000).fill(40);
  const early = sizes.map(() => 0);
  select(sizes, (groups, batch, batches) => {
    if (batch >= batches / 4) return false;
    for (const group of groups) early[group]++;
  });
  // A quarter of 40 is 10. A plain shuffle would give some groups 1, and some 22.
  expect(early.filter((count) => count < 7 || count > 14)).toEqual([]);
});

it('does not fall in step with categories that alternate', () => {
  select(Array(4 * 65_536).fill(1), (groups) => {
    expect(Math.abs(groups.filter((group) => group % 2).length / groups.length - 0.5)).toBeLessThan(0.01);
  });
});

it('numbers dots past 2^31', () => {
  select([3e9, 1e9], (groups) => {
    expect(Math.abs(groups.filter((group) => group === 1).length - groups.length / 4)).toBeLessThan(2);
    return false;
  });
});

it('makes every permutation equally often', () => {
  const [random, order, counts] = [new Random(1), new Int32Array(4), new Map()];
  for (let i = 0; i < 24_000; i++) {
    const key = random.permute(order).join('');
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  expect(counts.size).toBe(24);
  expect([...counts.values()].filter((count) => Math.abs(count - 1000) > 125)).toEqual([]);
});

it('names for each dot the batch that selects it', () => {
  const total = 200_003;
  const expected = Array(total);
  // With a group for each dot, a batch's groups are the numbers of its dots.
  select(Array(total).fill(1), (dots, batch) => {
    for (const dot of dots) expected[dot] = batch;
  });
  const stratifier = new Stratifier(Uint32Array.of(total), new Random(1));
  const batches = new Int32Array(total);
  stratifier.writeBatches(0, 1001, batches, 0);
  stratifier.writeBatches(1001, total - 1001, batches, 1001);
  expect([...batches]).toEqual(expected);
});
