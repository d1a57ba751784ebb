import { type CellsBuilder, MILLISECONDS_PER_DAY } from '../../common/cells.js';
import { Kind } from '../../common/properties.js';
import type { FieldType } from './chunk.js';

const FOUR_SPACES = 0x20202020;
const SIGN_BIT = 1n << 63n;
/** 1970-01-01 as a Julian day, and counted from 0001-01-01 as day 1. */
const JULIAN_1970 = 2_440_588;
const ORDINAL_1970 = 719_163;
const FIRST_TIME = Date.parse('0001-01-01T00:00:00Z');
const LAST_TIME = Date.parse('9999-12-31T23:59:59.999Z');

/** Sets a cell of one of the binary types of FoxPro and dBASE 7. Tells whether it made sense, if only as a blank. */
export function setBinary(cells: CellsBuilder, row: number, view: DataView, at: number, type: FieldType): boolean {
  const first = view.getInt32(at, true);
  const last = type === 'integer' || type === 'sortable integer' ? first : view.getInt32(at + 4, true);
  if (first === FOUR_SPACES && last === FOUR_SPACES && type !== 'integer') return true;
  if (type === 'integer') cells.setNumber(row, first);
  else if (type === 'currency') cells.setNumber(row, Number(`${view.getBigInt64(at, true)}e-4`));
  else if (type === 'double') setUnlessNaN(cells, row, view.getFloat64(at, true));
  else if (first === 0 && last === 0) cells.setNull(row);
  else if (type === 'sortable integer') cells.setNumber(row, view.getInt32(at) ^ 0x80000000);
  else if (type === 'sortable double') setUnlessNaN(cells, row, sortableDouble(view, at));
  else return setTimestamp(cells, row, view, at);
  return true;
}

function setUnlessNaN(cells: CellsBuilder, row: number, value: number): void {
  if (!Number.isNaN(value)) cells.setNumber(row, value);
}

/** Big-endian, with the sign bit of a positive number set, and every bit of a negative one flipped. */
function sortableDouble(view: DataView, at: number): number {
  const bits = view.getBigUint64(at);
  return new Float64Array(BigUint64Array.of(bits & SIGN_BIT ? bits ^ SIGN_BIT : ~bits).buffer)[0];
}

/** A Julian day and milliseconds, or in dBASE 7 a big-endian double of milliseconds. It has no time zone. */
function setTimestamp(cells: CellsBuilder, row: number, view: DataView, at: number): boolean {
  const sinceMidnight = view.getUint32(at + 4, true);
  const julian = (view.getInt32(at, true) - JULIAN_1970) * MILLISECONDS_PER_DAY + sinceMidnight;
  const ordinal = Math.abs(view.getFloat64(at)) - ORDINAL_1970 * MILLISECONDS_PER_DAY;
  const time = sinceMidnight <= MILLISECONDS_PER_DAY && isPlausible(julian) ? julian : ordinal;
  if (!isPlausible(time)) return false;
  cells.setString(row, new Date(time).toISOString().replace(/(?:\.000)?Z$/, ''), Kind.Text);
  return true;
}

function isPlausible(time: number): boolean {
  return time >= FIRST_TIME && time <= LAST_TIME;
}
