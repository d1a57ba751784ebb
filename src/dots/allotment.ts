import type { Spool } from '../common/bytes.js';
import { InputError, type Notify } from '../common/errors.js';
import { counted, formatNumber, quote, quoteList } from '../common/text.js';
import { SpooledArray } from '../format/write/spooled-array.js';
import { type Allocate, plainMemory } from '../geometry/arrays.js';

/** Under 2^32, which is all the rows that some Arrow readers can number. Such a file is already 36 GB. */
const MAX_DOTS = 4_000_000_000;
const PENDING_GROUPS = 1 << 12;

/** A group is the dots of one category in one feature. Groups are in the features' order, and none is empty. */
export interface Groups {
  /** The running total of dots after each. */
  ends: Uint32Array;
  features: Uint32Array;
  categories: Uint32Array;
}

/** Turns amounts into whole dots. What rounding leaves over goes on to the same category of the next feature. */
export class Allotment {
  total = 0;
  /**
   * What each category is owed, or has overdrawn, in the amounts' own units: at most half a dot's worth. Whole amounts
   * and a whole `perDot` keep it exact, and as it never grows, neither does the rounding error of fractions.
   */
  private readonly carried: Float64Array;
  private readonly hasDots: Uint8Array;
  private readonly withoutArea = { amount: 0, features: 0, firstRow: 0 };
  private readonly groups: { spooled: SpooledArray<Uint32Array>; pending: Uint32Array }[];
  private pendingCount = 0;

  constructor(
    private readonly fields: readonly string[],
    private readonly perDot: number,
    spool: Spool,
  ) {
    this.carried = new Float64Array(fields.length);
    this.hasDots = new Uint8Array(fields.length);
    this.groups = Array.from({ length: 3 }, () => ({
      spooled: new SpooledArray<Uint32Array>(spool, Uint32Array),
      pending: new Uint32Array(PENDING_GROUPS),
    }));
  }

  /** Takes the amounts of feature `row`, one for each category from slot `at`. Returns whether it gets any dots. */
  allot(row: number, amounts: Float64Array, at: number): boolean {
    const { carried, perDot, total: before } = this;
    for (let category = 0; category < carried.length; category++) {
      const amount = amounts[at + category];
      if (amount === 0) continue;
      let dots = Math.floor(amount / perDot);
      carried[category] += amount - dots * perDot;
      if (2 * carried[category] >= perDot) {
        carried[category] -= perDot;
        dots++;
      }
      this.total += dots;
      if (this.total > MAX_DOTS) throw this.tooMany(row, category, amount);
      if (dots > 0) this.addGroup(row, category);
    }
    return this.total > before;
  }

  /** The same for a feature with no area. Its amounts are not carried, which would put its people somewhere else. */
  leaveOut(row: number, amounts: Float64Array, at: number): void {
    const amount = amounts.subarray(at, at + this.fields.length).reduce((sum, value) => sum + value, 0);
    if (amount === 0) return;
    if (this.withoutArea.features++ === 0) this.withoutArea.firstRow = row;
    this.withoutArea.amount += amount;
  }

  /** The groups go in memory from `allocate`. */
  finish(notify: Notify, allocate: Allocate = plainMemory): Groups {
    const { perDot } = this;
    const { amount, features, firstRow } = this.withoutArea;
    if (features > 0) {
      const dots = Math.round(amount / perDot);
      const worth = dots === amount ? '' : ` (counts of ${formatNumber(Number(amount.toFixed(2)))})`;
      notify(
        `left out ${counted(dots, 'dot')}${worth} of ${counted(features, 'feature')} ` +
          `with no area to land in (first: feature ${formatNumber(firstRow + 1)})`,
      );
    }
    const withoutDots = this.fields.filter((_, category) => !this.hasDots[category] && this.carried[category] > 0);
    if (withoutDots.length > 0) {
      notify(
        `made no dots for ${quoteList(withoutDots)}, whose total is under half a dot. A lower --per-dot would make some`,
      );
    }
    this.flush();
    const [ends, rows, categories] = this.groups.map(({ spooled }) =>
      spooled.readInto(new Uint32Array(allocate(4 * spooled.length)), 0),
    );
    return { ends, features: rows, categories };
  }

  private addGroup(row: number, category: number): void {
    const { groups, pendingCount } = this;
    groups[0].pending[pendingCount] = this.total;
    groups[1].pending[pendingCount] = row;
    groups[2].pending[pendingCount] = category;
    this.hasDots[category] = 1;
    if (++this.pendingCount === PENDING_GROUPS) this.flush();
  }

  private flush(): void {
    for (const { spooled, pending } of this.groups) spooled.append(pending.subarray(0, this.pendingCount));
    this.pendingCount = 0;
  }

  private tooMany(row: number, category: number, amount: number): InputError {
    return new InputError(
      `${quote(this.fields[category])} is ${formatNumber(amount)} here, which takes the dots past the limit of ` +
        `${formatNumber(MAX_DOTS)}. Check that it is a count, or raise --per-dot from ${formatNumber(this.perDot)}`,
      { row },
    );
  }
}
