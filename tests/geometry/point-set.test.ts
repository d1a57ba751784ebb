import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PointSet } from '../../src/geometry/point-set.js';

test.each([Infinity, 1e-3, 10, 1e300])(
  'with cells of %d, it numbers points as a Map does, also when cleared',
  (cellSide) => {
    const coordinate = fc.oneof(fc.integer({ min: -3, max: 3 }), fc.constant(-0), fc.double({ noNaN: true }));
    const set = new PointSet(0, cellSide);
    fc.assert(
      fc.property(fc.array(fc.tuple(coordinate, coordinate), { maxLength: 300, size: 'max' }), (points) => {
        const known = new Map();
        set.clear();
        for (const [x, y] of points) {
          expect(set.find(x, y)).toBe(known.get(`${x} ${y}`) ?? -1);
          if (!known.has(`${x} ${y}`)) known.set(`${x} ${y}`, known.size);
          expect(set.add(x, y)).toBe(known.get(`${x} ${y}`));
        }
      }),
      { seed: 1, numRuns: 40 },
    );
  },
);

test('a cell that holds every point still has room for them all', () => {
  const set = new PointSet(100, 1e9);
  const numbers = Array.from({ length: 50_000 }, (_, i) => i);
  expect(numbers.map((i) => set.add(i % 250, i / 7))).toEqual(numbers);
  expect(numbers.map((i) => set.find(i % 250, i / 7))).toEqual(numbers);
});
