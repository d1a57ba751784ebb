import { distance, distanceToSegment, nearestShare } from '../../geometry/measures.js';
import type { Scratch } from '../../geometry/scratch.js';
import { type BoxTree, buildBoxTree, extendBox, findItem, setWindow } from '../box-tree.js';
import type { SharedRings } from './shared-rings.js';

const RUN_EDGES = 8;

/** A vertex, and the nearest loose edge of a ring of another feature. An edge goes by the vertex that it leaves. */
export interface Contact {
  vertex: number;
  ring: number;
  edge: number;
  edgeRing: number;
  /** How far along the edge its nearest point is, from 0 to 1. */
  share: number;
  gap: number;
}

/** Finds which of the edges that no neighbour shares lie near another feature's. Rings turn as valid polygons' do. */
export class LooseEdges {
  /** Three numbers for each run of loose edges: its first edge, its end, and its ring. */
  private readonly runs: number[] = [];
  /** The runs' bounds, each grown by its reach. */
  private readonly boxes: Float64Array;
  private readonly reaches: Float64Array;
  private readonly tree: BoxTree;

  /** `reachOf` says how far from an edge to look. Only rings for which `isWanted` holds take part. */
  constructor(
    private readonly rings: SharedRings,
    reachOf: (edge: number, ring: number) => number,
    isWanted: (ring: number) => boolean,
    scratch: Scratch,
  ) {
    scratch.during(() => this.findRuns(isWanted, scratch));
    const { runs } = this;
    const { xy, vertices } = rings;
    const boxes = new Float64Array((4 * runs.length) / 3);
    const box = new Float64Array(4);
    this.reaches = new Float64Array(runs.length / 3);
    for (let run = 0; 3 * run < runs.length; run++) {
      const ring = runs[3 * run + 2];
      const last = vertices[vertexAfter(rings, runs[3 * run + 1] - 1, ring)];
      box[0] = box[2] = xy[2 * last];
      box[1] = box[3] = xy[2 * last + 1];
      let reach = 0;
      for (let edge = runs[3 * run]; edge < runs[3 * run + 1]; edge++) {
        extendBox(box, 0, xy[2 * vertices[edge]], xy[2 * vertices[edge] + 1]);
        reach = Math.max(reach, reachOf(edge, ring));
      }
      setWindow(box, box, 0, reach);
      boxes.set(box, 4 * run);
      this.reaches[run] = reach;
    }
    this.boxes = boxes;
    this.tree = buildBoxTree(boxes);
  }

  /** Calls `found` for each loose vertex and each ring in reach of it. The contact is overwritten for the next call. */
  forEachContact(found: (contact: Contact) => void): void {
    const { runs, boxes } = this;
    const { ringFeatures } = this.rings;
    const window = new Float64Array(4);
    const contact: Contact = { vertex: 0, ring: 0, edge: 0, edgeRing: 0, share: 0.5, gap: Infinity };
    const near: number[] = [];
    const note = (other: number): boolean => {
      if (ringFeatures[runs[3 * other + 2]] !== ringFeatures[contact.ring]) near.push(other);
      return false;
    };
    for (let run = 0; 3 * run < runs.length; run++) {
      contact.ring = runs[3 * run + 2];
      near.length = 0;
      setWindow(window, boxes, 4 * run, 0);
      findItem(this.tree, window, note);
      if (near.length === 0) continue;
      // This brings the runs of each ring together.
      near.sort((a, b) => a - b);
      for (contact.vertex = runs[3 * run]; contact.vertex < runs[3 * run + 1]; contact.vertex++) {
        for (let i = 0; i < near.length; i++) {
          contact.edgeRing = runs[3 * near[i] + 2];
          this.approach(near[i], contact);
          if (contact.gap === Infinity || (i + 1 < near.length && runs[3 * near[i + 1] + 2] === contact.edgeRing))
            continue;
          found(contact);
          contact.gap = Infinity;
        }
      }
    }
  }

  /** Moves a contact to any edge of the run that is in reach, and nearer than its own. */
  private approach(run: number, contact: Contact): void {
    const { runs, boxes, rings } = this;
    const { xy, vertices } = rings;
    const point = vertices[contact.vertex];
    const x = xy[2 * point];
    const y = xy[2 * point + 1];
    if (x < boxes[4 * run] || y < boxes[4 * run + 1] || x > boxes[4 * run + 2] || y > boxes[4 * run + 3]) return;
    for (let edge = runs[3 * run]; edge < runs[3 * run + 1]; edge++) {
      const from = vertices[edge];
      const to = vertices[vertexAfter(rings, edge, contact.edgeRing)];
      const share = nearestShare(xy, from, to, x, y);
      const gap = share === 1 ? distance(xy, point, to) : distanceToSegment(xy, from, to, x, y);
      if (gap > this.reaches[run] || gap >= contact.gap) continue;
      contact.edge = edge;
      contact.share = share;
      contact.gap = gap;
    }
  }

  private findRuns(isWanted: (ring: number) => boolean, scratch: Scratch): void {
    const { rings, runs } = this;
    const { vertices, ringStarts } = rings;
    const balances = balancesOf(rings, scratch);
    // Stacks of equal features would each be measured against all the others, so only the first of equal edges counts.
    const leadsTo = scratch.take(balances.length).fill(0);
    for (let ring = 0; ring + 1 < ringStarts.length; ring++) {
      if (!isWanted(ring)) continue;
      for (let edge = ringStarts[ring]; edge < ringStarts[ring + 1]; edge++) {
        const from = vertices[edge];
        if (balances[from] === 0) continue;
        const to = vertices[vertexAfter(rings, edge, ring)];
        if (balances[to] === 0 || leadsTo[from] === to + 1) continue;
        leadsTo[from] = to + 1;
        const last = runs.length - 3;
        const continues = last >= 0 && runs[last + 1] === edge && runs[last + 2] === ring;
        if (continues && edge - runs[last] < RUN_EDGES) runs[last + 1]++;
        else runs.push(edge, edge + 1, ring);
      }
    }
  }
}

export function vertexAfter({ ringStarts }: SharedRings, vertex: number, ring: number): number {
  return vertex + 1 < ringStarts[ring + 1] ? vertex + 1 : ringStarts[ring];
}

export function vertexBefore({ ringStarts }: SharedRings, vertex: number, ring: number): number {
  return vertex > ringStarts[ring] ? vertex - 1 : ringStarts[ring + 1] - 1;
}

/**
 * By point: a checksum of where its edges go, less where they come from. It is 0 where every edge has a twin that
 * runs back along it. It is also 0 by chance for one point in four billion, which is then not joined.
 */
function balancesOf({ xy, vertices, ringStarts }: SharedRings, scratch: Scratch): Int32Array {
  const balances = scratch.take(xy.length / 2).fill(0);
  for (let ring = 0; ring + 1 < ringStarts.length; ring++) {
    const end = ringStarts[ring + 1];
    for (let to = ringStarts[ring], from = end - 1; to < end; from = to++) {
      balances[vertices[from]] += scrambled(vertices[to]);
      balances[vertices[to]] -= scrambled(vertices[from]);
    }
  }
  return balances;
}

function scrambled(point: number): number {
  const mixed = Math.imul(point, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
}
