import { tableFromIPC } from '@uwdata/flechette';
import { collectBytes, MemorySpool } from '../../src/common/bytes.js';
import { CellsBuilder, MILLISECONDS_PER_DAY } from '../../src/common/cells.js';
import { Kind } from '../../src/common/properties.js';
import { Triangulator } from '../../src/triangulate/triangulator.js';
import { batchOf, box } from './rings.js';

/** A feature with a unit square whose left side is at `x`. */
export const square = (properties = {}, x = 0) => ({ rings: [box(x, 0, x + 1, 1)], properties });

function cellsOf(values) {
  const builder = new CellsBuilder();
  values.forEach((value, row) => {
    if (value === null || value === undefined) {
      // Leaves rubbish in the null's slot, as a reader may.
      builder.setNumber(row, values.length);
      builder.setNull(row);
    } else if (typeof value === 'number') builder.setNumber(row, value);
    else if (typeof value === 'boolean') builder.setNumber(row, Number(value), Kind.Boolean);
    else if (typeof value === 'bigint') builder.setString(row, String(value), Kind.BigInteger);
    else if (typeof value === 'string') builder.setString(row, value);
    else if (value instanceof Date) builder.setNumber(row, value.getTime() / MILLISECONDS_PER_DAY, Kind.Date);
    else builder.setString(row, JSON.stringify(value), Kind.Json);
  });
  return builder.finish(values.length);
}

/** The `PropertyBatch` of features that are `{id?, properties?}`. */
export function propertiesOf(features) {
  const names = new Set(features.flatMap(({ properties = {} }) => Object.keys(properties)));
  return {
    rows: features.length,
    ids: features.some(({ id }) => id !== undefined) ? cellsOf(features.map(({ id }) => id)) : null,
    columns: new Map([...names].map((name) => [name, cellsOf(features.map(({ properties }) => properties?.[name]))])),
  };
}

/** Puts features that are `{rings?, id?, properties?}` through a writer, `cut` at a time, and reads the result with flechette. */
export function write(WriterClass, features, { cut = Infinity, ...options } = {}) {
  const notices = [];
  const makeSpool = (name) => new MemorySpool(name);
  const writer = new WriterClass({ crs: null, makeSpool, notify: (notice) => notices.push(notice), ...options });
  const triangulator = new Triangulator('evenodd');
  for (let start = 0; start < features.length; start += cut) {
    const some = features.slice(start, start + cut);
    const mesh = triangulator.triangulate(batchOf(...some.map(({ rings }) => (rings ? [rings] : []))));
    writer.add({ mesh, properties: propertiesOf(some) });
  }
  const written = writer.finish();
  const bytes = collectBytes(written.pieces);
  const table = tableFromIPC(bytes, { useBigInt: true });
  const { fields, metadata } = table.schema;
  return {
    bytes,
    table,
    written,
    notices,
    metadata: JSON.parse(metadata.get('trifeather')),
    names: fields.map(({ name }) => name),
    field: (name) => fields.find((field) => field.name === name),
    column: (name) => [...table.getChild(name)],
    batchSizes: table.children[0].data.map(({ length }) => length),
  };
}

export const sameBytes = (a, b) => Buffer.compare(a.bytes, b.bytes) === 0;
