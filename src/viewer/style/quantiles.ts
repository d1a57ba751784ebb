/** Above this many values, the quantiles come from an even sample. */
const SAMPLE_SIZE = 200_000;

/** Each of `values`, as many times as its count says, in rising order; or an even sample of all that. */
export function sortedSample(values: readonly number[], counts: readonly number[]): Float64Array {
  const total = counts.reduce((sum, count) => sum + count, 0);
  const sample = new Float64Array(Math.min(total, SAMPLE_SIZE));
  for (let i = 0, seen = 0, slot = 0; i < values.length; i++) {
    seen += counts[i];
    while (slot * total < seen * sample.length) sample[slot++] = values[i];
  }
  return sample.sort();
}

/**
 * Round numbers that cut `sorted` into at most `classes` classes of about equal size, none of them empty.
 * A value that fills several classes' worth, as 0 often does, takes one, and the rest share the others.
 */
export function quantileBreaks(sorted: Float64Array, classes: number): number[] {
  const breaks: number[] = [];
  for (let start = 0, left = classes; left > 1; left--) {
    const share = Math.floor((sorted.length - start) / left);
    const nextValue = countWhile(sorted, (value) => value <= sorted[start]);
    const cut = Math.max(start + share, nextValue);
    if (cut >= sorted.length) break;
    const slack = Math.floor(share / 8);
    const low = sorted[Math.max(cut - slack, nextValue) - 1];
    const limit = roundest(sorted[cut], low, sorted[Math.min(cut + slack, sorted.length - 1)]);
    breaks.push(limit);
    start = countWhile(sorted, (value) => value < limit);
  }
  return breaks;
}

/** How many of `sorted` pass a test that holds for low values only. */
export function countWhile(sorted: ArrayLike<number>, test: (value: number) => boolean): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(sorted[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** `value` with as few digits as keep it above `low` and at most `high`. */
function roundest(value: number, low: number, high: number): number {
  for (let digits = 1; digits < 17; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (rounded > low && rounded <= high) return rounded;
  }
  return value;
}
