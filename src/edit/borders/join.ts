import { grown } from '../../geometry/arrays.js';
import { distance } from '../../geometry/measures.js';
import { PointSet } from '../../geometry/point-set.js';
import { Scratch } from '../../geometry/scratch.js';
import { triangleArea } from '../../geometry/triangles.js';
import { ProjectionError, turnAngle } from '../projection-error.js';
import { type Contact, LooseEdges, vertexAfter, vertexBefore } from './loose-edges.js';
import type { SharedRings } from './shared-rings.js';

/** No ring is moved by more than this share of its mean width, so small islands and narrow strips keep their shape. */
const WIDTH_SHARE = 1 / 100;
/** The same, where the gap is the projection's doing. */
const BENT_WIDTH_SHARE = 1 / 4;
/** Edges that part by less than this many radians run together. */
const ALONGSIDE = 0.05;

export interface Joined {
  rings: SharedRings;
  /** How many points were moved onto another feature's, or put into its edges. */
  count: number;
  /** The farthest that this moved any boundary. */
  farthest: number;
}

/**
 * Makes one border of two features' copies that lie within `reach` of each other. First, two points that are each
 * other's nearest become one. Then each copy gets the other's remaining points. With an `error`, they are also put
 * into an edge that the projection alone has kept from them. Borders that are shared exactly are left as they are.
 * The given rings are overwritten.
 */
export function joinBorders(
  rings: SharedRings,
  reach: number,
  { error = new ProjectionError(null), scratch = new Scratch() } = {},
): Joined {
  const joiner = new Joiner(rings, reach, error, scratch);
  const merged = scratch.during(() => joiner.mergePoints());
  const inserted = joiner.insertPoints();
  return { rings: joiner.rings, count: merged.count + inserted.count, farthest: merged.farthest + inserted.farthest };
}

/** A point to put into an edge, and how far along. */
interface Insertion {
  point: number;
  share: number;
}

type Moves = Omit<Joined, 'rings'>;

class Joiner {
  /** By ring: its mean width, once that has been needed. */
  private readonly widths: Float64Array;
  /** By ring: 1 if it was in reach of another before points were merged, other than at a point that they share. */
  private readonly isNear: Uint8Array;

  constructor(
    public rings: SharedRings,
    private readonly reach: number,
    private readonly error: ProjectionError,
    private readonly scratch: Scratch,
  ) {
    this.widths = new Float64Array(rings.ringFeatures.length).fill(NaN);
    this.isNear = new Uint8Array(rings.ringFeatures.length);
  }

  mergePoints(): Moves {
    const { rings, isNear } = this;
    const { xy, vertices } = rings;
    /** Pairs of a point and the nearest to it on another ring. */
    const nearest = new PointSet();
    this.looseEdges(() => true).forEachContact((contact) => {
      const { vertex, ring, edge, edgeRing, share } = contact;
      const point = vertices[vertex];
      const other = vertices[share < 0.5 ? edge : vertexAfter(rings, edge, edgeRing)];
      if (point === other) return;
      isNear[ring] = isNear[edgeRing] = 1;
      if (distance(xy, point, other) < this.reachOf(contact)) nearest.add(point, other);
    });
    const moves = { count: 0, farthest: 0 };
    if (nearest.size === 0) return moves;

    /** By point: how much lower the number of the point is that it moves to. */
    const drops = this.scratch.take(xy.length / 2).fill(0);
    for (let pair = 0; pair < nearest.size; pair++) {
      const point = nearest.xy[2 * pair];
      const other = nearest.xy[2 * pair + 1];
      if (point - other > drops[point] && nearest.find(other, point) >= 0) drops[point] = point - other;
    }
    // A point follows its target if that has moved on, as long as it stays in reach.
    for (let point = 0; point < drops.length; point++) {
      if (drops[point] === 0) continue;
      drops[point] += drops[point - drops[point]];
      const gap = distance(xy, point, point - drops[point]);
      if (gap < this.reach) {
        moves.count++;
        moves.farthest = Math.max(moves.farthest, gap);
      } else {
        drops[point] = 0;
      }
    }
    renumber(rings, drops);
    return moves;
  }

  insertPoints(): Moves {
    const { rings, isNear } = this;
    const { xy, vertices } = rings;
    const moves = { count: 0, farthest: 0 };
    if (!isNear.includes(1)) return moves;
    // Edges go by their two points, so that equal edges of several features get the same.
    const edges = new PointSet();
    const insertions: Insertion[][] = [];
    const hasInsertion = new Uint8Array(xy.length / 2);
    this.looseEdges((ring) => isNear[ring] === 1).forEachContact((contact) => {
      const { vertex, edge, edgeRing, share, gap } = contact;
      if (share === 0 || share === 1 || !(gap < this.reachOf(contact) || this.isBentApart(contact))) return;
      const key = edges.add(vertices[edge], vertices[vertexAfter(rings, edge, edgeRing)]);
      insertions[key] ??= [];
      insertions[key].push({ point: vertices[vertex], share });
      hasInsertion[vertices[edge]] = 1;
      moves.count++;
      moves.farthest = Math.max(moves.farthest, gap);
    });
    if (moves.count === 0) return moves;

    for (const points of insertions) points.sort((a, b) => a.share - b.share || a.point - b.point);
    this.rings = withPoints(rings, hasInsertion, (from, to) => insertions[edges.find(from, to)], moves.count);
    return moves;
  }

