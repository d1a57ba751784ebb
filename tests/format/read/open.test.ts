import * as flechette from '@uwdata/flechette';
import { RecordBatch, Schema, Table, tableFromArrays, tableFromIPC, tableToIPC } from 'apache-arrow';
import { describe, expect, test } from 'vitest';
import { collectBytes } from '../../../src/common/bytes.js';
import { isArrow } from '../../../src/format/read/arrow/signature.js';
import { openFile } from '../../../src/format/read/open.js';
import { areasOf, collection, fixture, shape, TOWN_AREAS, town, valuesOf, write } from '../../support/files.js';
import { box } from '../../support/rings.js';

const NAMES = ['Lakeside, north of the river', 'Île', 'Nowhere', 'Ridge'];
const LAYOUTS = ['indexed', 'flat', 'classic'];

/** Saves some rows again through another Arrow library, which keeps no metadata. */
function resave(bytes, rows, { types = {}, drop = [], maxBatchRows = undefined } = {}) {
  const table = flechette.tableFromIPC(bytes);
  const fields = table.schema.fields.filter(({ name }) => !drop.includes(name));
  const columns = fields.map(({ name, type }) => {
    const values = rows.map((row) => table.getChild(name).at(row));
    return [name, flechette.columnFromArray(values, types[name] ?? type, { maxBatchRows })];
  });
  return flechette.tableToIPC(flechette.tableFromColumns(Object.fromEntries(columns)), { format: 'stream' });
}

function withMetadata(bytes, text) {
  const table = tableFromIPC(bytes);
  const schema = new Schema(table.schema.fields, new Map([['trifeather', text]]));
  return tableToIPC(new Table(table.batches.map((batch) => new RecordBatch(schema, batch.data))));
}

describe('as we write them', () => {
  test.each(LAYOUTS.flatMap((layout) => [false, true].map((stream) => [layout, stream])))(
    '%s, stream %s',
    (layout, stream) => {
      const bytes = write(town(), { layout, stream });
      const unaligned = collectBytes([new Uint8Array(3), bytes]).subarray(3);
      expect(isArrow(bytes.subarray(0, 8))).toBe(true);
      expect(openFile(bytes).layout).toBe(layout);
      expect([areasOf(bytes), areasOf(unaligned), areasOf(Buffer.from(bytes))]).toEqual(Array(3).fill(TOWN_AREAS));
      expect(openFile(write(collection(), { layout, stream }))).toMatchObject({
        rowCount: 0,
        bounds: null,
        batches: [],
      });
    },
  );

  test('buffers are views of the bytes', () => {
    const bytes = write(town());
    const views = Object.values(openFile(bytes).batches[0]).filter(ArrayBuffer.isView);
    expect(views.map(({ buffer }) => buffer === bytes.buffer)).toEqual(Array(6).fill(true));
    const dots = write(town(), { counts: ['people'] });
    expect(openFile(dots).dots[0].x.buffer).toBe(dots.buffer);
    expect(openFile(dots)).toMatchObject({ kind: 'dots', layout: null, rowCount: 172, perDot: 1 });
  });

  test('ids and displaced properties get their own names back, and no others do', () => {
    const namesOf = (properties, id) => {
      const file = openFile(write(collection(shape([[box(0, 0, 1, 1)]], properties, id))));
      return [file.ids?.read(0), file.properties.map(({ name }) => name)];
    };
    expect(namesOf({ id: 1 }, undefined)).toEqual([undefined, ['id']]);
    expect(namesOf({ id: 1, bounds: 2 }, 0)).toEqual([0, ['id', 'bounds']]);
    expect(namesOf({ property_rings: 1 }, 'x')).toEqual(['x', ['property_rings']]);
    expect(namesOf({ rings: 1, property_rings: 1 }, 'x')).toEqual(['x', ['rings', 'property_rings']]);
  });
});

