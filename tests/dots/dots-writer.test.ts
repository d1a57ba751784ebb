import { Type } from '@uwdata/flechette';
import { tableFromIPC } from 'apache-arrow';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { UsageError } from '../../src/common/errors.js';
import { DotsWriter } from '../../src/dots/dots-writer.js';
import { box, sum, winding } from '../support/rings.js';
import { sameBytes, square, write } from '../support/written.js';

function dots(features, options) {
  const file = write(DotsWriter, features, { counts: ['n'], ...options });
  const y = file.column('y');
  return { ...file, points: file.column('x').map((x, i) => [x, y[i]]) };
}
/** Unit squares in a row, so that a dot's x tells its feature. */
const strip = (properties) => properties.map((each, i) => square(each, i));
const countsOf = (...values) => strip(values.map((n) => ({ n })));

function tally(values) {
  const counts = {};
  for (const value of values) counts[value] = (counts[value] ?? 0) + 1;
  return counts;
}
const perFeature = ({ points }) => tally(points.map(([x]) => Math.floor(x)));
const chiSquare = (counts, expected) => sum(Object.values(counts).map((count) => (count - expected) ** 2 / expected));

describe('counts', () => {
  it('are exact for each feature and category', () => {
    const file = dots(strip([{ a: 70_000, b: 1 }, {}, { a: 3, b: 69_999 }]), { counts: ['a', 'b'], crs: 'EPSG:3857' });
    const categories = file.column('category');
    expect(tally(file.points.map(([x], i) => Math.floor(x) + categories[i]))).toEqual({
      '0a': 70_000,
      '0b': 1,
      '2a': 3,
      '2b': 69_999,
    });
    expect(Math.max(...file.batchSizes)).toBeLessThanOrEqual(65_536);
    expect(file.metadata).toEqual({
      version: 2,
      kind: 'dots',
      crs: 'EPSG:3857',
      bbox: [0, 0, 3, 1],
      perDot: 1,
      seed: 1,
    });
    expect([file.written.rows, file.written.progress(), file.notices]).toEqual([140_003, 1, []]);
  });

  it('carry remainders, so that every run of features from the first is within half a dot', () => {
    const tenths = fc.array(fc.nat(200), { minLength: 1, maxLength: 60, size: 'max' });
    fc.assert(
      fc.property(tenths, fc.constantFrom(0.3, 1, 2.5, 7, 100), (values, perDot) => {
        const counts = perFeature(dots(countsOf(...values.map((value) => value / 10)), { perDot, cut: 7 }));
        let [owed, given] = [0, 0];
        values.forEach((value, feature) => {
          owed += value;
          given += counts[feature] ?? 0;
          expect(Math.abs(given - owed / 10 / perDot)).toBeLessThanOrEqual(0.5 + 1e-9);
        });
      }),
      { seed: 1, numRuns: 40 },
    );
  });

  it('carry each category on its own, and never into a feature that has none of it', () => {
    const file = dots(strip(Array.from({ length: 100 }, (_, i) => (i % 2 ? { a: 4 } : { b: 6 }))), {
      counts: ['a', 'b'],
      perDot: 10,
    });
    const categories = file.column('category');
    expect(tally(file.points.map(([x], i) => categories[i] + (Math.floor(x) % 2)))).toEqual({ a1: 20, b0: 30 });
  });

  it('may be numeric text, and are none when null or blank', () => {
    const file = dots(countsOf(null, ' 12 ', '', '1e1', undefined, '2.0'));
    expect([perFeature(file), file.notices]).toEqual([{ 1: 12, 3: 10, 5: 2 }, []]);
  });

  it('are reported when they make no dots, or need a guess', () => {
    const features = [...countsOf(2, -666666666, '-1', 'n/a', true, '0x10', '1,200'), { properties: { n: 777 } }];
    const file = dots(features, { cut: 2 });
    expect(perFeature(file)).toEqual({ 0: 2, 6: 1200 });
    expect(file.notices).toEqual([
      expect.stringMatching(/2 negative counts in "n" .*"-666666666" in feature 2/),
      expect.stringMatching(/3 counts that are not numbers .*"n\/a" in feature 4/),
      expect.stringMatching(/thousands .*"1,200"/),
      expect.stringMatching(/777 dots of 1 feature with no area .*feature 8/),
    ]);
  });

  it('are reported when a whole category rounds to nothing', () => {
    expect(dots(countsOf(1, 2), { perDot: 10 }).notices).toEqual([expect.stringMatching(/"n".*--per-dot/)]);
  });

  it.each([1e13, Infinity, 10n ** 30n, '1e400'])('of %s are refused at that feature', (n) => {
    const refusal = expect.objectContaining({
      message: expect.stringMatching(/4,000,000,000.*--per-dot/),
      place: { row: 1 },
    });
    expect(() => dots(countsOf(1, n, 1))).toThrow(refusal);
  });

  it.each([false, true])('of zero give a valid file (stream: %s)', (stream) => {
    for (const features of [[], countsOf(0)]) {
      const file = dots(features, { stream });
      expect([file.names, tableFromIPC(file.bytes).numRows, file.metadata.bbox]).toEqual([
        ['x', 'y', 'category'],
        0,
        null,
      ]);
    }
  });
});

