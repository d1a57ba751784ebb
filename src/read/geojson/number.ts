import { digitsValue, isDigit, isExponentMark, MINUS, PLUS, POINT, skipDigits, ZERO } from '../text/ascii.js';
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
  const negative = bytes[start] === MINUS;
  const first = negative ? start + 1 : start;
  let at = first;
  let byte = bytes[at];
  // A sum that overflows is not used.
  let whole = 0;
  let fraction = 0;
  if (byte === ZERO) byte = bytes[++at];
  else for (; isDigit(byte); byte = bytes[++at]) whole = (Math.imul(whole, 10) + byte - ZERO) | 0;
  const wholeDigits = at - first;
  if (wholeDigits === 0) return ~at;

  let places = 0;
  if (byte === POINT) {
    const point = at;
    for (byte = bytes[++at]; isDigit(byte); byte = bytes[++at]) fraction = (Math.imul(fraction, 10) + byte - ZERO) | 0;
    places = at - point - 1;
    if (places === 0) return ~at;
  }
  if (isExponentMark(byte)) return parseWithExponent(bytes, start, at, target, slot);

  if (wholeDigits > GROUP || places > GROUP || wholeDigits + places > EXACT_DIGITS) {
    writeLong(bytes, start, at, places, target, slot);
  } else {
    const scale = POWERS_OF_TEN[places];
    const value = (whole * scale + fraction) / scale;
    target[slot] = negative ? -value : value;
  }
  return at;
}

/** Takes the numeral as two whole numbers: the last nine digits, and all before them. */
function writeLong(
  bytes: Uint8Array,
  start: number,
  end: number,
  places: number,
  target: Float64Array,
  slot: number,
): void {
  const first = bytes[start] === MINUS ? start + 1 : start;
  const point = end - places - 1;
  const tailStart = end - GROUP;
  const headPlaces = places - GROUP;
  if (headPlaces >= 0 && headPlaces <= GROUP && point - first <= GROUP && point - first + headPlaces <= EXACT_DIGITS) {
    const head =
      digitsValue(bytes, first, point) * POWERS_OF_TEN[headPlaces] + digitsValue(bytes, point + 1, tailStart);
    if (writeQuotient(head, digitsValue(bytes, tailStart, end), GROUP, places, target, slot)) {
      if (first > start) target[slot] = -target[slot];
      return;
    }
  }
  writeDecimal(bytes, start, end, target, slot);
}

function parseWithExponent(bytes: Uint8Array, start: number, mark: number, target: Float64Array, slot: number): number {
  const digits = bytes[mark + 1] === PLUS || bytes[mark + 1] === MINUS ? mark + 2 : mark + 1;
  const end = skipDigits(bytes, digits, bytes.length);
  if (end === digits) return ~end;
  writeDecimal(bytes, start, end, target, slot);
  return end;
}
