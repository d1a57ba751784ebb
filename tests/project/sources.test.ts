import { describe, expect, test } from 'vitest';
import { Flag } from '../../src/geometry/polygons.js';
import { loadInverse } from '../../src/project/load.js';
import { atlas, box, EQUAL_AREA, projectAll, projectOne, R, relativeError } from './harness.js';

const POLAR = `+proj=laea +lat_0=-90 +R=${R}`;
const circle = (radius) =>
  Array.from({ length: 90 }, (_, i) => [Math.cos, Math.sin].map((f) => radius * f((i * Math.PI) / 45)));
const circleArea = (radius) => 45 * radius * radius * Math.sin(Math.PI / 45);

describe('from one equal-area map to another, the area stays', () => {
  test.each([
    ['a square round the pole', POLAR, [box(-1e6, -1e6, 1e6, 1e6)], 4e12],
    ['a square with the pole at its corner', POLAR, [box(0, 0, 1e6, 1e6)], 1e12],
    ['a square with the pole on its side', POLAR, [box(-3e5, -1e6, 7e5, 0)], 1e12],
    ['a small square beside the pole', POLAR, [box(100, -500, 1100, 500)], 1e6],
    ['a frame round the pole', POLAR, [box(-2e6, -2e6, 2e6, 2e6), box(-1e6, -1e6, 1e6, 1e6)], 12e12],
    ['more than a hemisphere round one pole', POLAR, [circle(1.8 * R)], circleArea(1.8 * R)],
    ['a disc that holds both poles', `+proj=laea +R=${R}`, [circle(1.8 * R)], circleArea(1.8 * R)],
    ['a box across the antimeridian', `${EQUAL_AREA} +lon_0=180`, [box(-1e6, 0, 1e6, 1e6)], 2e12],
    ['a box most of the way round', `${EQUAL_AREA} +lon_0=150`, [box(-19e6, 0, 19e6, 1e6)], 38e12],
    [
      'a box all the way round',
      `${EQUAL_AREA} +lon_0=150`,
      [box(-Math.PI * R, 0, Math.PI * R, R / 2)],
      Math.PI * R * R,
    ],
  ])('%s', async (_, source, rings, area) => {
    const results = await projectAll([[rings], [rings.map((ring) => ring.toReversed())]], EQUAL_AREA, { source });
    for (const result of results) {
      expect(relativeError(result.area, area)).toBeLessThan(1e-3);
      expect([result.tangled, result.flags & Flag.Repaired]).toEqual([false, 0]);
    }
  });
});

describe('there and back', () => {
  const world = atlas('world-atlas/countries-110m', 'countries');
  const hard = world.filter(({ name }) => /Russia|Fiji|Antarctica|Greenland|Brazil/.test(name));
  const states = atlas('us-atlas/states-10m', 'states').filter(({ name }) => /Texas|Hawaii|Guam|Samoa|Rico/.test(name));

  test.each([
    ['+proj=moll +lon_0=150', hard],
    ['EPSG:3035', hard],
    ['EPSG:6932', hard],
    ['geoRobinson', hard],
    ['geoInterruptedHomolosine', hard],
    ['geoAlbersUsaTerritories', states],
  ])('by way of %s, in Float32', async (source, places) => {
    const features = places.map(({ polygons }) => polygons);
    const round = (value) => (Array.isArray(value) ? value.map(round) : Math.fround(value));
    const stored = (await projectAll(features, source)).map(({ polygons }) => round(polygons));
    const direct = await projectAll(features, EQUAL_AREA);
    (await projectAll(stored, EQUAL_AREA, { source })).forEach(({ area }, i) => {
      expect(relativeError(area, direct[i].area), places[i].name).toBeLessThan(1e-3);
    });
  });
});

test('a point that rounding leaves past the seam keeps its side', async () => {
  for (const crs of ['EPSG:3857', 'EPSG:3395', 'geoMercator']) {
    const xy = Float64Array.of(Math.PI * R + 1, 0, -Math.PI * R - 1, 0);
    (await loadInverse(crs))(xy);
    expect([xy[0], xy[2]]).toEqual([180, -180]);
  }
});

test('a point that is nowhere on the globe is refused, or NaN', async () => {
  const source = '+proj=ortho +lat_0=40';
  await expect(projectOne([box(0, 0, 9e6, 9e6)], 'EPSG:3857', { source })).rejects.toThrow(/9000000, 0 is nowhere/);
  const xy = Float64Array.of(9e6, 0);
  (await loadInverse(source))(xy);
  expect([...xy]).toEqual([NaN, NaN]);
});
