import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CellsBuilder, cellText, cellValue } from '../../src/common/cells.js';
import { Kind } from '../../src/common/properties.js';

test('a column holds the last value set in each row, and survives a copy', () => {
  const value = fc.oneof(fc.constant(null), fc.double(), fc.string({ unit: 'grapheme', maxLength: 40, size: 'max' }));
  const property = fc.property(fc.array(fc.array(value, { maxLength: 2 })), fc.nat(4), (rows, expectedRows) => {
    const builder = new CellsBuilder(expectedRows);
    for (const [row, values] of rows.entries()) {
      for (const each of values) {
        if (each === null) builder.setNull(row);
        else if (typeof each === 'number') builder.setNumber(row, each);
        else builder.setString(row, each);
      }
    }
    const cells = builder.finish(rows.length);
    const copier = new CellsBuilder();
    for (const row of rows.keys()) copier.copy(row, cells, row);
    const copy = copier.finish(rows.length);
    expect(rows.map((_, row) => cellValue(copy, row))).toEqual(rows.map((values) => values.at(-1) ?? null));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('every kind has a text', () => {
  const builder = new CellsBuilder();
  builder.setNumber(0, 1, Kind.Boolean);
  builder.setNumber(1, -1, Kind.Date);
  builder.setString(3, '9007199254740993', Kind.BigInteger);
  const cells = builder.finish(4);
  expect([0, 1, 2, 3].map((row) => cellText(cells, row))).toEqual(['true', '1969-12-31', null, '9007199254740993']);
});
