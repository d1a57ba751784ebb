import { isDigit, MINUS, OPEN_BRACE, OPEN_BRACKET, QUOTE } from '../text/ascii.js';
import { utf8Bytes } from '../text/utf8.js';
import type { Cursor } from './cursor.js';
import { parseNumber } from './number.js';

/** JSON's words, and the three that Python writes for numbers that JSON lacks. */
const LITERALS = [null, true, false, NaN, Infinity, -Infinity].map((value) => ({
  value,
  bytes: utf8Bytes(String(value)),
}));
const NON_FINITE = LITERALS.filter(({ value }) => typeof value === 'number');

const LETTER_I = 0x49;
const LETTER_N = 0x6e;

/** Whether a numeral comes next. Call `peek` first. */
export function atNumber({ bytes, at }: Cursor): boolean {
  return isDigit(bytes[at]) || (bytes[at] === MINUS && bytes[at + 1] !== LETTER_I);
}

/** Leaves the value in `cursor.number`. */
export function readNumber(cursor: Cursor): void {
  const end = parseNumber(cursor.bytes, cursor.at, cursor.number, 0);
  if (end < 0) throw cursor.unexpected('a digit', ~end);
  cursor.at = end;
}

/** The last resort for a value: anything else is an error. */
export function readLiteral(cursor: Cursor): null | boolean | number {
  for (const { value, bytes } of LITERALS) if (cursor.take(bytes)) return value;
  const rest = cursor.bytes.subarray(cursor.at);
  const isCutOff = LITERALS.some(({ bytes }) => rest.every((byte, i) => byte === bytes[i]));
  throw cursor.unexpected('a value', isCutOff ? cursor.bytes.length : cursor.at);
}

export function takeNull(cursor: Cursor): boolean {
  return cursor.peek() === LETTER_N && readLiteral(cursor) === null;
}

/** Moves past any value, checking it as it goes. */
export function skipValue(cursor: Cursor): void {
  const byte = cursor.peek();
  if (byte === QUOTE) {
    cursor.skipString();
  } else if (byte === OPEN_BRACKET) {
    for (let more = cursor.openArray(); more; more = cursor.nextItem()) skipValue(cursor);
  } else if (byte === OPEN_BRACE) {
    for (let more = cursor.openObject(); more; more = cursor.nextMember()) {
      cursor.expectKey();
      cursor.skipString();
      cursor.takeColon();
      skipValue(cursor);
    }
  } else if (atNumber(cursor)) {
    readNumber(cursor);
  } else {
    readLiteral(cursor);
  }
}

/** Any value as strict JSON text, the same however it was indented or escaped. Numerals stay as they were written. */
export function readJson(cursor: Cursor): string {
  cursor.peek();
  const start = cursor.at;
  skipValue(cursor);
  const end = cursor.at;
  const text = cursor.text(start, end);
  if (!/[\s\\NI]/.test(text)) return text;

  // The value is known to be sound, so its tokens can be told apart by their first byte.
  let tidy = '';
  let copied = start;
  for (cursor.at = start; cursor.at < end; ) {
    const token = cursor.at;
    const replacement = tidyToken(cursor);
    if (replacement === null) continue;
    tidy += cursor.text(copied, token) + replacement;
    copied = cursor.at;
  }
  return tidy + cursor.text(copied, end);
}

/** Moves past one token or byte, and gives what should replace it, if anything should. */
function tidyToken(cursor: Cursor): string | null {
  const { bytes, at } = cursor;
  if (cursor.peek() !== bytes[at]) return '';
  if (bytes[at] === QUOTE) {
    cursor.skipString();
    return cursor.escaped ? JSON.stringify(cursor.stringFrom(at)) : null;
  }
  if (NON_FINITE.some((literal) => cursor.take(literal.bytes))) {
    cursor.notices.add('NaN or Infinity inside an object or array was read as null');
    return 'null';
  }
  cursor.at++;
  return null;
}
