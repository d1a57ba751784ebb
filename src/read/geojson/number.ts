import { isDigit, isExponentMark, MINUS, PLUS, POINT, skipDigits, ZERO } from '../text/ascii.js';
import { POWERS_OF_TEN, writeDecimal, writeQuotient } from '../text/decimal.js';

/** This many digits fit a 32-bit integer. */
const GROUP = 9;
/** This many fit a double. */
const EXACT_DIGITS = 15;

/**
 * Writes the JSON number at `start` into `target`, and returns where it ends. If there is no number there,
 * it returns `~place`, which is negative, for the place where a digit is missing.
 */
export function parseNumber(bytes: Uint8Array, start: number, target: Float64Array, slot: number): number {
  // Arithmetic in place of a branch, which the compiler would leave out until it met the first negative number.
  const first = start + +(bytes[start] === MINUS);
  const sign = 1 - 2 * (first - start);
  let at = first;
  let byte = bytes[at];
  // A sum that overflows is not used.
  let whole = 0;
  let fraction = 0;
  if (byte === ZERO) byte = bytes[++at];
  else for (; isDigit(byte); byte = bytes[++at]) whole = (Math.imul(whole, 10) + byte - ZERO) | 0;
  const wholeDigits = at - first;
  if (wholeDigits === 0) return ~at;

  // The first places make one exact double with the whole part. Any others are the tail.
  let places = 0;
  let tail = 0;
  let tailDigits = 0;
  if (byte === POINT) {
    const point = at;
    const last = point + Math.min(GROUP, EXACT_DIGITS - wholeDigits);
    for (byte = bytes[++at]; isDigit(byte) && at <= last; byte = bytes[++at]) {
      fraction = (Math.imul(fraction, 10) + byte - ZERO) | 0;
    }
    places = at - point - 1;
    for (; isDigit(byte); byte = bytes[++at], tailDigits++) tail = (Math.imul(tail, 10) + byte - ZERO) | 0;
    if (at === point + 1) return ~at;
  }
  if (isExponentMark(byte)) return parseWithExponent(bytes, start, at, target, slot);

  const head = whole * POWERS_OF_TEN[places] + fraction;
  const fits = wholeDigits <= GROUP && tailDigits <= GROUP;
  if (fits && tailDigits === 0) {
    target[slot] = (sign * head) / POWERS_OF_TEN[places];
  } else if (fits && writeQuotient(head, tail, tailDigits, places + tailDigits, target, slot)) {
    target[slot] *= sign;
  } else {
    writeDecimal(bytes, start, at, target, slot);
  }
  return at;
}

function parseWithExponent(bytes: Uint8Array, start: number, mark: number, target: Float64Array, slot: number): number {
  const digits = bytes[mark + 1] === PLUS || bytes[mark + 1] === MINUS ? mark + 2 : mark + 1;
  const end = skipDigits(bytes, digits, bytes.length);
  if (end === digits) return ~end;
  writeDecimal(bytes, start, end, target, slot);
  return end;
}
