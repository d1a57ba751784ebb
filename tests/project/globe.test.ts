import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { StartOver } from '../../src/common/errors.js';
import { Flag } from '../../src/geometry/polygons.js';
import {
  box,
  describeBatch,
  EQUAL_AREA,
  GLOBE,
  type Polygon,
  parallel,
  projectAll,
  projectOne,
  projector,
  R,
  RADIANS,
  relativeError,
  toBatch,
  zoneArea,
} from './harness.js';

const WORLD = box(-180, -90, 180, 90);
const POLAR = `+proj=laea +lat_0=-90 +R=${R}`;
const EQUAL_AREA_MAPS = [
  EQUAL_AREA,
  `+proj=moll +lon_0=150 +R=${R}`,
  `+proj=aea +lat_1=20 +lat_2=60 +lon_0=-96 +R=${R}`,
  `+proj=laea +lat_0=52 +lon_0=10 +R=${R}`,
  POLAR,
  'geoInterruptedMollweide',
];

const SHAPES: [string, Polygon, number][] = [
  ['a box across the antimeridian', [box(170, -20, -170, -10)], zoneArea(20, -20, -10)],
  ['a box from 0° to 360° longitudes', [box(170, -20, 300, -10)], zoneArea(130, -20, -10)],
  ['a box across 360°', [box(350, 0, 10, 10)], zoneArea(20, 0, 10)],
  ['a hole on the far side', [box(160, 0, -160, 30), box(-175, 5, -170, 10)], zoneArea(40, 0, 30) - zoneArea(5, 5, 10)],
  ['the world', [WORLD], GLOBE],
  ['the world from 0° to 360°', [box(0, -90, 360, 90)], GLOBE],
  ['the world and a hair', [box(-180.0000001, -90.0000001, 180.0000001, 90.0000001)], GLOBE],
  ['a band that laps itself', [box(-185, -20, 185, 20)], zoneArea(360, -20, 20)],
  ['the tropics', [box(-180, -23, 180, 23)], zoneArea(360, -23, 23)],
  ['an ocean with an island across the antimeridian', [WORLD, box(170, 0, -170, 9)], GLOBE - zoneArea(20, 0, 9)],
  ['an ocean with a polar continent', [WORLD, parallel(-70)], zoneArea(360, -70, 90)],
  ['a ring round the north pole', [parallel(66)], zoneArea(360, 66, 90)],
  ['a ring from -180° to 180°', [[[-180, -70], ...parallel(-70), [180, -70]]], zoneArea(360, -90, -70)],
  [
    'a cap that is closed along the pole',
    [[[-180, -90], [-180, -70], ...parallel(-70), [180, -70], [180, -90]]],
    zoneArea(360, -90, -70),
  ],
  ['two rings round a pole', [parallel(-60), parallel(-80)], zoneArea(360, -80, -60)],
  ['a wedge to the pole, across the antimeridian', [box(170, -60, -170, 90)], zoneArea(20, -60, 90)],
];

describe.each(EQUAL_AREA_MAPS)('on %s', (target) => {
  test.each(SHAPES)('%s keeps its area, in either winding, and is clean', async (_, rings, area) => {
    for (const result of await projectAll([[rings], [rings.map((ring) => ring.toReversed())]], target)) {
      expect(relativeError(result.area, area)).toBeLessThan(3e-4);
      expect(result.tangled).toBe(false);
      expect(result.flags & Flag.Repaired).toBe(0);
    }
  });

  test('any star keeps its area, wherever it lies', async () => {
    const { project } = await projector(target);
    const radii = fc.array(fc.integer({ min: 5, max: 30 }), { minLength: 5, maxLength: 12 });
    const place = [fc.integer({ min: -180, max: 180 }), fc.integer({ min: -60, max: 60 })];
    const property = fc.property(...place, radii, (x, y, lengths) => {
      const star = lengths.map((radius, i) => {
        const angle = (2 * Math.PI * i) / lengths.length;
        return [Math.round(x + radius * Math.cos(angle)), Math.round(y + radius * Math.sin(angle))];
      });
      const wrapped = star.map(([east, north]) => [east - 360 * Math.round(east / 360), north]);
      const [result] = describeBatch(project(toBatch([[[wrapped]]]), 0));
      return !result.tangled && relativeError(result.area, exactArea(star)) < 1e-3;
    });
    fc.assert(property, { seed: 2, numRuns: 40 });
  });
});

