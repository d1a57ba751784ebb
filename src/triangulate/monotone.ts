import { atLeast } from '../geometry/arrays.js';
import { turn } from '../geometry/predicates.js';
import { type Arrangement, NONE, Side } from '../overlay/arrangement.js';
import type { Outline } from '../overlay/overlay.js';
import type { MeshBuilder } from './mesh-builder.js';

/** A front's fields, which lie side by side in `fronts`. */
const BOTTOM = 0;
const TOP = 1;
const NEWEST = 2;
const FRONT_SIZE = 3;

/**
 * Triangulates an outline in one pass from left to right, with no search: the sweep left all that it needs.
 *
 * Each filled stretch of the sweep line has a front: the chain of vertices, from its lower edge to its upper,
 * behind which everything is triangles already. A front bulges towards its newest vertex, which the next vertex
 * in that stretch can always see. This is the monotone decomposition, with the pieces never written down.
 */
export class MonotoneTriangulator {
  /** A front is a list of nodes. A vertex has a node in each front that it is part of. */
  private nodeVertices: Int32Array = new Int32Array(0);
  private up: Int32Array = new Int32Array(0);
  private down: Int32Array = new Int32Array(0);
  private nodeCount = 0;
  /** By edge: the front of the stretch above it. */
  private fronts: Int32Array = new Int32Array(0);
  /** Where each of the arrangement's vertices went in the mesh. */
  private meshVertices: Int32Array = new Int32Array(0);

  triangulate(outline: Outline, mesh: MeshBuilder): void {
    const { arrangement } = outline;
    const ringCount = outline.rings.starts.length - 1;
    mesh.reserve(arrangement.edgeCount + ringCount, ringCount, arrangement.edgeCount + 2 * ringCount);
    this.addRings(outline, mesh);
    // A vertex has a node for each patch of fill at it, and one that splits a stretch needs two more.
    const mostNodes = arrangement.edgeCount + 2 * countSplits(arrangement);
    this.nodeVertices = atLeast(this.nodeVertices, mostNodes);
    this.up = atLeast(this.up, mostNodes);
    this.down = atLeast(this.down, mostNodes);
    this.fronts = atLeast(this.fronts, FRONT_SIZE * arrangement.edgeCount);
    this.nodeCount = 0;
    for (let vertex = 0; vertex < arrangement.vertexCount; vertex++) this.visit(arrangement, vertex, mesh);
  }

  private addRings({ arrangement, rings }: Outline, mesh: MeshBuilder): void {
    this.meshVertices = atLeast(this.meshVertices, arrangement.vertexCount);
    const { meshVertices } = this;
    const { xy } = arrangement;
    const { vertices, starts } = rings;
    for (const polygon of rings.polygons) {
      for (const ring of polygon) {
        const first = mesh.vertexCount;
        for (let i = starts[ring]; i < starts[ring + 1]; i++) {
          meshVertices[vertices[i]] = mesh.addVertex(xy[2 * vertices[i]], xy[2 * vertices[i] + 1]);
        }
        mesh.closeRing(first);
      }
    }
  }

