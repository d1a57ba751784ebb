import { type CellsBuilder, MILLISECONDS_PER_DAY } from '../../common/cells.js';
import { Kind } from '../../common/properties.js';
import { byteText } from '../blocks.js';
import { COMMA, digitsValue, isExponentMark, MINUS, PLUS, POINT, STAR, skipDigits } from '../text/ascii.js';
import { writeDecimal } from '../text/decimal.js';

// Cells that dBASE writes in ASCII. Each function gets one without its padding, and tells whether it held a value.

/** `scratch` has one slot. */
export function setNumeral(
  cells: CellsBuilder,
  row: number,
  bytes: Uint8Array,
  start: number,
  end: number,
  decimals: number,
  scratch: Float64Array,
): boolean {
  const first = skipSign(bytes, start);
  const wholeEnd = skipDigits(bytes, first, end);
  const hasPoint = wholeEnd < end && (bytes[wholeEnd] === POINT || bytes[wholeEnd] === COMMA);
  let at = hasPoint ? skipDigits(bytes, wholeEnd + 1, end) : wholeEnd;
  if (at - first === (hasPoint ? 1 : 0)) return false;
  // In a field of whole numbers, "1,234" could as well be a thousand as one.
  if (decimals === 0 && at - wholeEnd === 4 && bytes[wholeEnd] === COMMA) return false;
  if (at < end && isExponentMark(bytes[at])) {
    const digits = skipSign(bytes, at + 1);
    at = skipDigits(bytes, digits, end);
    if (at === digits) return false;
  }
  if (at !== end) return false;

  writeDecimal(bytes, start, end, scratch, 0);
  if (wholeEnd === end && Math.abs(scratch[0]) > Number.MAX_SAFE_INTEGER) {
    cells.setString(row, String(BigInt(byteText(bytes.subarray(start, end)))), Kind.BigInteger);
  } else {
    cells.setNumber(row, scratch[0]);
  }
  return true;
}

/** YYYYMMDD, or the same with a mark such as "-" between the parts. */
export function setDate(cells: CellsBuilder, row: number, bytes: Uint8Array, start: number, end: number): boolean {
  if (end - start !== 8 && end - start !== 10) return false;
  const mark = (end - start - 8) / 2;
  const year = digitsAt(bytes, start, 4);
  const month = digitsAt(bytes, start + 4 + mark, 2);
  const day = digitsAt(bytes, end - 2, 2);
  if (!(year >= 1 && month >= 1 && month <= 12 && day >= 1)) return false;
  const days = daysSince1970(year, month, day);
  if (days >= daysSince1970(year, month + 1, 1)) return false;
  cells.setNumber(row, days, Kind.Date);
  return true;
}

export function setLogical(cells: CellsBuilder, row: number, byte: number): boolean {
  const index = 'TtYy1FfNn0'.indexOf(String.fromCharCode(byte));
  if (index >= 0) cells.setNumber(row, index < 5 ? 1 : 0, Kind.Boolean);
  return index >= 0;
}

/** Whether this is one of the ways in which programs write "no value". */
export function isPlaceholder(bytes: Uint8Array, start: number, end: number): boolean {
  return bytes[start] === STAR || /^(?:[-0./? ]+|-?nan|null|none|na)$/i.test(byteText(bytes.subarray(start, end)));
}

function skipSign(bytes: Uint8Array, at: number): number {
  return bytes[at] === MINUS || bytes[at] === PLUS ? at + 1 : at;
}

/** -1 unless all are digits. */
function digitsAt(bytes: Uint8Array, start: number, count: number): number {
  const end = start + count;
  return skipDigits(bytes, start, end) === end ? digitsValue(bytes, start, end) : -1;
}

/** The calendar repeats every 400 years. Going ahead by that keeps `Date.UTC` from taking the year 24 for 1924. */
function daysSince1970(year: number, month: number, day: number): number {
  return Date.UTC(year + 400, month - 1, day) / MILLISECONDS_PER_DAY - 146_097;
}
