import * as d3 from 'd3-geo';
import * as more from 'd3-geo-projection';
import { describe, expect, test } from 'vitest';
import { signedArea } from '../../src/geometry/measures.js';
import { Flag } from '../../src/geometry/polygons.js';
import { d3Projector } from '../../src/project/d3-projector.js';
import {
  atlas,
  box,
  describeBatch,
  distance,
  GLOBE,
  projectAll,
  projectOne,
  projectPoint,
  R,
  relativeError,
  toBatch,
} from './harness.js';

const RULES = { antimeridian: true, fillRule: 'evenodd' } as const;
const world = atlas('world-atlas/countries-110m', 'countries');
const hard = world.filter(({ name }) => /Russia|Fiji|Antarctica|Greenland|Brazil|South Africa|Indonesia/.test(name));
const polygonsOf = (places) => places.map(({ polygons }) => polygons);

describe('by name', () => {
  test.each([
    ['geoAlbers', [-100, 40]],
    ['geoAlbersUsa', [-100, 40]],
    ['geoAlbersUsa', [-150, 63]],
    ['geoAlbersUsa', [173, 52.9]],
    ['geoAlbersUsa', [-157, 21]],
    ['geoOrthographic', [20, 30]],
    ['geoTransverseMercator', [20, 30]],
    ['geoInterruptedSinusoidal', [120, -30]],
    ['geoBertin1953', [20, 30]],
    ['geoPeirceQuincuncial', [20, -30]],
  ])('%s puts %j where d3 does, with y north', async (name, point) => {
    const [x, y] = { ...d3, ...more }[name]().scale(R).translate([0, 0])(point);
    expect(distance(await projectPoint(point, name), [x, -y])).toBeLessThan(1e-6);
  });

  test.each(['geoEqualEarth', 'geoAlbers', 'geoInterruptedHomolosine', 'geoBonne', 'geoSinuMollweide'])(
    '%s keeps the areas that d3 measures',
    async (name) => {
      const [globe, ...results] = await projectAll([[[box(-180, -90, 180, 90)]], ...polygonsOf(hard)], name);
      expect(relativeError(globe.area, GLOBE)).toBeLessThan(1e-3);
      results.forEach(({ area, tangled, flags }, i) => {
        expect(relativeError(area, d3.geoArea(hard[i].item) * R * R), hard[i].name).toBeLessThan(2e-3);
        expect([tangled, flags & ~Flag.CrossesAntimeridian], hard[i].name).toEqual([false, 0]);
      });
    },
  );

  test.each([
    'geoGuyou',
    'geoGringortenQuincuncial',
    'geoArmadillo',
    'geoHammerRetroazimuthal',
    'geoPolyhedralButterfly',
  ])('%s does not smear: the globe has the area of its eighths', async (name) => {
    const eighths = [-180, -90, 0, 90].flatMap((west) =>
      [-90, 0].map((south) => [box(west, south, west + 90, south + 90)]),
    );
    const [globe, parts] = await projectAll([[[box(-180, -90, 180, 90)]], eighths], name);
    expect(relativeError(parts.area, globe.area)).toBeLessThan(1e-3);
  });

  test('the composites hold every state, and only one holds the territories', async () => {
    const states = atlas('us-atlas/states-10m', 'states');
    const leftOut = async (name) => {
      const results = await projectAll(polygonsOf(states), name);
      return states.filter((_, i) => results[i].flags & Flag.OutsideProjection).map((state) => state.name);
    };
    expect(await leftOut('geoAlbersUsaTerritories')).toEqual([]);
    expect(await leftOut('geoAlbersUsa')).toEqual([
      'American Samoa',
      'Guam',
      'Commonwealth of the Northern Mariana Islands',
      'Puerto Rico',
      'United States Virgin Islands',
    ]);
  });

  test("a polygon across an inset's frame is clipped as d3 clips it", async () => {
    const { item, polygons } = world.find(({ name }) => name === 'Mexico');
    const { area, flags } = await projectOne(polygons[0], 'geoAlbersUsa');
    const expected = d3.geoPath(d3.geoAlbersUsa().scale(R).translate([0, 0])).area(item);
    expect(relativeError(area, expected)).toBeLessThan(1e-3);
    expect(flags).toBe(Flag.OutsideProjection);
  });
});

describe("a caller's own projection", () => {
  test.each([
    ['a composite', d3.geoAlbersUsa()],
    ['a tilted globe', d3.geoOrthographic().rotate([150, -50, 10])],
    [
      'a clipped window',
      d3
        .geoEqualEarth()
        .rotate([-100, 0])
        .clipExtent([
          [300, 50],
          [700, 300],
        ]),
    ],
    ['a large Mercator', d3.geoMercator().scale(5000)],
  ])('%s draws what d3 draws, in either winding', (_, projection) => {
    const places = [...hard, ...world.filter(({ name }) => /Canada|Mexico/.test(name))];
    const { project } = d3Projector(projection, RULES);
    const reversed = polygonsOf(places).map((polygons) => polygons.map((rings) => rings.map((r) => r.toReversed())));
    for (const features of [polygonsOf(places), reversed]) {
      describeBatch(project(toBatch(features), 0)).forEach(({ area }, i) => {
        const expected = d3.geoPath(projection).area(places[i].item);
        expect(Math.abs(area - expected), places[i].name).toBeLessThanOrEqual(0.01 * expected + 1);
      });
    }
    expect(projection.precision()).toBeCloseTo(Math.SQRT1_2, 12);
  });

  test('keeps y down, and under the positive rule keeps the winding', () => {
    const projection = d3.geoEqualEarth();
    const { project } = d3Projector(projection, { ...RULES, fillRule: 'positive' });
    const { xy } = project(toBatch([[[box(10, 10, 10.05, 10.05)]]]), 0);
    expect([xy[0], xy[1]]).toEqual(projection([10, 10]));
    expect(signedArea(xy, 0, 5)).toBeGreaterThan(0);
  });

  test('geoIdentity takes plane coordinates', () => {
    const { project } = d3Projector(d3.geoIdentity().scale(2), RULES);
    const [{ polygons }] = describeBatch(project(toBatch([[[box(0, 0, 900, 500)]]]), 0));
    expect(polygons).toEqual([[box(0, 0, 1800, 1000)]]);
  });
});