  private visit(arrangement: Arrangement, vertex: number, mesh: MeshBuilder): void {
    const { arrivals, arrivalStarts, departureStarts, sides } = arrangement;
    const firstArrival = arrivalStarts[vertex];
    const lastArrival = arrivalStarts[vertex + 1] - 1;
    const firstDeparture = departureStarts[vertex];
    const lastDeparture = departureStarts[vertex + 1] - 1;
    const arrives = lastArrival >= firstArrival;
    const departs = lastDeparture >= firstDeparture;
    if (!arrives && !departs) return;
    const { fronts } = this;
    const corner = this.meshVertices[vertex];
    const beneath = arrangement.beneath[vertex];
    const lower = beneath !== NONE && sides[beneath] === Side.Above ? FRONT_SIZE * beneath : NONE;

    // Stretches that end here, then those that begin here.
    for (let i = firstArrival; i < lastArrival; i++) {
      if (sides[arrivals[i]] === Side.Above) this.addAtBottom(FRONT_SIZE * arrivals[i], corner, mesh);
    }
    for (let edge = firstDeparture; edge < lastDeparture; edge++) {
      if (sides[edge] === Side.Above) this.begin(FRONT_SIZE * edge, corner);
    }

    // The stretches below and above the vertex, which are one stretch on a side where it has no edge.
    let upper = NONE;
    if (arrives) {
      if (sides[arrivals[lastArrival]] === Side.Above) upper = FRONT_SIZE * arrivals[lastArrival];
    } else if (lower !== NONE) {
      upper = FRONT_SIZE * lastDeparture;
      this.split(lower, upper);
    }
    if (lower !== NONE) this.addAtTop(lower, corner, mesh);
    if (upper === NONE) {
      if (departs && sides[lastDeparture] === Side.Above) this.begin(FRONT_SIZE * lastDeparture, corner);
      return;
    }
    this.addAtBottom(upper, corner, mesh);
    if (departs) {
      for (let field = 0; field < FRONT_SIZE; field++)
        fronts[FRONT_SIZE * lastDeparture + field] = fronts[upper + field];
    } else {
      this.merge(lower, upper);
    }
  }

  private addNode(corner: number, down: number, up: number): number {
    const node = this.nodeCount++;
    this.nodeVertices[node] = corner;
    this.down[node] = down;
    this.up[node] = up;
    if (down !== NONE) this.up[down] = node;
    if (up !== NONE) this.down[up] = node;
    return node;
  }

  private begin(front: number, corner: number): void {
    const { fronts } = this;
    fronts[front + BOTTOM] = fronts[front + TOP] = fronts[front + NEWEST] = this.addNode(corner, NONE, NONE);
  }

  /** Cuts a front at its newest vertex, which both halves keep. */
  private split(lower: number, upper: number): void {
    const { fronts } = this;
    const newest = fronts[lower + NEWEST];
    const twin = this.addNode(this.nodeVertices[newest], NONE, this.up[newest]);
    fronts[upper + BOTTOM] = twin;
    fronts[upper + TOP] = fronts[lower + TOP] === newest ? twin : fronts[lower + TOP];
    fronts[lower + TOP] = newest;
  }

  /** Joins two fronts at the vertex that both have just taken. */
  private merge(lower: number, upper: number): void {
    const { fronts, up, down } = this;
    const joint = fronts[lower + TOP];
    up[joint] = up[fronts[upper + BOTTOM]];
    down[up[joint]] = joint;
    fronts[lower + TOP] = fronts[upper + TOP];
  }

  private addAtBottom(front: number, corner: number, mesh: MeshBuilder): void {
    const { fronts, nodeVertices, up } = this;
    let node = fronts[front + BOTTOM];
    for (
      ;
      up[node] !== NONE && turn(mesh.xy, corner, nodeVertices[up[node]], nodeVertices[node]) > 0;
      node = up[node]
    ) {
      mesh.addTriangle(corner, nodeVertices[up[node]], nodeVertices[node]);
    }
    fronts[front + BOTTOM] = fronts[front + NEWEST] = this.addNode(corner, NONE, node);
  }

  private addAtTop(front: number, corner: number, mesh: MeshBuilder): void {
    const { fronts, nodeVertices, down } = this;
    let node = fronts[front + TOP];
    for (
      ;
      down[node] !== NONE && turn(mesh.xy, corner, nodeVertices[node], nodeVertices[down[node]]) > 0;
      node = down[node]
    ) {
      mesh.addTriangle(corner, nodeVertices[node], nodeVertices[down[node]]);
    }
    fronts[front + TOP] = fronts[front + NEWEST] = this.addNode(corner, node, NONE);
  }
}

/** An upper bound on the vertices that split a stretch, or merge two: those with edges on one side alone. */
function countSplits({ vertexCount, arrivalStarts, departureStarts }: Arrangement): number {
  let count = 0;
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    if (arrivalStarts[vertex] === arrivalStarts[vertex + 1] || departureStarts[vertex] === departureStarts[vertex + 1])
      count++;
  }
  return count;
}
