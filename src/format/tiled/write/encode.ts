// The small codings of an archive, and a tile's bytes. `../decode.ts` and `../geometry.ts` are its mirror.
import { gzipSync } from 'fflate';
import { concatBytes } from '../../../common/bytes.js';
import type { PropertyValue } from '../../read/values.js';
import type { StoredValue } from '../decode.js';
import type { TileKey } from '../metadata.js';

/** The most bytes in the varint of a safe integer. */
const LONGEST_VARINT = 8;

export interface EncodedTile {
  key: TileKey;
  /** The tile, then its columns. */
  bytes: Uint8Array;
  /** Where the columns start. */
  tileLength: number;
}

/** With no date in it, so that it is the same every time. */
export function gzip(bytes: Uint8Array): Uint8Array {
  return gzipSync(bytes, { level: 2, mtime: 0 });
}

export function encodeJson(value: unknown): Uint8Array {
  return new TextEncoder().encode(JSON.stringify(value));
}

export function encodeVarints(numbers: ArrayLike<number>): Uint8Array {
  const bytes = new Uint8Array(LONGEST_VARINT * numbers.length);
  let length = 0;
  for (let i = 0; i < numbers.length; i++) {
    let rest = numbers[i];
    for (; rest >= 128; rest = Math.floor(rest / 128)) bytes[length++] = 128 | (rest & 127);
    bytes[length++] = rest;
  }
  return bytes.subarray(0, length);
}

export function encodeValue(value: PropertyValue): StoredValue {
  return typeof value === 'bigint' || value === Infinity || value === -Infinity ? String(value) : value;
}

/** A column: its values as a line of JSON, in the order in which they are met, then a varint for each row. */
export function encodeColumn<Row>(rows: ArrayLike<Row>, valueIn: (row: Row) => StoredValue): Uint8Array {
  // 0 stands for the next value of the list, 1 for null, and 2 and up for the values that were met before.
  const known = new Map<StoredValue, number>([[null, 1]]);
  const codes = new Uint32Array(rows.length);
  for (let i = 0; i < rows.length; i++) {
    const value = valueIn(rows[i]);
    const code = known.get(value);
    if (code === undefined) known.set(value, known.size + 1);
    else codes[i] = code;
  }
  const line = `${JSON.stringify([...known.keys()].slice(1))}\n`;
  return gzip(concatBytes([new TextEncoder().encode(line), encodeVarints(codes)]));
}

export function encodeTile(
  key: TileKey,
  { numbers, packed, columns }: { numbers: ArrayLike<number>; packed: Uint8Array; columns: Uint8Array[] },
): EncodedTile {
  const head = gzip(concatBytes([encodeVarints(columns.map(({ length }) => length)), encodeVarints(numbers)]));
  const bytes = concatBytes([new Uint8Array(4), head, packed, ...columns]);
  new DataView(bytes.buffer).setUint32(0, head.length, true);
  return { key, bytes, tileLength: 4 + head.length + packed.length };
}

/** What a mesh tile's head holds: the units of its coordinates along its side, then the gaps between its rows. */
export function meshNumbers(units: number, rows: Uint32Array): Uint32Array {
  const numbers = new Uint32Array(rows.length + 1);
  numbers[0] = units;
  for (let i = 0; i < rows.length; i++) numbers[i + 1] = i === 0 ? rows[0] : rows[i] - rows[i - 1];
  return numbers;
}
