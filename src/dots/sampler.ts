import type { Coordinates } from '../format/read/buffers.js';
import { below, type Random } from './random.js';
import { RECORD_LENGTH, Slot, type TriangleTable } from './triangle-table.js';

/** Dots are placed in runs whose working arrays stay in the cache. */
const RUN = 512;
/**
 * A dot that rounding moves out of its triangle is drawn again. Staying in the triangle keeps its share of the dots,
 * and moving on now and then escapes a sliver that no stored point can be in.
 */
const TRIES_PER_TRIANGLE = 8;
const TRIES = 48;

export interface Rounding {
  /** Whether a dot is drawn again if Float32 would move it out. */
  isFloat32: boolean;
  /** The step of a grid that dots then move to. It changes no draw, so they are the same dots as without it. */
  resolution: number | null;
}

/** Dot `i` is in feature `features[i]`, and goes to row `rows[i]`. Sampling uses up both arrays. */
export interface DotList {
  features: Int32Array;
  rows: Int32Array;
  count: number;
}

interface Points {
  x: Coordinates;
  y: Coordinates;
}

/** Places dots uniformly in features, strictly inside them even after rounding to the file's precision. */
export class Sampler {
  private readonly words = new Int32Array(2 * RUN);
  /** Where the record of each dot's triangle starts. */
  private readonly records = new Int32Array(RUN);
  private readonly thresholds = new Int32Array(RUN);

  constructor(private readonly rounding: Rounding) {}

  /** Returns for how many dots no place was found, because their feature is too thin for the precision. */
  sample(table: TriangleTable, dots: DotList, random: Random, out: Points): number {
    const { features, count } = dots;
    const { words } = this;
    let outside = 0;
    for (let start = 0; start < count; start += RUN) {
      let waiting = Math.min(RUN, count - start);
      for (let tries = 0; tries < TRIES && waiting > 0; tries++) {
        if (tries % TRIES_PER_TRIANGLE === 0) {
          random.fill(words, waiting);
          this.chooseTriangles(table, features, start, waiting);
        }
        random.fill(words, 2 * waiting);
        waiting = this.place(table, dots, start, waiting, out);
      }
      outside += waiting;
    }
    return outside;
  }

  private chooseTriangles(
    { triangles, triangleStarts }: TriangleTable,
    features: Int32Array,
    start: number,
    count: number,
  ): void {
    const { records, words, thresholds } = this;
    for (let i = 0; i < count; i++) {
      const feature = features[start + i];
      const first = triangleStarts[feature] | 0;
      const size = (triangleStarts[feature + 1] - first) | 0;
      // The word as a share, times `size`, has a whole part that picks a record. Its fraction is a second draw.
      records[i] = Math.imul(RECORD_LENGTH, first + below(words[i], size));
      words[i] = Math.imul(words[i], size) >>> 1;
    }
    for (let i = 0; i < count; i++) thresholds[i] = triangles[records[i] + Slot.Threshold];
    for (let i = 0; i < count; i++) {
      // All ones if the second draw reaches the threshold. A branch here would be mispredicted half the time.
      const moves = (thresholds[i] - 1 - words[i]) >> 31;
      records[i] += Math.imul(RECORD_LENGTH, triangles[records[i] + Slot.Alias] & moves);
    }
  }

  /** Moves the dots that are not inside as stored to the front of the run, and returns how many they are. */
  private place(
    { xy, triangles }: TriangleTable,
    { features, rows }: DotList,
    start: number,
    count: number,
    out: Points,
  ): number {
    const { records, words } = this;
    const { isFloat32, resolution } = this.rounding;
    const { x: xs, y: ys } = out;
    let missed = 0;
    for (let i = 0; i < count; i++) {
      const a = 2 * triangles[records[i] + Slot.A];
      const b = 2 * triangles[records[i] + Slot.B];
      const c = 2 * triangles[records[i] + Slot.C];
      const ax = xy[a];
      const ay = xy[a + 1];
      const bx = xy[b] - ax;
      const by = xy[b + 1] - ay;
      const cx = xy[c] - ax;
      const cy = xy[c + 1] - ay;
      // Two cuts, each from -1/2 to 1/2, split that interval into three weights that are uniform over the triangle.
      const u = words[i] * 2 ** -32;
      const v = words[count + i] * 2 ** -32;
      const towardC = Math.abs(u - v);
      const towardB = (1 + u + v - towardC) * 0.5;
      const row = rows[start + i];
      const exactX = ax + (towardB * bx + towardC * cx);
      const exactY = ay + (towardB * by + towardC * cy);
      const x = isFloat32 ? Math.fround(exactX) : exactX;
      const y = isFloat32 ? Math.fround(exactY) : exactY;
      xs[row] = x;
      ys[row] = y;
      if (resolution !== null) moveToGrid(xy, a, b, c, resolution, out, row);
      if (isInside(x - ax, y - ay, bx, by, cx, cy)) continue;
      records[missed] = records[i];
      features[start + missed] = features[start + i];
      rows[start + missed++] = row;
    }
    return missed;
  }
}

/**
 * To a corner of the dot's grid cell that is in its triangle, the nearest first. If none is, to the nearest.
 * `a`, `b` and `c` are slots of `xy`. It reads the triangle again, since coordinates as arguments allocate for each dot.
 */
function moveToGrid(
  xy: Float64Array,
  a: number,
  b: number,
  c: number,
  resolution: number,
  { x, y }: Points,
  row: number,
): void {
  const ax = xy[a];
  const ay = xy[a + 1];
  const bx = xy[b] - ax;
  const by = xy[b + 1] - ay;
  const cx = xy[c] - ax;
  const cy = xy[c + 1] - ay;
  const stepsX = x[row] / resolution;
  const stepsY = y[row] / resolution;
  const nearestX = Math.floor(stepsX + 0.5);
  const nearestY = Math.floor(stepsY + 0.5);
  // The fifth corner is the first again.
  for (let corner = 0; corner <= 4; corner++) {
    const gridX = (corner & 1 ? nearestX + Math.sign(stepsX - nearestX) : nearestX) * resolution;
    const gridY = (corner & 2 ? nearestY + Math.sign(stepsY - nearestY) : nearestY) * resolution;
    x[row] = gridX;
    y[row] = gridY;
    if (isInside(gridX - ax, gridY - ay, bx, by, cx, cy)) return;
  }
}

/** Whether a point is strictly within the counter-clockwise triangle of the origin, `b` and `c`. */
function isInside(x: number, y: number, bx: number, by: number, cx: number, cy: number): boolean {
  return bx * y > by * x && x * cy > y * cx && (cx - bx) * (y - by) > (cy - by) * (x - bx);
}
