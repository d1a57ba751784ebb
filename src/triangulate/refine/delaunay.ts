import { grown } from '../../geometry/arrays.js';
import { distance } from '../../geometry/measures.js';
import { inCircle, orient, turn } from '../../geometry/predicates.js';
import { nextCorner, Surface } from '../../geometry/surface.js';
import type { Grid } from './grid.js';

/** A polygon's triangles, which can be flipped and split. Its border, and edges along the grid, are never flipped. */
export class DelaunaySurface extends Surface {
  private readonly doubtful: number[] = [];

  constructor(private readonly grid: Grid | null) {
    super();
  }

  /** Lawson's method: flip any edge whose far corner is within the circle round the near triangle. */
  makeDelaunay(): void {
    for (let edge = 0; edge < this.cornerCount; edge++) {
      if (this.twins[edge] < edge) continue;
      this.doubtful.push(edge);
      this.flipDoubtful();
    }
  }

  /** Halves inner edges, and keeps the mesh Delaunay, until none is longer than `most`. */
  splitLongEdges(most: number): void {
    for (let isDone = false; !isDone; ) {
      isDone = true;
      for (let edge = 0, end = this.cornerCount; edge < end; edge++) {
        if (this.twins[edge] < edge) continue;
        const length = distance(this.points.xy, this.corners[edge], this.corners[nextCorner(edge)]);
        if (length > most && this.split(edge)) isDone = false;
      }
    }
  }

  private flipDoubtful(): void {
    const { corners, twins, doubtful, grid } = this;
    const { xy } = this.points;
    for (let edge = doubtful.pop(); edge !== undefined; edge = doubtful.pop()) {
      if (this.isBorder(edge)) continue;
      // The triangles a, b, c and b, a, d become c, a, d and d, b, c.
      const twin = twins[edge];
      const bc = nextCorner(edge);
      const ca = nextCorner(bc);
      const ad = nextCorner(twin);
      const db = nextCorner(ad);
      const a = corners[edge];
      const b = corners[bc];
      const c = corners[ca];
      const d = corners[db];
      if (!inCircle(xy, a, b, c, d) || grid?.holds(xy, a, b) || turn(xy, c, a, d) <= 0 || turn(xy, d, b, c) <= 0)
        continue;
      corners[bc] = d;
      corners[ad] = c;
      const beyondBC = twins[bc];
      this.pair(edge, twins[ad]);
      this.pair(twin, beyondBC);
      this.pair(bc, ad);
      doubtful.push(edge, twin, ca, db);
    }
  }

  /** False if the triangles beside the edge are too thin to hold its rounded midpoint. */
  private split(edge: number): boolean {
    const twin = this.twins[edge];
    const rim = [nextCorner(edge), nextCorner(nextCorner(edge)), nextCorner(twin), nextCorner(nextCorner(twin))];
    const around = rim.map((side) => this.corners[side]);
    const { xy } = this.points;
    const x = (xy[2 * around[0]] + xy[2 * around[2]]) / 2;
    const y = (xy[2 * around[0] + 1] + xy[2 * around[2] + 1]) / 2;
    for (let i = 0; i < 4; i++) {
      const from = 2 * around[i];
      const to = 2 * around[(i + 1) % 4];
      if (orient(xy[from], xy[from + 1], xy[to], xy[to + 1], x, y) <= 0) return false;
    }
    const middle = this.points.add(x, y);
    const beyond = rim.map((side) => this.twins[side]);
    const triangles = [edge - (edge % 3), twin - (twin % 3), this.cornerCount, this.cornerCount + 3];
    this.cornerCount += 6;
    this.corners = grown(this.corners, this.cornerCount);
    this.twins = grown(this.twins, this.cornerCount);
    for (let i = 0; i < 4; i++) {
      const first = triangles[i];
      this.corners[first] = around[i];
      this.corners[first + 1] = around[(i + 1) % 4];
      this.corners[first + 2] = middle;
      this.pair(first, beyond[i]);
      this.pair(first + 1, triangles[(i + 1) % 4] + 2);
      this.doubtful.push(first);
    }
    this.flipDoubtful();
    return true;
  }

  private pair(edge: number, twin: number): void {
    this.twins[edge] = twin;
    if (!this.isBorder(edge)) this.twins[twin] = edge;
  }
}
