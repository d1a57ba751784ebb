import { type Allocate, plainMemory } from '../../geometry/arrays.js';
import type { Bounds } from '../../geometry/mesh.js';
import { indexPoints, type PointIndex, type WholePoints } from '../../geometry/point-index.js';
import { nearestStep } from './steps.js';

/** Enough to remember the vertices of a few chunks, and still stay in the cache. */
const MOST_RECENT = 1 << 16;

interface Room {
  /** The most vertices that will be added. Room that is not used is never touched, and costs nothing. */
  vertices: number;
  /** Vertices whose cells lie outside this box are passed over. */
  box: Bounds;
  allocate?: Allocate;
}

/** Collects the cells that hold vertices. Most repeats are dropped, which saves memory. The rest do no harm. */
export class HotCellList {
  private readonly centres: WholePoints;
  private length = 0;
  private readonly box: number[];
  /** By a hash of its centre: where a cell was lately put in `centres`. */
  private readonly recent: Uint32Array;

  constructor(
    private readonly resolution: number,
    { vertices, box, allocate = plainMemory }: Room,
  ) {
    this.box = box.map((value, i) => nearestStep(value, resolution, i & 1));
    const isNarrow = this.box.every((step) => Math.abs(step) < 2 ** 31);
    this.centres = isNarrow
      ? new Int32Array(allocate(8 * vertices), 0, 2 * vertices)
      : new Float64Array(allocate(16 * vertices), 0, 2 * vertices);
    this.recent = new Uint32Array(Math.min(2 ** (33 - Math.clz32(vertices)), MOST_RECENT));
  }

  add(xy: Float64Array): void {
    const { centres, recent, resolution } = this;
    const [left, bottom, right, top] = this.box;
    const shift = Math.clz32(recent.length) + 1;
    let { length } = this;
    for (let i = 0; i < xy.length; i += 2) {
      const x = nearestStep(xy[i], resolution, 0);
      const y = nearestStep(xy[i + 1], resolution, 1);
      if (x < left || x > right || y < bottom || y > top) continue;
      const hash = (Math.imul(x, 0x9e3779b1) + Math.imul(y, 0x85ebca6b)) >>> shift;
      const seen = recent[hash];
      if (seen < length && centres[seen] === x && centres[seen + 1] === y) continue;
      recent[hash] = length;
      centres[length++] = x;
      centres[length++] = y;
    }
    this.length = length;
  }

  finish(): PointIndex {
    return indexPoints(this.centres.subarray(0, this.length));
  }
}