/** The integral of sin(latitude) round a ring whose edges are straight in longitude and latitude. */
function exactArea(ring) {
  let sum = 0;
  ring.forEach(([x0, y0], i) => {
    const [x1, y1] = ring[(i + 1) % ring.length];
    const [from, to] = [y0 * RADIANS, y1 * RADIANS];
    sum -= (x1 - x0) * RADIANS * (from === to ? Math.sin(from) : (Math.cos(from) - Math.cos(to)) / (to - from));
  });
  return sum * R * R;
}

describe('the antimeridian', () => {
  test('crossings are flagged, and the sides of a world box are not crossings', async () => {
    const results = await projectAll([[[box(170, 0, -170, 9)]], [[box(-180, 0, 180, 9)]]], 'EPSG:3857');
    expect(results.map(({ flags }) => flags)).toEqual([Flag.CrossesAntimeridian, 0]);
    expect(results.map(({ polygons }) => polygons.length)).toEqual([2, 1]);
  });

  test('can be turned off', async () => {
    const { area, flags } = await projectOne([box(-170, 0, 170, 9)], EQUAL_AREA, { antimeridian: false });
    expect(relativeError(area, zoneArea(340, 0, 9))).toBeLessThan(1e-12);
    expect(flags).toBe(0);
  });

  test('a hair past it leaves no sliver on the other side', async () => {
    const { points } = await projectOne([box(179, 0, 180.00000001, 1)], 'EPSG:4326');
    expect(points).toEqual(box(179, 0, 180, 1));
  });

  test.each([POLAR, 'EPSG:3031'])('leaves no slit where the map has no seam: %s', async (target) => {
    const { polygons, points } = await projectOne([box(-180, -90, 180, -70)], target);
    expect(polygons.map((rings) => rings.length)).toEqual([1]);
    expect(Math.min(...points.map(([x, y]) => Math.hypot(x, y)))).toBeGreaterThan(2e6);
  });
});

describe('edges', () => {
  test('short ones, and those that stay straight, gain no points', async () => {
    const rings = [box(10, 50, 10.05, 50.05), box(-100, -60, 60, 70)];
    expect((await projectOne([rings[0]], 'EPSG:3035')).points).toHaveLength(5);
    expect((await projectOne([rings[1]], 'EPSG:3857')).points).toHaveLength(5);
  });

  test('a long one stays within 100 m of its parallel', async () => {
    const { points } = await projectOne([box(0, -90, 120, -40)], POLAR);
    const radius = 2 * R * Math.sin(25 * RADIANS);
    const rim = points.filter(([x, y]) => Math.hypot(x, y) > radius - 1).sort((a, b) => b[1] - a[1]);
    const sags = rim.slice(1).map(([x, y], i) => radius - Math.hypot((x + rim[i][0]) / 2, (y + rim[i][1]) / 2));
    expect(Math.max(...sags)).toBeLessThan(100);
    expect(Math.max(...sags)).toBeGreaterThan(20);
  });

  test('one that bends like an S is subdivided', async () => {
    const { points } = await projectOne(
      [
        [
          [-50, -50],
          [50, -50],
          [50, 50],
        ],
      ],
      'EPSG:3857',
    );
    expect(points.length).toBeGreaterThan(30);
  });

  test.each([
    ['EPSG:5070', 'neither'],
    ['+proj=robin +lon_0=60', 'one'],
    ['+proj=robin +lon_0=80', 'both'],
  ])('neighbours get the same points in %s, which cuts %s', async (target) => {
    const [a, b] = [
      [-110.3, 30.1],
      [-80.7, 47.9],
    ];
    const [west, east] = await projectAll([[[[a, b, [-130, 50]]]], [[[b, a, [-75, 20]]]]], target);
    const known = new Set(west.points.map(String));
    const shared = east.points.filter((point) => known.has(String(point)));
    const [whole] = await projectAll([[[[a, b]]]], target);
    expect(shared.length).toBeGreaterThan(20);
    expect(new Set(shared.map(String)).size).toBeGreaterThanOrEqual(new Set(whole.points.map(String)).size);
  });
});

