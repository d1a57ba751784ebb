import { atLeast, grown } from '../../geometry/arrays.js';
import { turn } from '../../geometry/predicates.js';
import { NO_TWIN, pairEdges } from '../../geometry/twins.js';
import { NONE } from '../../overlay/arrangement.js';
import type { MeshBuilder } from '../mesh-builder.js';

/** The fields of a node, which stands for a vertex in one chain: that vertex, its neighbours, and the `Link` upwards. */
const VERTEX = 0;
const UP = 1;
const DOWN = 2;
const LINK = 3;
/** The fields of a chain: three of its nodes. */
const BOTTOM = 0;
const TOP = 1;
const NEWEST = 2;
const RECORD = 4;

/**
 * What lies behind an edge of a chain: a triangle's edge, or NO_TWIN on the border. A diagonal that splits a chain has
 * nothing behind it yet, so both halves refer to one record, where the first triangle on it waits for the second.
 */
type Link = number;
const FIRST_DIAGONAL = NO_TWIN - 1;

/**
 * Each filled stretch of the sweep line has a chain: the chain of vertices, from its lower edge to its upper,
 * behind which everything is triangles already. A chain bulges towards its newest vertex, which the next vertex in
 * that stretch can always see. This is the monotone decomposition, with the pieces never written down.
 */
export class ReflexChains {
  /** The vertex that the sweep is at. Triangles are added with the arrangement's numbers, not the mesh's. */
  vertex = 0;
  /** By edge of the triangles, counted from the first since `clear`. */
  twins: Int32Array = new Int32Array(0);

  private cornerCount = 0;
  /** Nodes and chains alike. Freed records are used again, so the few that are alive stay in the cache. */
  private records: Int32Array = new Int32Array(16 * RECORD);
  private length = 0;
  private firstFree = NONE;

  clear(mostTriangles: number): void {
    this.twins = atLeast(this.twins, 3 * mostTriangles);
    this.length = this.cornerCount = 0;
    this.firstFree = NONE;
  }

  /** A chain of the vertex alone. */
  begin(): number {
    const node = this.addNode(NONE, NONE, NO_TWIN);
    const chain = this.allocate();
    const { records } = this;
    records[chain + BOTTOM] = records[chain + TOP] = records[chain + NEWEST] = node;
    return chain;
  }

  /** Cuts a chain from its newest vertex to this one, which both halves take. Returns the upper half. */
  split(lower: number, xy: Float64Array, mesh: MeshBuilder): number {
    const newest = this.records[lower + NEWEST];
    const twin = this.addNode(NONE, this.records[newest + UP], this.records[newest + LINK]);
    const upper = this.allocate();
    const diagonal = this.allocate();
    const { records } = this;
    records[twin + VERTEX] = records[newest + VERTEX];
    records[upper + BOTTOM] = twin;
    records[upper + TOP] = records[lower + TOP] === newest ? twin : records[lower + TOP];
    records[lower + TOP] = newest;
    records[diagonal] = NO_TWIN;
    this.addAtTop(lower, xy, mesh, FIRST_DIAGONAL - diagonal);
    this.addAtBottom(upper, xy, mesh, FIRST_DIAGONAL - diagonal);
    return upper;
  }

  /** Joins `upper` to `lower`, at the vertex that both have just taken. */
  merge(lower: number, upper: number): void {
    const { records } = this;
    const joint = records[lower + TOP];
    const twin = records[upper + BOTTOM];
    records[joint + UP] = records[twin + UP];
    records[joint + LINK] = records[twin + LINK];
    records[records[joint + UP] + DOWN] = joint;
    records[lower + TOP] = records[upper + TOP];
    this.free(twin);
    this.free(upper);
  }

  /** The vertex is where the stretch's two edges meet, so it leaves nothing of the chain. */
  end(chain: number, xy: Float64Array, mesh: MeshBuilder): void {
    this.addAtBottom(chain, xy, mesh);
    this.free(this.records[chain + TOP]);
    this.free(this.records[chain + BOTTOM]);
    this.free(chain);
  }

  /** `first` is for the edge from the vertex to the chain's end. */
  addAtBottom(chain: number, xy: Float64Array, mesh: MeshBuilder, first: Link = NO_TWIN): void {
    const { records, vertex } = this;
    let link = first;
    let node = records[chain + BOTTOM];
    for (let up = records[node + UP]; up !== NONE; node = up, up = records[up + UP]) {
      if (turn(xy, vertex, records[up + VERTEX], records[node + VERTEX]) <= 0) break;
      mesh.addTriangle(vertex, records[up + VERTEX], records[node + VERTEX]);
      link = this.linkTriangle(NO_TWIN, records[node + LINK], link);
      this.free(node);
    }
    const added = this.addNode(NONE, node, link);
    this.records[chain + BOTTOM] = this.records[chain + NEWEST] = added;
  }

  addAtTop(chain: number, xy: Float64Array, mesh: MeshBuilder, first: Link = NO_TWIN): void {
    const { records, vertex } = this;
    let link = first;
    let node = records[chain + TOP];
    for (let down = records[node + DOWN]; down !== NONE; node = down, down = records[down + DOWN]) {
      if (turn(xy, vertex, records[node + VERTEX], records[down + VERTEX]) <= 0) break;
      mesh.addTriangle(vertex, records[node + VERTEX], records[down + VERTEX]);
      link = this.linkTriangle(link, records[down + LINK], NO_TWIN) + 2;
      this.free(node);
    }
    records[node + LINK] = link;
    const added = this.addNode(node, NONE, NO_TWIN);
    this.records[chain + TOP] = this.records[chain + NEWEST] = added;
  }

  /** Pairs the three edges of the latest triangle with what lies behind them, and returns the first. */
  private linkTriangle(first: Link, second: Link, third: Link): number {
    const edge = this.cornerCount;
    this.cornerCount += 3;
    this.linkEdge(edge, first);
    this.linkEdge(edge + 1, second);
    this.linkEdge(edge + 2, third);
    return edge;
  }

  private linkEdge(edge: number, link: Link): void {
    pairEdges(this.twins, edge, link > FIRST_DIAGONAL ? link : this.meetAt(FIRST_DIAGONAL - link, edge));
  }

  /** The edge that has been waiting at a diagonal. If there is none, this one waits. */
  private meetAt(diagonal: number, edge: number): number {
    const waiting = this.records[diagonal];
    if (waiting === NO_TWIN) this.records[diagonal] = edge;
    else this.free(diagonal);
    return waiting;
  }

  private addNode(down: number, up: number, link: Link): number {
    const node = this.allocate();
    const { records } = this;
    records[node + VERTEX] = this.vertex;
    records[node + DOWN] = down;
    records[node + UP] = up;
    records[node + LINK] = link;
    if (down !== NONE) records[down + UP] = node;
    if (up !== NONE) records[up + DOWN] = node;
    return node;
  }

  private allocate(): number {
    const record = this.firstFree;
    if (record !== NONE) {
      this.firstFree = this.records[record];
      return record;
    }
    this.length += RECORD;
    this.records = grown(this.records, this.length);
    return this.length - RECORD;
  }

  private free(record: number): void {
    this.records[record] = this.firstFree;
    this.firstFree = record;
  }
}
