import { MAX_BATCH_ROWS } from '../format/metadata.js';
import type { CoordinateFormat, Coordinates } from '../format/precision.js';
import { type Ground, RECORD, Slot } from './ground.js';
import { below, type Random, WORD_TO_SHARE } from './random.js';

/** Two words choose a triangle, and two a point in it. */
const WORDS_PER_DOT = 4;
/** Dots are placed in runs whose random words stay in the cache. */
const RUN = 1024;
/** A dot that rounding moves out of its triangle is drawn again: this often in each triangle, and this often in all. */
const TRIES_PER_TRIANGLE = 8;
const TRIES = 48;

/** Places dots uniformly in features, strictly inside them even after rounding to the file's precision. */
export class Sampler {
  readonly x: Coordinates;
  readonly y: Coordinates;
  /** Dots for which no such place was found, because their feature is too thin for the precision. */
  strays = 0;
  private readonly words = new Int32Array(WORDS_PER_DOT * RUN);
  private readonly spareWords = new Int32Array(WORDS_PER_DOT);
  private readonly chosen = new Int32Array(RUN);

  constructor(
    private readonly ground: Ground,
    private readonly random: Random,
    { ArrayType }: CoordinateFormat,
  ) {
    this.x = new ArrayType(MAX_BATCH_ROWS);
    this.y = new ArrayType(MAX_BATCH_ROWS);
  }

  /** Puts a dot of `features[i]` at `slots[i]` of `x` and `y`, for each slot. */
  sample(features: Int32Array, slots: Int32Array): void {
    for (let start = 0; start < slots.length; start += RUN) {
      this.sampleRun(features, slots, start, Math.min(RUN, slots.length - start));
    }
  }

  /** Choosing and placing are separate loops, so that the processor can overlap the cache misses of many dots. */
  private sampleRun(features: Int32Array, slots: Int32Array, start: number, count: number): void {
    const { chosen } = this;
    const words = this.random.fill(this.words);
    for (let i = 0; i < count; i++) {
      chosen[i] = this.chooseTriangle(features[start + i], words[2 * i], words[2 * i + 1]);
    }
    for (let i = 0; i < count; i++) {
      const slot = slots[start + i];
      if (this.place(chosen[i], words[2 * (RUN + i)], words[2 * (RUN + i) + 1], slot)) continue;
      this.placeAgain(features[start + i], chosen[i], slot);
    }
  }

  private chooseTriangle(feature: number, word: number, coin: number): number {
    const { triangles, triangleStarts } = this.ground;
    const first = triangleStarts[feature] | 0;
    const triangle = first + below(word, triangleStarts[feature + 1] - first);
    // All ones if the coin reaches `Keep`. A branch here would be mispredicted half the time.
    const moves = (triangles[RECORD * triangle + Slot.Keep] - 1 - (coin >>> 1)) >> 31;
    return triangle + (triangles[RECORD * triangle + Slot.Alias] & moves);
  }

  /** Returns whether the dot, as stored, is inside the triangle. */
  private place(triangle: number, firstWord: number, secondWord: number, slot: number): boolean {
    const { xy, triangles } = this.ground;
    const a = 2 * triangles[RECORD * triangle + Slot.A];
    const b = 2 * triangles[RECORD * triangle + Slot.B];
    const c = 2 * triangles[RECORD * triangle + Slot.C];
    const ax = xy[a];
    const ay = xy[a + 1];
    const bx = xy[b] - ax;
    const by = xy[b + 1] - ay;
    const cx = xy[c] - ax;
    const cy = xy[c + 1] - ay;
    // Two cuts split the unit interval into three weights that are uniform over the triangle.
    const u = (firstWord >>> 0) * WORD_TO_SHARE;
    const v = (secondWord >>> 0) * WORD_TO_SHARE;
    const towardC = Math.abs(u - v);
    const towardB = (u + v - towardC) * 0.5;
    this.x[slot] = ax + (towardB * bx + towardC * cx);
    this.y[slot] = ay + (towardB * by + towardC * cy);
    const x = this.x[slot] - ax;
    const y = this.y[slot] - ay;
    return bx * y > by * x && x * cy > y * cx && (cx - bx) * (y - by) > (cy - by) * (x - bx);
  }

  /** Staying in the triangle keeps its share of the dots. Moving on escapes a sliver that no stored point can be in. */
  private placeAgain(feature: number, firstTriangle: number, slot: number): void {
    let triangle = firstTriangle;
    for (let tries = 1; tries < TRIES; tries++) {
      const words = this.random.fill(this.spareWords);
      if (tries % TRIES_PER_TRIANGLE === 0) triangle = this.chooseTriangle(feature, words[0], words[1]);
      if (this.place(triangle, words[2], words[3], slot)) return;
    }
    this.strays++;
  }
}