describe('after another tool', () => {
  test.each(['lz4', 'zstd'])('sorted by Polars and saved with %s', (codec) => {
    const bytes = fixture(`polars-${codec}.arrow`);
    expect(areasOf(bytes)).toEqual([0, 94, 42, 19]);
    expect(valuesOf(bytes, 'name')).toEqual([2, 0, 1, 3].map((row) => NAMES[row]));
    expect(valuesOf(bytes, 'zone')).toEqual(['A', 'A', 'A', 'B']);
  });

  test.each(LAYOUTS)('%s: rows reordered, repeated and put in new batches', (layout) => {
    const rows = layout === 'classic' ? [4, 2, 0, 2, 3, 1] : [3, 1, 1, 2, 0];
    const bytes = resave(write(town(), { layout }), rows, { maxBatchRows: 2 });
    expect(areasOf(bytes)).toEqual([19, 42, 42, 0, 94]);
    expect(valuesOf(bytes, null)).toEqual(['d', 'b', 'b', 'c', 'a']);
    expect(openFile(bytes).layout).toBe(layout);
  });

  test('types widened', () => {
    const { largeList, list, float64, int64, dictionary, largeUtf8, uint16 } = flechette;
    const types = {
      vertices: largeList(list(float64())),
      triangles: largeList(int64()),
      first_vertex: float64(),
      bounds: list(float64()),
      zone: dictionary(largeUtf8(), uint16()),
      people: int64(),
    };
    const bytes = resave(write(town()), [3, 2, 1], { types });
    expect(areasOf(bytes)).toEqual([19, 0, 42]);
    expect([valuesOf(bytes, 'zone'), valuesOf(bytes, 'people')]).toEqual([
      ['B', 'A', 'A'],
      [7, null, 45],
    ]);
    expect(openFile(bytes).bounds).toEqual([0, 0, 21, 14]);
  });

  test('bounds follow the rows, whatever the metadata still says', () => {
    const stale = tableFromIPC(write(town())).schema.metadata.get('trifeather');
    for (const drop of [[], ['bounds', 'rings', 'centroid_x', 'projected_area']]) {
      const bytes = withMetadata(resave(write(town()), [1], { drop }), stale);
      expect(openFile(bytes).bounds).toEqual([10, 0, 21, 10]);
      expect(areasOf(bytes)).toEqual([42]);
    }
  });

  test('a dropped column that is needed is named', () => {
    const without = (name, rows, layout) => () => openFile(resave(write(town(), { layout }), rows, { drop: [name] }));
    expect(without('first_vertex', [0, 1], 'indexed')().rowCount).toBe(2);
    expect(without('first_vertex', [1, 0], 'indexed')).toThrow(/"first_vertex".*dropped/);
    expect(without('triangles', [0], 'indexed')).toThrow(/lost its column "triangles"/);
    expect(without('vertices', [0], 'indexed')).toThrow(/lost its column "vertices"/);
    expect(without('coord_resolution', [0, 1], 'classic')).toThrow(/lost its column "coord_resolution"/);
    expect(without('name', [1, 2], 'classic')).toThrow(/keeping the id "Dummy feather row"/);
  });
});

describe('refusals', () => {
  test('a later version names both', () => {
    expect(() => openFile(withMetadata(write(town()), '{"version":4}'))).toThrow(/version 4.*version 3/);
  });

  test('unknown metadata keys are ignored', () => {
    expect(areasOf(withMetadata(write(town()), '{"version":2,"later":[1]}'))).toEqual(TOWN_AREAS);
  });

  test.each([
    ['', /empty/],
    ['{"type":"FeatureCollection"}', /JSON/],
    ['<!doctype html>', /web page/],
    ['PAR1....', /Parquet/],
    ['some other text', /does not start as an Arrow file/],
  ])('%j', (text, cause) => {
    expect(() => openFile(new TextEncoder().encode(text))).toThrow(cause);
  });

  test('a foreign table lists its columns', () => {
    expect(() => openFile(tableToIPC(tableFromArrays({ price: [1] })))).toThrow(/not a trifeather file.*"price"/);
  });

  test.each([false, true])('two files run together, stream %s', (stream) => {
    const bytes = write(town(), { stream });
    expect(() => openFile(collectBytes([bytes, bytes]))).toThrow(/run together/);
  });
});
