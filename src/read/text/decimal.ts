import { isDigit, isExponentMark, MINUS, PLUS, ZERO } from './ascii.js';
import { utf8Text } from './utf8.js';

/** The powers of ten that a double holds exactly. */
export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Below this, one more digit still gives a whole number under 2^53. */
const ROOM_FOR_A_DIGIT = 9e14;
const MAX_TAIL_DIGITS = 9;
/** Splits a double into two halves whose products are exact (Veltkamp). */
const SPLITTER = 2 ** 27 + 1;
/** Bounds the relative error of the two-double quotient, with the digits past the 24th left out. */
const DOUBT = 2 ** -70;

/**
 * Writes the double nearest to a decimal numeral, as `Number` would. The caller has checked the numeral: a sign,
 * digits with at most one point or comma among them, and an exponent. Nothing is returned, since a double that
 * leaves a function is put on the heap.
 */
export function writeDecimal(bytes: Uint8Array, start: number, end: number, target: Float64Array, slot: number): void {
  // The value is (head * 10^tailDigits + tail) * 10^exponent, but for any digits after the tail.
  let head = 0;
  let tail = 0;
  let tailDigits = 0;
  let exponent = 0;
  let inFraction = 0;
  const negative = bytes[start] === MINUS;
  for (let at = negative || bytes[start] === PLUS ? start + 1 : start; at < end; at++) {
    const byte = bytes[at];
    if (isDigit(byte)) {
      if (head < ROOM_FOR_A_DIGIT) {
        head = head * 10 + (byte - ZERO);
      } else if (tailDigits < MAX_TAIL_DIGITS) {
        tail = tail * 10 + (byte - ZERO);
        tailDigits++;
      } else {
        exponent++;
      }
      exponent -= inFraction;
    } else if (isExponentMark(byte)) {
      exponent += Number(utf8Text(bytes, at + 1, end));
      break;
    } else {
      inFraction = 1;
    }
  }

  const isInRange = Math.abs(exponent) < POWERS_OF_TEN.length;
  if (isInRange && tailDigits === 0) {
    // One operation on two exact doubles rounds correctly.
    target[slot] = exponent < 0 ? head / POWERS_OF_TEN[-exponent] : head * POWERS_OF_TEN[exponent];
  } else if (!(isInRange && exponent <= 0 && writeQuotient(head, tail, tailDigits, -exponent, target, slot))) {
    target[slot] = Math.abs(Number(utf8Text(bytes, start, end).replace(',', '.')));
  }
  if (negative) target[slot] = -target[slot];
}

/**
 * Writes the double nearest to `(head * 10^tailDigits + tail) / 10^places`, working in twice a double's precision.
 * Returns false in the rare case that lies too near halfway between two doubles to tell.
 */
export function writeQuotient(
  head: number,
  tail: number,
  tailDigits: number,
  places: number,
  target: Float64Array,
  slot: number,
): boolean {
  const shift = POWERS_OF_TEN[tailDigits];
  const divisor = POWERS_OF_TEN[places];
  // The digits are exactly `high + low`, and their quotient is very nearly `quotient + correction`.
  const shifted = head * shift;
  const high = shifted + tail;
  const low = shifted - high + tail + productError(head, shift, shifted);
  const quotient = high / divisor;
  const product = quotient * divisor;
  const correction = (high - product - productError(quotient, divisor, product) + low) / divisor;
  const doubt = quotient * DOUBT;
  target[slot] = quotient + (correction - doubt);
  return target[slot] === quotient + (correction + doubt);
}

/** What rounding took from `product = a * b`, exactly (Dekker). */
function productError(a: number, b: number, product: number): number {
  const aHigh = a * SPLITTER - (a * SPLITTER - a);
  const bHigh = b * SPLITTER - (b * SPLITTER - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}