describe('places', () => {
  it('are uniform over triangles of very different sizes, and never in a hole', () => {
    const rings = [
      [
        [0, 0],
        [10, 0],
        [10, 0.01],
        [10, 0.3],
        [10, 10],
        [0, 10],
      ],
      box(2, 2, 8, 8),
    ];
    const { points } = dots([{ rings, properties: { n: 64_000 } }]);
    expect(points.filter((point) => winding(rings, point) !== 1)).toEqual([]);
    const cells = tally(points.map((point) => point.map(Math.floor)));
    expect(Object.keys(cells)).toHaveLength(64);
    // The 99.9th percentile for 63 degrees of freedom.
    expect(chiSquare(cells, 1000)).toBeLessThan(104);
  });

  it.each(['auto', 64])('are uniform and inside where each feature has few, at precision %s', (precision) => {
    // Every seventh feature has too many dots to be placed as it is read.
    const counts = Array.from({ length: 14_000 }, (_, i) => ({ a: i % 7 === 3 ? 30 : i % 5, b: i % 3 }));
    const file = dots(strip(counts), { counts: ['a', 'b'], precision, cut: 999 });
    const categories = file.column('category');
    const expected = counts.flatMap((each, i) => Object.entries(each).map(([name, n]) => [i + name, n]));
    expect(tally(file.points.map(([x], i) => Math.floor(x) + categories[i]))).toEqual(
      Object.fromEntries(expected.filter(([, n]) => n > 0)),
    );
    const cells = tally(file.points.map(([x, y]) => [x % 1, y].map((place) => Math.floor(4 * place))));
    expect(chiSquare(cells, file.points.length / 16)).toBeLessThan(45);
    expect(new Set(file.points.map(String)).size).toBe(file.points.length);
    expect(sameBytes(file, dots(strip(counts), { counts: ['a', 'b'], precision }))).toBe(true);
  });

  it('stay with their feature across batches, where features of few dots and of many take turns', () => {
    const properties = Array.from({ length: 9000 }, (_, row) => ({ row, n: row % 7 === 3 ? 60 : row % 16 }));
    const file = dots(strip(properties), { keep: ['row'], precision: 64 });
    expect(file.batchSizes.length).toBeGreaterThan(1);
    expect(file.points.map(([x]) => Math.floor(x))).toEqual(file.column('row'));
    expect(new Set(file.points.map(String)).size).toBe(sum(properties.map(({ n }) => n)));
  });

  it('do not repeat from feature to feature', () => {
    const { points } = dots(countsOf(...Array(3200).fill(1)), { precision: 64 });
    expect(chiSquare(tally(points.map(([x, y]) => [Math.floor((x % 1) * 4), Math.floor(y * 4)])), 200)).toBeLessThan(
      38,
    );
  });

  it('stay inside after rounding to Float32', () => {
    // Float32 has steps of 1 here.
    const rings = [
      [
        [0.3, 0.3],
        [30.3, 2.2],
        [9.4, 9.6],
        [3.1, 28.8],
      ].map((point) => point.map((value) => value + 2 ** 23)),
    ];
    const file = dots([{ rings, properties: { n: 5000 } }], { precision: 32 });
    expect([file.points.filter((point) => winding(rings, point) !== 1), file.notices]).toEqual([[], []]);
  });

  it('are reported where no Float32 point is inside', () => {
    const file = dots([{ rings: [box(1e7 + 0.2, 0, 1e7 + 0.4, 1)], properties: { n: 5 } }], { precision: 32 });
    expect([file.points.length, file.notices]).toEqual([5, [expect.stringMatching(/5 dots.*--precision 64/)]]);
  });
});

describe('order', () => {
  it('makes the start, the middle and the end fair samples', () => {
    const file = dots(
      strip([
        { a: 100_000, b: 20_000 },
        { a: 20_000, b: 60_000 },
      ]),
      { counts: ['a', 'b'] },
    );
    const groups = file.column('category').map((category, i) => Math.floor(file.points[i][0]) + category);
    for (const start of [0, 49_000, 198_000]) {
      const counts = tally(groups.slice(start, start + 2000));
      for (const [group, expected] of Object.entries({ '0a': 1000, '0b': 200, '1a': 200, '1b': 600 })) {
        expect(Math.abs(counts[group] - expected)).toBeLessThan(4 * Math.sqrt(expected));
      }
    }
  });

  it('depends on the seed, and not on where the chunks were cut', () => {
    const features = strip(Array.from({ length: 50 }, (_, i) => ({ n: i * 1.7, name: `n${i % 3}` })));
    const run = (options) => dots(features, { keep: ['name'], ...options });
    expect(sameBytes(run({ cut: 3 }), run({}))).toBe(true);
    const firsts = [0, 1, 2, -1, 2 ** 32, 2 ** 32 + 1].map((seed) => String(run({ seed }).points[0]));
    expect(new Set(firsts).size).toBe(6);
  });
});

