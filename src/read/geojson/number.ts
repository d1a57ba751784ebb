import { isDigit, isExponentMark, MINUS, PLUS, POINT, skipDigits, ZERO } from '../text/ascii.js';
import { POWERS_OF_TEN, writeDecimal } from '../text/decimal.js';

/** This many digits fit a 32-bit integer. */
const INTEGER_DIGITS = 9;
/** This many fit a double. */
const EXACT_DIGITS = 15;

/**
 * Writes the JSON number at `start` into `target`, and returns where it ends. If there is no number there,
 * it returns `~place`, which is negative, for the place where a digit is missing.
 */
export function parseNumber(bytes: Uint8Array, start: number, target: Float64Array, slot: number): number {
  const negative = bytes[start] === MINUS;
  const first = negative ? start + 1 : start;
  let at = first;
  let byte = bytes[at];
  // Sums that overflow are not used.
  let whole = 0;
  let fraction = 0;
  if (byte === ZERO) byte = bytes[++at];
  else for (; isDigit(byte); byte = bytes[++at]) whole = (Math.imul(whole, 10) + byte - ZERO) | 0;
  const wholeDigits = at - first;
  if (wholeDigits === 0) return ~at;

  let fractionDigits = 0;
  if (byte === POINT) {
    const point = at;
    for (byte = bytes[++at]; isDigit(byte); byte = bytes[++at]) fraction = (Math.imul(fraction, 10) + byte - ZERO) | 0;
    fractionDigits = at - point - 1;
    if (fractionDigits === 0) return ~at;
  }

  if (isExponentMark(byte)) {
    const digits = bytes[at + 1] === PLUS || bytes[at + 1] === MINUS ? at + 2 : at + 1;
    at = skipDigits(bytes, digits, bytes.length);
    if (at === digits) return ~at;
  } else if (
    wholeDigits <= INTEGER_DIGITS &&
    fractionDigits <= INTEGER_DIGITS &&
    wholeDigits + fractionDigits <= EXACT_DIGITS
  ) {
    const scale = POWERS_OF_TEN[fractionDigits];
    const value = (whole * scale + fraction) / scale;
    target[slot] = negative ? -value : value;
    return at;
  }
  writeDecimal(bytes, start, at, target, slot);
  return at;
}
