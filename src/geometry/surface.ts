import { atLeast } from './arrays.js';
import { PointSet } from './point-set.js';

const NONE = -1;

/** The corner after `corner` in its triangle. An edge goes by the number of the corner that it leaves. */
export function nextCorner(corner: number): number {
  return corner % 3 === 2 ? corner - 2 : corner + 1;
}

/** Finds how a feature's triangles join, by their coordinates alone. It keeps scratch memory, so reuse it. */
export class Surface {
  readonly points = new PointSet();
  /** Three of `points` for each triangle. Triangles with two corners in one place are left out. */
  corners: Uint32Array = new Uint32Array(0);
  cornerCount = 0;
  /** For each edge, the edge of the neighbouring triangle that runs back along it. */
  protected twins: Int32Array = new Int32Array(0);
  /** The directed edges seen so far. Each has a stack, linked through `below`, of those that still lack a twin. */
  private readonly edges = new PointSet();
  private tops: Int32Array = new Int32Array(0);
  private below: Int32Array = new Int32Array(0);

  /** Takes the triangles from `indices[start]` to `indices[end]`, in place of any before. */
  load(xy: Float64Array, indices: Uint32Array, start: number, end: number): void {
    const { points } = this;
    points.clear();
    this.corners = atLeast(this.corners, end - start);
    const { corners } = this;
    let count = 0;
    for (let i = start; i < end; i += 3) {
      for (let k = 0; k < 3; k++) corners[count + k] = points.add(xy[2 * indices[i + k]], xy[2 * indices[i + k] + 1]);
      const a = corners[count];
      if (a !== corners[count + 1] && a !== corners[count + 2] && corners[count + 1] !== corners[count + 2]) count += 3;
    }
    this.cornerCount = count;
    this.pairEdges();
  }

  /** The edge that runs back along this one, or -1 on the border. */
  twinOf(edge: number): number {
    return this.twins[edge];
  }

  isBorder(edge: number): boolean {
    return this.twins[edge] === NONE;
  }

  /** The edge that leaves the same point in the next triangle clockwise. Not for an edge on the border. */
  clockwiseFrom(edge: number): number {
    return nextCorner(this.twins[edge]);
  }

  /** The border edge that continues a border edge. */
  nextBorder(edge: number): number {
    let next = nextCorner(edge);
    while (!this.isBorder(next)) next = this.clockwiseFrom(next);
    return next;
  }

  private pairEdges(): void {
    this.twins = atLeast(this.twins, this.cornerCount);
    this.tops = atLeast(this.tops, this.cornerCount);
    this.below = atLeast(this.below, this.cornerCount);
    const { corners, twins, edges, tops, below } = this;
    edges.clear();
    for (let edge = 0; edge < this.cornerCount; edge++) {
      const from = corners[edge];
      const to = corners[nextCorner(edge)];
      const opposite = edges.find(to, from);
      const twin = opposite === NONE ? NONE : tops[opposite];
      twins[edge] = twin;
      if (twin === NONE) {
        const known = edges.size;
        const stack = edges.add(from, to);
        below[edge] = stack === known ? NONE : tops[stack];
        tops[stack] = edge;
      } else {
        twins[twin] = edge;
        tops[opposite] = below[twin];
      }
    }
  }
}
