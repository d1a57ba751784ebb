import { grown } from '../../../geometry/arrays.js';
import {
  bitLength,
  FREQUENCY_BITS,
  frequenciesOf,
  LEAST_STATE,
  MOST_DETAIL,
  MOST_RAW_BITS,
  MOST_TOKENS,
  rawBitsOf,
  tokenOf,
  zigzag,
} from '../entropy.js';
import { chooseTables, type Table } from './tables.js';

/** The most that one number adds: a word for each of three runs of raw bits, and one for its token. */
const MOST_WORDS = 4;

/** Gathers a block's numbers. They are coded at the end, when their odds are known, and backwards, as rANS must be. */
export class NumberWriter {
  private count = 0;
  /** Each number's context, or for raw bits, minus their count. */
  private contexts: Int16Array;
  private values: Int32Array;

  /** It starts in the memory of `room`, of which each number takes a slot and a half. */
  constructor(
    private readonly contextCount: number,
    room: Int32Array,
  ) {
    this.values = room.subarray(0, Math.floor((2 * room.length) / 3));
    this.contexts = new Int16Array(room.buffer, room.byteOffset + this.values.byteLength, this.values.length);
  }

  /** Takes a number from 0 to 2^31 - 1, and returns its place, for `replace`. */
  write(context: number, value: number): number {
    if (this.count === this.values.length) {
      this.contexts = grown(this.contexts, this.count + 1);
      this.values = grown(this.values, this.count + 1);
    }
    this.contexts[this.count] = context;
    this.values[this.count] = value;
    return this.count++;
  }

  replace(place: number, value: number): void {
    this.values[place] = value;
  }

  /** The lowest `count` bits of `value`, up to 30. */
  bits(count: number, value: number): void {
    if (count > 0) this.write(-count, value);
  }

  finish(): Uint8Array {
    const tables = chooseTables(this.histograms());
    const header = new NumberWriter(0, new Int32Array(1024));
    header.writeTables(tables);
    const encoder = new Encoder(tables, this.contextCount);
    for (const { contexts, values, count } of [this, header]) encoder.putAll(contexts, values, count);
    return encoder.finish();
  }

  private histograms(): number[][] {
    const counts = new Uint32Array(this.contextCount * MOST_TOKENS);
    const ends = new Uint32Array(this.contextCount);
    this.countTokens(counts, ends);
    return Array.from(ends, (end, context) => [...counts.subarray(context * MOST_TOKENS, context * MOST_TOKENS + end)]);
  }

  /** `ends` gets, for each context, one more than its greatest token. */
  private countTokens(counts: Uint32Array, ends: Uint32Array): void {
    const { contexts, values, count } = this;
    for (let i = 0; i < count; i++) {
      const context = contexts[i];
      if (context < 0) continue;
      const token = tokenOf(values[i], MOST_DETAIL);
      if (counts[context * MOST_TOKENS + token]++ === 0) ends[context] = Math.max(ends[context], token + 1);
    }
  }

  private writeTables(tables: Table[]): void {
    this.gamma(tables.length - 1);
    for (const { contextCount, detail, weights } of tables) {
      this.gamma(contextCount - 1);
      this.bits(2, detail);
      this.gamma(weights.length - 1);
      for (const [token, weight] of weights.entries()) this.gamma(zigzag(weight - (weights[token - 2] ?? 0)));
    }
  }

  private gamma(value: number): void {
    const count = bitLength(value + 1) - 1;
    for (let zeros = 0; zeros < count; zeros++) this.bits(1, 0);
    this.bits(1, 1);
    this.bits(count, value + 1);
  }
}

/** Takes numbers in the opposite order to that in which they will be read. */
class Encoder {
  private state = LEAST_STATE;
  private words: Uint16Array = new Uint16Array(1024);
  private wordCount = 0;
  /** The table of each context. */
  private readonly tables: Uint16Array;
  private readonly details: Uint8Array;
  /** For each token of each table. */
  private readonly frequencies: Uint16Array;
  private readonly firstSlots: Uint16Array;

  constructor(tables: Table[], contextCount: number) {
    this.tables = new Uint16Array(contextCount);
    this.details = Uint8Array.from(tables, ({ detail }) => detail);
    this.frequencies = new Uint16Array(tables.length * MOST_TOKENS);
    this.firstSlots = new Uint16Array(tables.length * MOST_TOKENS);
    let context = 0;
    for (const [table, { contextCount: served, weights }] of tables.entries()) {
      this.tables.fill(table, context, context + served);
      context += served;
      const first = table * MOST_TOKENS;
      this.frequencies.set(frequenciesOf(weights), first);
      for (let at = first + 1; at < first + weights.length; at++) {
        this.firstSlots[at] = this.firstSlots[at - 1] + this.frequencies[at - 1];
      }
    }
  }

  /** Takes the first `count` of a writer's numbers, from the last to the first. */
  putAll(contexts: Int16Array, values: Int32Array, count: number): void {
    for (let i = count - 1; i >= 0; i--) {
      if (this.wordCount + MOST_WORDS > this.words.length) this.words = grown(this.words, this.wordCount + MOST_WORDS);
      if (contexts[i] < 0) this.putBits(-contexts[i], values[i]);
      else this.put(contexts[i], values[i]);
    }
  }

  private put(context: number, value: number): void {
    const table = this.tables[context];
    const token = tokenOf(value, this.details[table]);
    const rawBits = rawBitsOf(token, this.details[table]);
    if (rawBits > 0) this.putBits(rawBits, value >> 1);
    const frequency = this.frequencies[table * MOST_TOKENS + token];
    const state = this.stateBelow(frequency << (30 - FREQUENCY_BITS));
    const whole = (state / frequency) | 0;
    this.state = (whole << FREQUENCY_BITS) + state - whole * frequency + this.firstSlots[table * MOST_TOKENS + token];
  }

  private putBits(count: number, value: number): void {
    if (count > MOST_RAW_BITS) this.putBits(count - MOST_RAW_BITS, value >> MOST_RAW_BITS);
    const low = Math.min(count, MOST_RAW_BITS);
    this.state = (this.stateBelow(1 << (30 - low)) << low) | (value & ((1 << low) - 1));
  }

  /** The state, and then the words as they will be read. */
  finish(): Uint8Array {
    const bytes = new Uint8Array(4 + 2 * this.wordCount);
    const view = new DataView(bytes.buffer);
    view.setUint32(0, this.state, true);
    for (let i = 0; i < this.wordCount; i++) view.setUint16(bytes.length - 2 * i - 2, this.words[i], true);
    return bytes;
  }

  /** The state, less its lowest word if it has reached `limit`. */
  private stateBelow(limit: number): number {
    if (this.state < limit) return this.state;
    this.words[this.wordCount++] = this.state;
    return this.state >> 16;
  }
}
