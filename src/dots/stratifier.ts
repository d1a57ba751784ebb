import { MAX_BATCH_ROWS } from '../format/metadata.js';
import { below, type Random } from './random.js';

const GOLDEN_SHARE = (Math.sqrt(5) - 1) / 2;

/**
 * Shares the dots of many groups among record batches, so that each batch, and each run of batches, is a fair sample.
 *
 * Picture all the dots in a line, group after group, and cut it into strata of as many dots as there are batches.
 * Each batch takes one dot of each stratum, so it costs the same however many groups there are, and meets them in
 * order. Which dot it takes is the batch's offset plus the stratum's random phase. Offsets jump about by the golden
 * ratio, which spreads even a group of a few dots evenly through the file.
 */
export class Stratifier {
  readonly total: number;
  readonly batchCount: number;
  private readonly offsets: Int32Array;
  /** The batch that has each offset. */
  private readonly byOffset: Int32Array;
  private readonly phases: Int32Array;
  /** The group of each stratum's first dot, then the last group. */
  private readonly firstGroups: Int32Array;
  /** The strata that may hold dots of more than one group. */
  private readonly mixedStrata: Int32Array;

  /** `ends` holds the running total of dots after each group. */
  constructor(
    private readonly ends: Uint32Array,
    random: Random,
  ) {
    this.total = ends.at(-1) ?? 0;
    const batchCount = Math.max(1, Math.ceil(this.total / MAX_BATCH_ROWS));
    const strata = Math.ceil(this.total / batchCount);
    this.batchCount = batchCount;
    this.byOffset = goldenOrder(batchCount);
    this.offsets = new Int32Array(batchCount);
    for (const [offset, batch] of this.byOffset.entries()) this.offsets[batch] = offset;
    const phases = random.fill(new Int32Array(strata));
    const firstGroups = new Int32Array(strata + 1).fill(ends.length - 1);
    const mixedStrata = new Int32Array(strata);
    let mixed = 0;
    for (let stratum = 0, group = 0; stratum < strata; stratum++) {
      phases[stratum] = below(phases[stratum], batchCount);
      while (ends[group] <= stratum * batchCount) group++;
      firstGroups[stratum] = group;
      if (ends[group] < Math.min((stratum + 1) * batchCount, this.total)) mixedStrata[mixed++] = stratum;
    }
    this.phases = phases;
    this.firstGroups = firstGroups;
    this.mixedStrata = mixedStrata.subarray(0, mixed);
  }

  /** Writes the batch of each of `count` dots, from number `first` on, into `batches` from slot `at`. */
  writeBatches(first: number, count: number, batches: Int32Array, at: number): void {
    const { batchCount, byOffset, phases } = this;
    let stratum = Math.floor(first / batchCount);
    let place = first - stratum * batchCount;
    for (let slot = at; slot < at + count; slot++, place++) {
      if (place === batchCount) {
        place = 0;
        stratum++;
      }
      const offset = place - phases[stratum];
      batches[slot] = byOffset[offset < 0 ? offset + batchCount : offset];
    }
  }

  /** The number of a batch's dot, among all the dots in their line. */
  private dotOf(batch: number, stratum: number): number {
    return stratum * this.batchCount + ((this.offsets[batch] + this.phases[stratum]) % this.batchCount);
  }

  /** Writes the group of each of the batch's dots into `groups`, in rising order, and returns how many there are. */
  select(batch: number, groups: Int32Array): number {
    const { ends, phases, firstGroups, mixedStrata, total } = this;
    // Only the last stratum can be short.
    const count = phases.length - Number(this.dotOf(batch, phases.length - 1) >= total);
    groups.set(firstGroups.subarray(0, count));
    for (let i = 0; i < mixedStrata.length; i++) {
      const stratum = mixedStrata[i];
      const dot = this.dotOf(batch, stratum);
      // A binary search with no branch to mispredict: `candidates` halves whichever way the test goes.
      let group = firstGroups[stratum];
      for (let candidates = firstGroups[stratum + 1] - group + 1; candidates > 1; ) {
        const half = candidates >> 1;
        group += half * Number(ends[group + half - 1] <= dot);
        candidates -= half;
      }
      groups[stratum] = group;
    }
    return count;
  }
}

/** An order of the numbers from 0 up to `count`, over which any run of consecutive numbers is spread evenly. */
function goldenOrder(count: number): Int32Array {
  const place = (i: number): number => (i * GOLDEN_SHARE) % 1;
  return Int32Array.from({ length: count }, (_, i) => i).sort((a, b) => place(a) - place(b));
}
