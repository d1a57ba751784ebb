import { MAX_BATCH_ROWS } from '../format/metadata.js';
import type { CoordinateFormat, Coordinates } from '../format/precision.js';
import { type Ground, RECORD, Slot } from './ground.js';
import { below, type Random } from './random.js';

/** Dots are placed in runs whose working arrays stay in the cache. */
const RUN = 512;
/**
 * A dot that rounding moves out of its triangle is drawn again. Staying in the triangle keeps its share of the dots,
 * and moving on now and then escapes a sliver that no stored point can be in.
 */
const TRIES_PER_TRIANGLE = 8;
const TRIES = 48;

/**
 * Places dots uniformly in features, strictly inside them even after rounding to the file's precision.
 * Each step is a short loop of its own, so that the processor can overlap the cache misses of many dots.
 */
export class Sampler {
  readonly x: Coordinates;
  readonly y: Coordinates;
  /** Dots for which no such place was found, because their feature is too thin for the precision. */
  strays = 0;
  private readonly words = new Int32Array(2 * RUN);
  private readonly records = new Int32Array(RUN);
  /** The triangle of each dot in the run, as three x, y pairs. */
  private readonly corners = new Float64Array(6 * RUN);

  constructor(
    private readonly ground: Ground,
    private readonly random: Random,
    { ArrayType }: CoordinateFormat,
  ) {
    this.x = new ArrayType(MAX_BATCH_ROWS);
    this.y = new ArrayType(MAX_BATCH_ROWS);
  }

  /** Puts a dot of `features[i]` at `slots[i]` of `x` and `y`, for each slot. Both arrays are used up. */
  sample(features: Int32Array, slots: Int32Array): void {
    for (let start = 0; start < slots.length; start += RUN) {
      let waiting = Math.min(RUN, slots.length - start);
      for (let tries = 0; tries < TRIES && waiting > 0; tries++) {
        if (tries % TRIES_PER_TRIANGLE === 0) {
          this.chooseTriangles(features, start, waiting);
          this.fetchCorners(waiting);
        }
        waiting = this.place(features, slots, start, waiting);
      }
      this.strays += waiting;
    }
  }

  private chooseTriangles(features: Int32Array, start: number, count: number): void {
    const { records, words } = this;
    const { triangles, triangleStarts } = this.ground;
    this.random.fill(words, count);
    for (let i = 0; i < count; i++) {
      const feature = features[start + i];
      const first = triangleStarts[feature] | 0;
      const size = (triangleStarts[feature + 1] - first) | 0;
      // The word as a share, times `size`, has a whole part that picks a record, and a fraction that is the coin.
      const record = Math.imul(RECORD, first + below(words[i], size));
      const coin = Math.imul(words[i], size) >>> 1;
      // All ones if the coin reaches `Keep`. A branch here would be mispredicted half the time.
      const moves = (triangles[record + Slot.Keep] - 1 - coin) >> 31;
      records[i] = record + Math.imul(RECORD, triangles[record + Slot.Alias] & moves);
    }
  }

  private fetchCorners(count: number): void {
    const { records, corners } = this;
    const { xy, triangles } = this.ground;
    for (let i = 0, at = 0; i < count; i++, at += 6) {
      const record = records[i];
      const a = 2 * triangles[record + Slot.A];
      const b = 2 * triangles[record + Slot.B];
      const c = 2 * triangles[record + Slot.C];
      corners[at] = xy[a];
      corners[at + 1] = xy[a + 1];
      corners[at + 2] = xy[b];
      corners[at + 3] = xy[b + 1];
      corners[at + 4] = xy[c];
      corners[at + 5] = xy[c + 1];
    }
  }

  /** Moves the dots that are not inside as stored to the front of the run, and returns how many they are. */
  private place(features: Int32Array, slots: Int32Array, start: number, count: number): number {
    const { x, y, corners, words } = this;
    this.random.fill(words, 2 * count);
    let missed = 0;
    for (let i = 0, at = 0; i < count; i++, at += 6) {
      const ax = corners[at];
      const ay = corners[at + 1];
      const bx = corners[at + 2] - ax;
      const by = corners[at + 3] - ay;
      const cx = corners[at + 4] - ax;
      const cy = corners[at + 5] - ay;
      // Two cuts, each from -1/2 to 1/2, split that interval into three weights that are uniform over the triangle.
      const u = words[i] * 2 ** -32;
      const v = words[count + i] * 2 ** -32;
      const towardC = Math.abs(u - v);
      const towardB = (1 + u + v - towardC) * 0.5;
      const slot = slots[start + i];
      x[slot] = ax + (towardB * bx + towardC * cx);
      y[slot] = ay + (towardB * by + towardC * cy);
      const px = x[slot] - ax;
      const py = y[slot] - ay;
      if (bx * py > by * px && px * cy > py * cx && (cx - bx) * (py - by) > (cy - by) * (px - bx)) continue;
      for (let k = 0; k < 6; k++) corners[6 * missed + k] = corners[at + k];
      features[start + missed] = features[start + i];
      slots[start + missed++] = slot;
    }
    return missed;
  }
}
