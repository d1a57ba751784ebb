// Codes a block's rings and interior points: new vertices as steps, and runs that were seen before as copies.

import type { Scratch } from '../../../geometry/scratch.js';
import { zigzag } from '../entropy.js';
import { Context, MOST_TWINS, Run, xContext, yContext } from '../mesh-model.js';
import type { Distinct } from './distinct.js';
import type { NumberWriter } from './number-writer.js';

/** How many earlier vertices at one point are tried as the start of a jump. */
const MOST_TRIES = 8;

export interface RingLayout {
  vertexStarts: Uint32Array;
  ringSizes: Uint32Array;
  ringSizeStarts: Uint32Array;
}

export class VertexEncoder {
  /** The number of each vertex's point. */
  private readonly points: Int32Array;
  /** Links the copies of a vertex in a circle, as the decoder will. */
  private readonly twins: Int32Array;
  /** The last vertex that was coded at each point, and for each vertex, the one before it there. -1 for none. */
  private readonly latest: Int32Array;
  private readonly earlier: Int32Array;
  /** The longest copy that has been found for the present vertex. */
  private readonly copy = { run: 0, length: 0, source: 0, twin: 0 };

  /**
   * `xy` has the coordinates that are to be coded. `previous` is filled with the vertex before each in its ring, as
   * the decoder will have it.
   */
  constructor(
    private readonly xy: Int32Array,
    { numbers: points, firsts }: Distinct,
    private readonly previous: Int32Array,
    private readonly numbers: NumberWriter,
    scratch: Scratch,
  ) {
    this.points = points;
    this.twins = scratch.take(points.length);
    this.latest = scratch.take(firsts.length).fill(-1);
    this.earlier = scratch.take(points.length);
  }

  addRow({ vertexStarts, ringSizes, ringSizeStarts }: RingLayout, row: number): void {
    let first = vertexStarts[row];
    this.numbers.write(Context.RingCount, ringSizeStarts[row + 1] - ringSizeStarts[row]);
    for (let ring = ringSizeStarts[row]; ring < ringSizeStarts[row + 1]; first += ringSizes[ring++]) {
      this.addRing(first, first + ringSizes[ring] - 1);
    }
    const end = vertexStarts[row + 1];
    this.numbers.write(Context.InteriorCount, end - first);
    for (let vertex = first; vertex < end; vertex++) this.previous[vertex] = this.twins[vertex] = vertex;
    this.writeSteps(first, first, end);
  }

  /** `closing` is the vertex that repeats `first`. */
  private addRing(first: number, closing: number): void {
    const { numbers, copy, previous, twins } = this;
    previous[first] = first;
    for (let vertex = first + 1; vertex <= closing; vertex++) previous[vertex] = vertex - 1;
    let last: number = Run.Close;
    for (let vertex = first; vertex < closing; ) {
      const start = vertex;
      for (; vertex < closing && !this.findCopy(first, vertex, closing); vertex++) this.note(vertex, vertex);
      if (vertex > start) {
        numbers.write(Context.Run + last, Run.New);
        numbers.write(Context.RunLength + Run.New, vertex - start - 1);
        this.writeSteps(first, start, vertex);
        last = Run.New;
      }
      if (vertex === closing) break;
      numbers.write(Context.Run + last, copy.run);
      numbers.write(Context.RunLength + copy.run, copy.length - 1);
      if (copy.run >= Run.FollowBack) numbers.write(Context.Twin, copy.twin);
      else numbers.write(Context.Distance, vertex - 1 - copy.source);
      for (let left = copy.length, { source } = copy; left > 0; left--, source = this.after(source, copy.run)) {
        this.note(vertex++, source);
      }
      last = copy.run;
    }
    numbers.write(Context.Run + last, Run.Close);
    previous[first] = closing - 1;
    twins[closing] = closing;
  }

  /** Looks for a run to copy from `vertex` on, and leaves it in `copy`. */
  private findCopy(first: number, vertex: number, end: number): boolean {
    const { copy, twins, earlier } = this;
    let source = this.latest[this.points[vertex]];
    if (source < 0) return false;
    copy.length = 0;
    const last = vertex - 1;
    for (let twin = 0, at = vertex > first ? twins[last] : last; twin < MOST_TWINS && at !== last; twin++) {
      if (this.tryCopy(Run.FollowBack, this.previous[at], vertex, end)) copy.twin = twin;
      if (this.tryCopy(Run.FollowOn, at + 1, vertex, end)) copy.twin = twin;
      at = twins[at];
    }
    if (copy.length > 0) return true;
    for (let tries = 0; tries < MOST_TRIES && source >= 0; tries++, source = earlier[source]) {
      this.tryCopy(Run.JumpBack, source, vertex, end);
      this.tryCopy(Run.JumpOn, source, vertex, end);
    }
    // One vertex alone is cheaper as a step, unless it starts a ring.
    return copy.length > 1 || vertex === first;
  }

  /** Whether this copy is the longest yet. */
  private tryCopy(run: number, start: number, vertex: number, end: number): boolean {
    const { points, copy } = this;
    let length = 0;
    for (let source = start; vertex + length < end && source < vertex; source = this.after(source, run), length++) {
      if (points[source] !== points[vertex + length]) break;
    }
    if (length <= copy.length) return false;
    copy.run = run;
    copy.length = length;
    copy.source = start;
    return true;
  }

  private after(source: number, run: number): number {
    return run === Run.JumpBack || run === Run.FollowBack ? this.previous[source] : source + 1;
  }

  /** Records that `vertex` is a copy of `source`, or new if that is itself. */
  private note(vertex: number, source: number): void {
    const { twins, latest, points } = this;
    twins[vertex] = twins[source];
    twins[source] = vertex;
    this.earlier[vertex] = latest[points[vertex]];
    latest[points[vertex]] = vertex;
  }

  /** The vertices from `start` to `end`, of the ring that begins at `first`. */
  private writeSteps(first: number, start: number, end: number): void {
    const { xy, numbers } = this;
    let at = 2 * start;
    if (start === end) return;
    if (start === first) {
      numbers.write(Context.FirstX, zigzag(xy[at] - (at > 0 ? xy[at - 2] : 0)));
      numbers.write(Context.FirstY, zigzag(xy[at + 1] - (at > 0 ? xy[at - 1] : 0)));
      at += 2;
    }
    let dx = at > 2 * first + 2 ? xy[at - 2] - xy[at - 4] : 0;
    let dy = at > 2 * first + 2 ? xy[at - 1] - xy[at - 3] : 0;
    for (let older = (Math.abs(dx) + Math.abs(dy)) >> 1; at < 2 * end; at += 2) {
      const across = Math.abs(dx);
      const up = Math.abs(dy);
      const codeX = zigzag(dx < 0 ? xy[at - 2] - xy[at] : xy[at] - xy[at - 2]);
      const codeY = zigzag(dy < 0 ? xy[at - 1] - xy[at + 1] : xy[at + 1] - xy[at - 1]);
      numbers.write(xContext(across, up, older), codeX);
      numbers.write(yContext(across, up, older, codeX), codeY);
      older = (across + up) >> 1;
      dx = xy[at] - xy[at - 2];
      dy = xy[at + 1] - xy[at - 1];
    }
  }
}