describe('columns', () => {
  it('split the fields among several names, and leave them whole for one', () => {
    const features = [square({ red_old: 1, red_new: 2, 'a-b': 4 })];
    const file = dots(features, { counts: ['red_old', 'red_new'], names: ['colour', 'age'] });
    expect([tally(file.column('colour')), tally(file.column('age'))]).toEqual([{ red: 3 }, { old: 1, new: 2 }]);
    expect(dots(features, { counts: ['red_old'], names: ['group'] }).column('group')).toEqual(['red_old']);
    expect(dots(features, { counts: ['a-b'], names: ['p', 'q'], delimiter: '-' }).column('q')[0]).toBe('b');
  });

  it('take ready-made categories', () => {
    const categories = new Map([['side', ['left', 'left', 'right']]]);
    const file = dots([square({ a: 1, b: 2 })], { counts: ['a', 'a', 'b'], categories });
    expect(tally(file.column('side'))).toEqual({ left: 1, right: 2 });
  });

  it('hold more categories than a byte can number', () => {
    const counts = Array.from({ length: 300 }, (_, i) => `f${i}`);
    const file = dots([square(Object.fromEntries(counts.map((name) => [name, 1])))], { counts });
    expect(file.column('category').sort()).toEqual(counts.sort());
  });

  it('keep properties with their own types', () => {
    const rows = [
      { code: '007', year: 2020, share: 0.5, big: 2n ** 60n + 1n, flag: true, day: new Date(0), none: null },
      { code: null, year: null, share: null, big: null, flag: null, day: null, none: null },
      { code: '008', year: -1, share: 2, big: -(2n ** 60n), flag: false, day: new Date(864e5), none: null },
    ];
    const keep = Object.keys(rows[0]).reverse();
    const file = dots(strip(rows.map((row) => ({ ...row, n: 9 }))), { keep, cut: 2 });
    expect([file.names, file.field('code').type.typeId]).toEqual([['x', 'y', 'category', ...keep], Type.Dictionary]);
    for (const name of keep) {
      const expected = file.points.map(([x]) => rows[Math.floor(x)][name]);
      expect(file.column(name)).toEqual(name === 'day' ? expected.map((day) => day?.getTime() ?? null) : expected);
    }
  });

  it("keep the feature's id, unless a property has the name", () => {
    const feature = (properties) => [{ ...square({ n: 1, ...properties }), id: 'own' }];
    expect(dots(feature({}), { keep: ['id'] }).column('id')).toEqual(['own']);
    const file = dots(feature({ id: 7 }), { keep: ['id', 'feature_id'] });
    expect([file.column('id'), file.column('feature_id')]).toEqual([[7], ['own']]);
  });

  it('rename kept properties whose names are taken, and take repeated fields once', () => {
    const file = dots([square({ n: 1, x: 5, category: 'c' })], { counts: ['n', 'n'], keep: ['x', 'category', 'x'] });
    expect(file.names).toEqual(['x', 'y', 'category', 'property_x', 'property_category']);
    expect([file.column('property_x'), file.notices.length]).toEqual([[5], 3]);
  });

  it('list the fields when one is unknown, but wait for one that comes late', () => {
    const features = strip([{ name: 'a' }, { POP: 2 }]);
    expect(dots(features, { counts: ['POP'], cut: 1 }).points).toHaveLength(2);
    expect(() => dots(features, { counts: ['pop'] })).toThrow(/Did you mean "POP"\? The fields are "name", "POP"/);
    expect(() => dots(features, { counts: ['POP'], keep: ['id'] })).toThrow(/--keep field "id"/);
  });

  it.each([
    [{ counts: [] }, /--counts/],
    [{ perDot: 0 }, /--per-dot/],
    [{ seed: 0.5 }, /--seed/],
    [{ names: ['x'] }, /two columns called "x"/],
    [{ names: ['a', 'a'] }, /two columns called "a"/],
    [{ names: ['a', 'b'] }, /1 part, but --names has 2/],
    [{ names: ['a', 'b'], delimiter: '' }, /--delimiter/],
  ])('refuse %o', (options, message) => {
    expect(() => dots([], options)).toThrow(message);
    expect(() => dots([], options)).toThrow(UsageError);
  });
});
