import { expect, test } from 'vitest';
import { orient } from '../../src/geometry/predicates.js';
import { windingNumber } from '../../src/geometry/winding.js';
import { NASTY } from '../support/nasty-rings.js';
import { box, samplePoints, seeded, winding } from '../support/rings.js';

test.each([1, 2 ** -600, 2 ** 300])('orient is exact next to a line, at a scale of %s', (scale) => {
  for (let i = 0; i < 32; i++) {
    for (let j = 0; j < 32; j++) {
      const [x, y] = [0.5 + i * 2 ** -53, 0.5 + j * 2 ** -53];
      const side = orient(12 * scale, 12 * scale, 24 * scale, 24 * scale, x * scale, y * scale);
      expect(Math.sign(side) + 0).toBe(Math.sign(j - i));
    }
  }
});

test('windingNumber agrees with the oracle, and knows a point on the ring', () => {
  for (let seed = 0; seed < 50; seed++) {
    const [ring] = NASTY['a small integer grid'](seeded(seed));
    for (const point of samplePoints([ring], 20)) {
      expect(windingNumber(Float64Array.from(ring.flat()), 0, ring.length, ...point)).toBe(winding([ring], point));
    }
  }
  const square = Float64Array.from(box(0, 0, 2, 2).flat());
  const points = [
    [1, 0],
    [2, 1],
    [2, 2],
    [3, 0],
    [-1, 2],
    [1, 1],
  ];
  expect(points.map((point) => windingNumber(square, 0, 4, ...point))).toEqual([NaN, NaN, NaN, 0, 0, 1]);
});
