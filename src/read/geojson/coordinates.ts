import type { InputError } from '../../common/errors.js';
import type { PolygonBuilder } from '../../geometry/polygons.js';
import { CLOSE_BRACKET, COMMA, isSpace, MINUS, OPEN_BRACKET, QUOTE, SPACE } from '../text/ascii.js';
import type { Cursor } from './cursor.js';
import { parseNumber } from './number.js';
import { atNumber, readLiteral, readNumber, takeNull } from './values.js';

/** How deep the numbers of each type lie in its `coordinates`. */
export const POLYGON_DEPTH = 3;
export const MULTIPOLYGON_DEPTH = 4;

const NESTING = 'A Polygon is [[[x, y], …]], and a MultiPolygon has one more pair of brackets';

/** Reads the `coordinates` of a Polygon or a MultiPolygon. */
export function readCoordinates(cursor: Cursor, depth: number, out: PolygonBuilder): void {
  if (takeNull(cursor)) return;
  if (cursor.peek() !== OPEN_BRACKET) throw notAnArray(cursor, cursor.at);
  if (depth === POLYGON_DEPTH) {
    for (let more = cursor.openArray(); more; more = cursor.nextItem()) readRing(cursor, out);
    out.endPolygon();
  } else {
    for (let more = cursor.openArray(); more; more = cursor.nextItem()) readCoordinates(cursor, POLYGON_DEPTH, out);
  }
}

/** How many brackets open in a row here. It does not move the cursor. */
export function leadingBrackets(cursor: Cursor): number {
  const start = cursor.at;
  let count = 0;
  for (; cursor.peek() === OPEN_BRACKET; cursor.at++) count++;
  cursor.at = start;
  return count;
}

function readRing(cursor: Cursor, out: PolygonBuilder): void {
  if (cursor.peek() !== OPEN_BRACKET) throw notAnArray(cursor, cursor.at);
  if (!cursor.openArray()) return;
  cursor.at = readPositions(cursor, out);
  cursor.nextItem();
  out.endRing();
}

/** Most of a file passes through this loop, so it keeps its place in a local variable. Returns where it stopped. */
function readPositions(cursor: Cursor, out: PolygonBuilder): number {
  const bytes = cursor.bytes;
  let at = cursor.at;
  let xy = out.xy;
  let slot = 2 * out.vertexCount;
  for (;;) {
    if (bytes[at] !== OPEN_BRACKET) throw notAnArray(cursor, at);
    if (slot + 2 > xy.length) {
      out.reserve(1);
      xy = out.xy;
    }
    const position = at;
    at = parseNumber(bytes, skipSpace(bytes, at + 1), xy, slot);
    if (at < 0) throw notANumber(cursor, ~at);
    at = skipSpace(bytes, at);
    if (bytes[at] !== COMMA) throw cursor.unexpected('"," and then the second number of a position', at);
    at = parseNumber(bytes, skipSpace(bytes, at + 1), xy, slot + 1);
    if (at < 0) throw notANumber(cursor, ~at);
    if (!Number.isFinite(xy[slot]) || !Number.isFinite(xy[slot + 1])) {
      throw cursor.error('a coordinate is too large to be a finite number', position);
    }
    slot += 2;
    out.vertexCount++;
    at = skipSpace(bytes, at);
    if (bytes[at] !== CLOSE_BRACKET) at = skipHeights(cursor, at);
    at = skipSpace(bytes, at + 1);
    if (bytes[at] !== COMMA) return at;
    at = skipSpace(bytes, at + 1);
  }
}

/** The test comes first because merely entering a loop costs more than it, and most files have no spaces here. */
function skipSpace(bytes: Uint8Array, at: number): number {
  return bytes[at] > SPACE ? at : skipSpaceRun(bytes, at);
}

function skipSpaceRun(bytes: Uint8Array, start: number): number {
  let at = start;
  while (isSpace(bytes[at])) at++;
  return at;
}

/** Moves over what follows x and y, to the position's closing bracket. A missing height may be null or NaN. */
function skipHeights(cursor: Cursor, at: number): number {
  for (cursor.at = at; cursor.peek() !== CLOSE_BRACKET; ) {
    if (cursor.peek() !== COMMA) throw cursor.unexpected('"," or "]"');
    cursor.at++;
    if (cursor.peek() === OPEN_BRACKET) throw cursor.unexpected('a number, or a "]" before this');
    if (atNumber(cursor)) readNumber(cursor);
    else readLiteral(cursor);
  }
  return cursor.at;
}

function notAnArray(cursor: Cursor, at: number): InputError {
  cursor.at = at;
  if (atNumber(cursor)) return cursor.error(`the coordinates are not nested deeply enough for their type. ${NESTING}`);
  return cursor.unexpected('an array of coordinates');
}

function notANumber(cursor: Cursor, at: number): InputError {
  const { bytes } = cursor;
  if (bytes[at] === OPEN_BRACKET && bytes[at - 1] !== MINUS) {
    return cursor.error(`the coordinates are nested too deeply for their type. ${NESTING}`, at);
  }
  if (bytes[at] === QUOTE) return cursor.error('a coordinate is text. Write it as a number, without quotes', at);
  return cursor.unexpected('a finite number as a coordinate', at);
}
