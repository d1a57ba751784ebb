import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseNumber } from '../../src/read/geojson/number.js';
import { seeded } from '../support/rings.js';

const slot = new Float64Array(1);
const parse = (text) => (parseNumber(Buffer.from(`${text},`), 0, slot, 0) === text.length ? slot[0] : 'refused');
const misread = (texts) => texts.filter((text) => !Object.is(parse(text), JSON.parse(text)));

test('numbers at the edges of the format are what JSON.parse gives', () => {
  const texts = `0 -0 -0.0 0e999 1E+2 1e-0 1e22 1e23 1e999 -1e999 1e-999 5e-324 2.4703282292062327e-324 2.4703282292062328e-324
    1.7976931348623157e308 1.7976931348623159e308 9007199254740991 9007199254740993 9007199254740995 2147483648.5 0.4294967297
    999999999.999999 999999999.999999999 0.000000000000000000000000000001 123456789012345678901234567890.5 8.5e00000000000000001
    1e99999999999999999999 0.${'0'.repeat(400)}1e401 1${'0'.repeat(400)}e-400`;
  expect(misread(texts.split(/\s+/))).toEqual([]);
});

test('coordinates are exact with any number of digits', () => {
  const random = seeded(1);
  const texts = Array.from({ length: 60_000 }, (_, i) =>
    ((random() + random() / 2 ** 32 - 0.5) * 10 ** ((i % 17) - 4)).toPrecision(1 + (i % 29)),
  );
  expect(misread(texts)).toEqual([]);
});

test('numerals at and beside the halfway point between two doubles round as JSON.parse rounds them', () => {
  const random = seeded(2);
  const texts = Array.from({ length: 10_000 }, (_, i) => {
    const odd = 2n ** 53n + 2n * BigInt(Math.floor(random() * 2 ** 26) * 2 ** 26 + Math.floor(random() * 2 ** 26)) + 1n;
    const places = 1 + (i % 67);
    const digits = String(odd * 5n ** BigInt(places));
    const kept = Math.min(digits.length, 17 + (i % 12));
    const exponent = digits.length - kept - places;
    return [-1n, 0n, 1n].flatMap((nudge) => {
      const near = String(BigInt(digits.slice(0, kept)) + nudge);
      const padded = near.padStart(1 - exponent, '0');
      return [`${near}e${exponent}`, `${padded.slice(0, exponent)}.${padded.slice(exponent)}`];
    });
  });
  expect(misread(texts.flat())).toEqual([]);
});

test('it takes just the numerals that JSON does', () => {
  const numeral = fc.string({ unit: fc.constantFrom(...'0019-+.eE'), minLength: 1, maxLength: 7 });
  const oracle = (text) => {
    try {
      return JSON.parse(text);
    } catch {
      return 'refused';
    }
  };
  fc.assert(
    fc.property(numeral, (text) => Object.is(parse(text), oracle(text))),
    { seed: 3, numRuns: 20_000 },
  );
});
