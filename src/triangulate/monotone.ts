import { atLeast } from '../geometry/arrays.js';
import { type Arrangement, NONE, Side } from '../overlay/arrangement.js';
import type { Outline } from '../overlay/overlay.js';
import { Fronts } from './fronts.js';
import type { MeshBuilder } from './mesh-builder.js';

/** Triangulates an outline in one pass from left to right, with no search: the sweep left all that it needs. */
export class MonotoneTriangulator {
  private readonly fronts = new Fronts();
  /** By edge: the front of the filled stretch above it. */
  private frontsAbove: Int32Array = new Int32Array(0);
  /** Where each of the arrangement's vertices went in the mesh. */
  private corners: Int32Array = new Int32Array(0);

  triangulate(outline: Outline, mesh: MeshBuilder): void {
    const { arrangement, rings } = outline;
    const ringCount = rings.starts.length - 1;
    mesh.reserve(arrangement.edgeCount + ringCount, ringCount, arrangement.edgeCount + 2 * ringCount);
    this.corners = atLeast(this.corners, arrangement.vertexCount);
    this.frontsAbove = atLeast(this.frontsAbove, arrangement.edgeCount);
    this.fronts.clear();
    for (const polygon of rings.polygons) for (const ring of polygon) this.addRing(outline, ring, mesh);
    for (let vertex = 0; vertex < arrangement.vertexCount; vertex++) this.visit(arrangement, vertex, mesh);
  }

  private addRing(
    { arrangement: { xy }, rings: { vertices, starts } }: Outline,
    ring: number,
    mesh: MeshBuilder,
  ): void {
    const { corners } = this;
    const first = mesh.vertexCount;
    for (let i = starts[ring], end = starts[ring + 1]; i < end; i++) {
      corners[vertices[i]] = mesh.addVertex(xy[2 * vertices[i]], xy[2 * vertices[i] + 1]);
    }
    mesh.closeRing(first);
  }

  private visit(arrangement: Arrangement, vertex: number, mesh: MeshBuilder): void {
    const { xy, arrivals, arrivalStarts, departureStarts, sides } = arrangement;
    const firstArrival = arrivalStarts[vertex];
    const lastArrival = arrivalStarts[vertex + 1] - 1;
    const firstDeparture = departureStarts[vertex];
    const lastDeparture = departureStarts[vertex + 1] - 1;
    const arrives = lastArrival >= firstArrival;
    const departs = lastDeparture >= firstDeparture;
    if (!arrives && !departs) return;
    const { fronts, frontsAbove } = this;
    fronts.vertex = vertex;
    fronts.corner = this.corners[vertex];

    // Stretches that end here, then those that begin here.
    for (let i = firstArrival; i < lastArrival; i++) {
      if (sides[arrivals[i]] === Side.Above) fronts.end(frontsAbove[arrivals[i]], xy, mesh);
    }
    for (let edge = firstDeparture; edge < lastDeparture; edge++) {
      if (sides[edge] === Side.Above) frontsAbove[edge] = fronts.begin();
    }

    // The stretches below and above the vertex, which are one stretch on a side where it has no edge.
    const beneath = arrangement.beneath[vertex];
    const lower = beneath !== NONE && sides[beneath] === Side.Above ? frontsAbove[beneath] : NONE;
    let upper = NONE;
    if (arrives && sides[arrivals[lastArrival]] === Side.Above) upper = frontsAbove[arrivals[lastArrival]];
    if (!arrives && lower !== NONE) upper = fronts.split(lower);
    if (lower !== NONE) fronts.addAtTop(lower, xy, mesh);
    if (upper === NONE) return;
    fronts.addAtBottom(upper, xy, mesh);
    if (departs) frontsAbove[lastDeparture] = upper;
    else fronts.merge(lower, upper);
  }
}
