/** The exponent of the smallest positive double. */
export const LEAST_EXPONENT = -1074;

/** `2 ** exponent` is a call to a slow, general routine. */
const POWERS_OF_TWO = new Float64Array(1024 - LEAST_EXPONENT);
for (let i = 0, power = Number.MIN_VALUE; i < POWERS_OF_TWO.length; i++, power *= 2) POWERS_OF_TWO[i] = power;

export function powerOfTwo(exponent: number): number {
  return POWERS_OF_TWO[exponent - LEAST_EXPONENT];
}

/** Doubles as exact integers on one scale: `values[i]` equals `integers[i] × 2^exponent`. */
export function toIntegers(values: readonly number[]): { integers: bigint[]; exponent: number } {
  const exponents = values.map(lastBitExponent);
  const exponent = Math.min(...exponents);
  const integers = values.map(
    (value, i) => BigInt(value / powerOfTwo(exponents[i])) << BigInt(exponents[i] - exponent),
  );
  return { integers, exponent };
}

/** An exponent at or below that of the value's last bit. The margin covers the rounding of `log2`. */
function lastBitExponent(value: number): number {
  return value === 0 ? 0 : Math.max(Math.floor(Math.log2(Math.abs(value))) - 54, LEAST_EXPONENT);
}