describe('cutting', () => {
  const bowTie = [
    [170, 0],
    [-170, 10],
    [-170, 0],
    [170, 10],
  ];

  test('an invalid polygon that is cut is flagged as repaired', async () => {
    const { flags, tangled } = await projectOne([bowTie], 'EPSG:3857');
    expect([flags & Flag.Repaired, tangled]).toEqual([Flag.Repaired, false]);
  });

  test.each([
    ['evenodd', 300],
    ['nonzero', 400],
    ['positive', 400],
  ])('follows the %s rule', async (fillRule, area) => {
    const rings = [box(170, 0, -170, 20), box(175, 5, -175, 15)];
    expect((await projectOne(rings, 'EPSG:4326', { fillRule })).area).toBe(area);
  });

  test('what lies outside the domain is flagged', async () => {
    const boxes = [box(0, 0, 9, 9), box(0, 80, 9, 89), box(0, 86, 9, 89)];
    const results = await projectAll(
      boxes.map((ring) => [[ring]]),
      'EPSG:3857',
    );
    expect(results.map(({ flags }) => flags)).toEqual([0, Flag.OutsideProjection, Flag.OutsideProjection]);
    expect(results.map(({ polygons }) => polygons.length)).toEqual([1, 1, 0]);
    expect(Math.max(...results[1].points.map(([, y]) => y))).toBeCloseTo(Math.PI * R, 5);
  });

  test.each(['EPSG:3857', 'EPSG:32660', 'EPSG:3413', 'EPSG:2154', 'ESRI:54009', 'geoOrthographic', 'geoBertin1953'])(
    'any rings at all give finite points in %s',
    async (target) => {
      const { project } = await projector(target);
      const point = fc.tuple(
        fc.constantFrom(-360, -180, -179, -90, 0, 3, 90, 179, 180, 270),
        fc.constantFrom(-90, -86, 0, 1, 89.999, 90),
      );
      const rings = fc.array(fc.array(point, { minLength: 1, maxLength: 6 }), { minLength: 1, maxLength: 2 });
      const property = fc.property(rings, (polygon) => project(toBatch([[polygon]]), 0).xy.every(Number.isFinite));
      fc.assert(property, { seed: 3, numRuns: 15 });
    },
  );
});

describe('coordinates that are not degrees', () => {
  const metres = [[[box(0, 0, 1, 1)]], [[box(500000, 4000000, 500100, 4000100)]]];

  test('start the input over when no CRS was declared', async () => {
    await expect(projectAll(metres, 'EPSG:3857')).rejects.toEqual(new StartOver({ planar: true }));
  });

  test('are refused, by row, when degrees were declared', async () => {
    const { project } = await projector('EPSG:3857', { source: 'EPSG:4326' });
    expect(() => project(toBatch(metres), 40)).toThrow(
      expect.objectContaining({ place: { row: 41 }, message: expect.stringMatching(/500100.*--source-crs/) }),
    );
  });

  test('swapped ones are called so', async () => {
    await expect(projectOne([box(37, -122, 38, -121)], 'EPSG:3857')).rejects.toThrow(/-122.*swapped/);
  });
});
