import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PointSet } from '../../src/geometry/point-set.js';

test('it numbers points as a Map of their text does, also after being cleared', () => {
  const coordinate = fc.oneof(fc.integer({ min: -3, max: 3 }), fc.constant(-0), fc.double({ noNaN: true }));
  const set = new PointSet();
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
});
