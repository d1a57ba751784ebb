import { isDigit, isExponentMark, MINUS, PLUS, POINT, skipDigits, ZERO } from '../text/ascii.js';
import { POWERS_OF_TEN, writeDecimal, writeQuotient } from '../text/decimal.js';

/** This many digits fit a 32-bit integer. */
const GROUP = 9;

/**
 * Writes the JSON number at `start` into `target`, and returns where it ends. If there is no number there,
 * it returns `~place`, which is negative, for the place where a digit is missing.
 */
export function parseNumber(bytes: Uint8Array, start: number, target: Float64Array, slot: number): number {
  const negative = bytes[start] === MINUS;
  const first = negative ? start + 1 : start;
  let at = first;
  let byte = bytes[at];
  // Three groups of digits: those before the point, the next nine, and the rest. A sum that overflows is not used.
  let whole = 0;
  let fraction = 0;
  let tail = 0;
  if (byte === ZERO) byte = bytes[++at];
  else for (; isDigit(byte); byte = bytes[++at]) whole = (Math.imul(whole, 10) + byte - ZERO) | 0;
  const wholeDigits = at - first;
  if (wholeDigits === 0) return ~at;

  let places = 0;
  if (byte === POINT) {
    const point = at;
    for (byte = bytes[++at]; isDigit(byte); byte = bytes[++at]) {
      if (at <= point + GROUP) fraction = (Math.imul(fraction, 10) + byte - ZERO) | 0;
      else tail = (Math.imul(tail, 10) + byte - ZERO) | 0;
    }
    places = at - point - 1;
    if (places === 0) return ~at;
  }
  if (isExponentMark(byte)) return parseWithExponent(bytes, start, at, target, slot);

  const scale = POWERS_OF_TEN[places < GROUP ? places : GROUP];
  const head = whole * scale + fraction;
  const fits = wholeDigits <= GROUP && places <= 2 * GROUP && head <= Number.MAX_SAFE_INTEGER;
  if (fits && places <= GROUP) target[slot] = negative ? -head / scale : head / scale;
  else if (fits && writeQuotient(head, tail, places - GROUP, places, target, slot)) target[slot] *= negative ? -1 : 1;
  else writeDecimal(bytes, start, at, target, slot);
  return at;
}

function parseWithExponent(bytes: Uint8Array, start: number, mark: number, target: Float64Array, slot: number): number {
  const digits = bytes[mark + 1] === PLUS || bytes[mark + 1] === MINUS ? mark + 2 : mark + 1;
  const end = skipDigits(bytes, digits, bytes.length);
  if (end === digits) return ~end;
  writeDecimal(bytes, start, end, target, slot);
  return end;
}