  private looseEdges(isWanted: (ring: number) => boolean): LooseEdges {
    const reachOf = (edge: number, ring: number): number =>
      Math.max(Math.min(this.reach, WIDTH_SHARE * this.widthOf(ring)), this.errorOf(edge, ring));
    return new LooseEdges(this.rings, reachOf, isWanted, this.scratch);
  }

  private reachOf({ ring, edgeRing }: Contact): number {
    return Math.min(this.reach, WIDTH_SHARE * Math.min(this.widthOf(ring), this.widthOf(edgeRing)));
  }

  /** Whether the vertex is within the edge's error, and one of its own edges runs back along that one. */
  private isBentApart({ vertex, ring, edge, edgeRing, gap }: Contact): boolean {
    const { rings } = this;
    const { xy, vertices } = rings;
    const width = Math.min(this.widthOf(ring), this.widthOf(edgeRing));
    if (gap > Math.min(this.errorOf(edge, edgeRing), BENT_WIDTH_SHARE * width)) return false;
    const runsBack = (from: number, to: number): boolean =>
      turnAngle(xy, vertices[to], vertices[from], vertices[edge], vertices[vertexAfter(rings, edge, edgeRing)]) <
      ALONGSIDE;
    return runsBack(vertexBefore(rings, vertex, ring), vertex) || runsBack(vertex, vertexAfter(rings, vertex, ring));
  }

  private errorOf(edge: number, ring: number): number {
    const { rings } = this;
    const { xy, vertices } = rings;
    const end = vertexAfter(rings, edge, ring);
    const before = vertices[vertexBefore(rings, edge, ring)];
    return this.error.ofEdge(xy, before, vertices[edge], vertices[end], vertices[vertexAfter(rings, end, ring)]);
  }

  private widthOf(ring: number): number {
    if (Number.isNaN(this.widths[ring])) this.widths[ring] = meanWidth(this.rings, ring);
    return this.widths[ring];
  }
}

/** Lowers each vertex's point by its drop, in place, and takes out the repeats that this makes. */
function renumber({ vertices, ringStarts }: SharedRings, drops: Int32Array): void {
  for (let ring = 1, vertex = 0, count = 0; ring < ringStarts.length; ring++) {
    const first = count;
    for (; vertex < ringStarts[ring]; vertex++) {
      const point = vertices[vertex] - drops[vertices[vertex]];
      if (count === first || vertices[count - 1] !== point) vertices[count++] = point;
    }
    if (count > first + 1 && vertices[count - 1] === vertices[first]) count--;
    ringStarts[ring] = count;
  }
}

/** The same rings, with more points along some edges. `hasAny` is set for each point that such an edge leaves. */
function withPoints(
  rings: SharedRings,
  hasAny: Uint8Array,
  pointsAlong: (from: number, to: number) => Insertion[] | undefined,
  expected: number,
): SharedRings {
  const ringStarts = new Uint32Array(rings.ringStarts.length);
  let vertices: Int32Array = new Int32Array(rings.vertices.length + 2 * expected);
  for (let ring = 0, count = 0; ring + 1 < ringStarts.length; ring++) {
    for (let edge = rings.ringStarts[ring]; edge < rings.ringStarts[ring + 1]; edge++) {
      vertices[count++] = rings.vertices[edge];
      if (!hasAny[rings.vertices[edge]]) continue;
      const added = pointsAlong(rings.vertices[edge], rings.vertices[vertexAfter(rings, edge, ring)]);
      if (!added) continue;
      vertices = grown(vertices, count + added.length + rings.vertices.length - edge);
      for (const { point } of added) if (point !== vertices[count - 1]) vertices[count++] = point;
    }
    ringStarts[ring + 1] = count;
  }
  return { ...rings, vertices, ringStarts };
}

/** Twice the area over the perimeter, which for a long strip is its width. */
function meanWidth({ xy, vertices, ringStarts }: SharedRings, ring: number): number {
  const start = ringStarts[ring];
  const end = ringStarts[ring + 1];
  let area = 0;
  let perimeter = 0;
  for (let to = start, from = end - 1; to < end; from = to++) {
    area += triangleArea(xy, vertices[start], vertices[from], vertices[to]);
    perimeter += distance(xy, vertices[from], vertices[to]);
  }
  return (2 * Math.abs(area)) / perimeter || 0;
}
