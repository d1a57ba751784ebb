import { expect, test } from 'vitest';
import { mainPart } from '../../src/viewer/page/opening-view.js';
import { convert, feature, grid, square } from './shapes.js';

test.each([-100, 100])('the page opens without one far island at x = %d', async (x) => {
  expect(mainPart([await convert([...grid(8), feature([square(x, 50, 1)])])])).toEqual([0, 0, 8, 8]);
});

test('it opens on everything if the island is near, or a fair share of the map, or there is no map', async () => {
  expect(mainPart([await convert([...grid(8), feature([square(12, 0, 1)])])])).toBeUndefined();
  expect(mainPart([await convert(grid(2)), await convert([feature([square(100, 0, 1)])])])).toBeUndefined();
  expect(mainPart([await convert([])])).toBeUndefined();
});
