import { atLeast } from '../../geometry/arrays.js';
import { type Arrangement, NONE, Side } from '../../overlay/arrangement.js';
import type { Outline } from '../../overlay/overlay.js';
import { type MeshBuilder, Role } from '../mesh-builder.js';
import { ReflexChains } from './reflex-chains.js';
import { Shortener } from './shortener.js';

/** Triangulates an outline in one pass from left to right, with no search: the sweep left all that it needs. */
export class MonotoneTriangulator {
  private readonly chains = new ReflexChains();
  private readonly shortener = new Shortener();
  /** By edge: the chain of the filled stretch above it. */
  private chainsAbove: Int32Array = new Int32Array(0);
  /** Where each of the arrangement's vertices went in the mesh. */
  private corners: Int32Array = new Int32Array(0);

  /** Adds the outline's rings and triangles to the mesh. */
  triangulate(outline: Outline, mesh: MeshBuilder): void {
    const { arrangement, rings } = outline;
    const firstIndex = mesh.indexCount;
    this.addRings(outline, mesh);
    const mostTriangles = arrangement.edgeCount + 2 * rings.starts.length;
    mesh.reserve(0, 0, mostTriangles);
    this.chainsAbove = atLeast(this.chainsAbove, arrangement.edgeCount);
    this.chains.clear(mostTriangles);
    for (let vertex = 0; vertex < arrangement.vertexCount; vertex++) this.visit(arrangement, vertex, mesh);
    // The arrangement's vertices are in the order of the triangles, so flipping is kinder to the cache before renumbering.
    const indices = mesh.indices.subarray(firstIndex, mesh.indexCount);
    this.shortener.shorten(arrangement.xy, indices, this.chains.twins);
    const { corners } = this;
    for (let i = 0; i < indices.length; i++) indices[i] = corners[indices[i]];
  }

  addRings({ arrangement, rings: { vertices, starts, polygons } }: Outline, mesh: MeshBuilder): void {
    mesh.reserve(arrangement.edgeCount + starts.length, starts.length, 0);
    this.corners = atLeast(this.corners, arrangement.vertexCount);
    const { corners } = this;
    const { xy } = arrangement;
    for (const polygon of polygons) {
      for (const ring of polygon) {
        const first = mesh.vertexCount;
        for (let i = starts[ring], end = starts[ring + 1]; i < end; i++) {
          corners[vertices[i]] = mesh.addVertex(xy[2 * vertices[i]], xy[2 * vertices[i] + 1]);
        }
        mesh.closeRing(first, ring !== polygon[0] ? Role.Hole : polygon === polygons[0] ? Role.Shell : Role.Sibling);
      }
    }
  }

  private visit(arrangement: Arrangement, vertex: number, mesh: MeshBuilder): void {
    const { xy, incoming, incomingStarts, outgoingStarts, sides } = arrangement;
    const firstIn = incomingStarts[vertex];
    const lastIn = incomingStarts[vertex + 1] - 1;
    const firstOut = outgoingStarts[vertex];
    const lastOut = outgoingStarts[vertex + 1] - 1;
    const hasIncoming = lastIn >= firstIn;
    const hasOutgoing = lastOut >= firstOut;
    if (!hasIncoming && !hasOutgoing) return;
    const { chains, chainsAbove } = this;
    chains.vertex = vertex;

    // Stretches that end here, then those that begin here.
    for (let i = firstIn; i < lastIn; i++) {
      if (sides[incoming[i]] === Side.Above) chains.end(chainsAbove[incoming[i]], xy, mesh);
    }
    for (let edge = firstOut; edge < lastOut; edge++) {
      if (sides[edge] === Side.Above) chainsAbove[edge] = chains.begin();
    }

    // The stretches below and above the vertex, which are one stretch on a side where it has no edge.
    const beneath = arrangement.beneath[vertex];
    const lower = beneath !== NONE && sides[beneath] === Side.Above ? chainsAbove[beneath] : NONE;
    if (!hasIncoming) {
      if (lower !== NONE) chainsAbove[lastOut] = chains.split(lower, xy, mesh);
      return;
    }
    if (lower !== NONE) chains.addAtTop(lower, xy, mesh);
    if (sides[incoming[lastIn]] !== Side.Above) return;
    const upper = chainsAbove[incoming[lastIn]];
    chains.addAtBottom(upper, xy, mesh);
    if (hasOutgoing) chainsAbove[lastOut] = upper;
    else chains.merge(lower, upper);
  }
}
