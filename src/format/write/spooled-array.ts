import { bytesOf, type Spool } from '../../common/bytes.js';
import { atLeast } from '../../geometry/arrays.js';

type NumberArray = Float64Array | Float32Array | Uint32Array | Int32Array | Uint8Array;

/** A typed array of any length that grows at its end, and keeps its values in a spool that others may share. */
export class SpooledArray<T extends NumberArray> {
  length = 0;
  // The runs that were appended: their first index, the index after their last, and where they are in the spool.
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private readonly offsets: number[] = [];
  private lent?: T;

  constructor(
    private readonly spool: Spool,
    private readonly ArrayType: new (length: number) => T,
  ) {}

  /** Adds `values` at index `at`. Slots that this skips take no room, and read as zeros. */
  append(values: T, at = this.length): void {
    if (values.length === 0) return;
    this.length = at + values.length;
    this.starts.push(at);
    this.ends.push(this.length);
    this.offsets.push(this.spool.size);
    this.spool.append(bytesOf(values));
  }

  read(start = 0, end = this.length): T {
    return this.readInto(new this.ArrayType(end - start), start);
  }

  /** As `read`, but the next call overwrites the result, which spares touching new memory. */
  borrow(start: number, end: number): T {
    this.lent = atLeast(this.lent ?? new this.ArrayType(0), end - start);
    return this.readInto(this.lent.subarray(0, end - start).fill(0) as T, start);
  }

  /** Fills `target` from index `start`, but for skipped slots, which it leaves as they are. */
  readInto(target: T, start: number): T {
    const { starts, ends, offsets } = this;
    const end = start + target.length;
    for (let run = firstAbove(ends, start); run < starts.length && starts[run] < end; run++) {
      const from = Math.max(start, starts[run]);
      const piece = target.subarray(from - start, Math.min(end, ends[run]) - start);
      this.spool.readInto(bytesOf(piece), offsets[run] + (from - starts[run]) * target.BYTES_PER_ELEMENT);
    }
    return target;
  }
}

/** The index of the first of some rising values that is greater than `limit`. */
function firstAbove(values: number[], limit: number): number {
  let low = 0;
  for (let high = values.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (values[middle] > limit) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The size of each item, from an array of starts. */
function sizesOf(starts: Uint32Array, count: number): Uint32Array {
  const sizes = new Uint32Array(count);
  for (let i = 0; i < count; i++) sizes[i] = starts[i + 1] - starts[i];
  return sizes;
}

/** From items' sizes, the start of each in a range and the end of the last, counted from the first. */
export function startsOf(sizes: SpooledArray<Uint32Array>, start = 0, end = sizes.length): Uint32Array {
  const starts = new Uint32Array(end - start + 1);
  sizes.readInto(starts.subarray(1), start);
  for (let i = 1; i < starts.length; i++) starts[i] += starts[i - 1];
  return starts;
}

/** A list for each row, such as its text or its vertices. */
export class SpooledLists<T extends NumberArray> {
  /** All the lists, end to end. */
  readonly items: SpooledArray<T>;
  slotCount = 0;
  private readonly sizes: SpooledArray<Uint32Array>;
  // The runs that were appended: their first row, the row after their last, and their first slot.
  private readonly runStarts: number[] = [];
  private readonly runEnds: number[] = [];
  private readonly runSlots: number[] = [];

  /** `stride` is the number of array slots in one item of a list. */
  constructor(
    spool: Spool,
    ArrayType: new (length: number) => T,
    private readonly stride = 1,
  ) {
    this.items = new SpooledArray(spool, ArrayType);
    this.sizes = new SpooledArray<Uint32Array>(spool, Uint32Array);
  }

  /** Whether no row was ever added. */
  get isEmpty(): boolean {
    return this.sizes.length === 0;
  }

  /**
   * Adds the lists that `starts` marks in `items`, from row `at`. Rows that this skips have empty lists.
   * With no `items`, only the lists' sizes are kept.
   */
  append(items: T | null, starts: Uint32Array, at = this.sizes.length): void {
    const rows = starts.length - 1;
    this.runStarts.push(at);
    this.runEnds.push(at + rows);
    this.runSlots.push(this.slotCount);
    this.sizes.append(sizesOf(starts, rows), at);
    if (items)
      this.items.append(items.subarray(starts[0] * this.stride, starts[rows] * this.stride) as T, this.slotCount);
    this.slotCount += (starts[rows] - starts[0]) * this.stride;
  }

  /** A fresh copy of these rows' lists, and where each starts in it. */
  read(start: number, end: number): { items: T; starts: Uint32Array } {
    const starts = this.starts(start, end);
    const first = this.firstSlot(start);
    return { items: this.items.read(first, first + starts[end - start] * this.stride), starts };
  }

  /** Where the lists of these rows start, counted from the first of them. */
  starts(start: number, end: number): Uint32Array {
    return startsOf(this.sizes, start, end);
  }

  /** The index in `items` at which the list of `row` starts. */
  firstSlot(row: number): number {
    const run = firstAbove(this.runEnds, row);
    if (run === this.runEnds.length) return this.slotCount;
    const from = Math.min(row, this.runStarts[run]);
    return this.runSlots[run] + this.starts(from, row)[row - from] * this.stride;
  }

  /** The end of the longest run of rows from `start` to at most `end` with at most `limit` items, or with one row. */
  endWithin(start: number, end: number, limit: number): number {
    if (this.slotCount <= limit * this.stride) return end;
    const sizes = this.sizes.borrow(start, end);
    for (let i = 0, items = 0; i < sizes.length; i++) {
      items += sizes[i];
      if (items > limit) return start + Math.max(i, 1);
    }
    return end;
  }
}
