import { atLeast } from '../../geometry/arrays.js';
import { boxesMeet, writeBounds } from '../../geometry/measures.js';
import { edgesTouch, turn } from '../../geometry/predicates.js';
import { SharedVertices } from './shared-vertices.js';

const LEAF_EDGES = 8;

/** Trees of boxes over the edges of closed rings, one for each polygon. A ring's own order keeps the boxes small. */
export class EdgeTrees {
  /** The pairs of boxes that have been compared since `reset`. */
  work = 0;
  readonly shared = new SharedVertices();
  private xy: Float64Array = new Float64Array(0);
  private boxes: Float64Array = new Float64Array(0);
  /** Two for each node. A leaf has its first edge and the end of its edges, and a branch has its children, negated. */
  private links: Int32Array = new Int32Array(0);
  private nodeCount = 0;

  /** `vertices` counts those of all the rings that may be added. */
  reset(xy: Float64Array, vertices: number): void {
    // A leaf takes four vertices at least, and a tree has fewer branches than leaves.
    const mostNodes = 1 + (vertices >> 1);
    this.links = atLeast(this.links, 2 * mostNodes);
    this.boxes = atLeast(this.boxes, 4 * mostNodes);
    this.xy = xy;
    this.work = 0;
    this.shared.clear();
    // Node 0 is never used, because it could not be negated.
    this.nodeCount = 1;
  }

  /** Builds the tree of the rings from `start` to `end`, and returns its root. */
  add(ringStarts: Uint32Array, start: number, end: number): number {
    if (end - start === 1) return this.addEdges(ringStarts[start], ringStarts[end] - 1);
    const middle = (start + end) >> 1;
    return this.addBranch(this.add(ringStarts, start, middle), this.add(ringStarts, middle, end));
  }

  /**
   * Whether an edge under one node touches an edge under another. Edges with an end in common go into `shared` instead.
   * Also true once `work` passes `mostWork`.
   */
  mayTouch(one: number, other: number, mostWork: number): boolean {
    const { boxes, links } = this;
    if (++this.work > mostWork) return true;
    if (!boxesMeet(boxes, 4 * one, boxes, 4 * other)) return false;
    if (this.isLeaf(one) && this.isLeaf(other)) return this.leavesTouch(one, other);
    const splitsOne = this.isLeaf(other) || (!this.isLeaf(one) && this.sizeOf(one) > this.sizeOf(other));
    const branch = splitsOne ? one : other;
    const kept = splitsOne ? other : one;
    return this.mayTouch(-links[2 * branch], kept, mostWork) || this.mayTouch(-links[2 * branch + 1], kept, mostWork);
  }

  /** Whether an odd number of the edges under a node pass above a vertex, which lies on none of them. */
  surrounds(node: number, vertex: number): boolean {
    const { xy, boxes, links } = this;
    const x = xy[2 * vertex];
    this.work++;
    if (x < boxes[4 * node] || x >= boxes[4 * node + 2] || xy[2 * vertex + 1] > boxes[4 * node + 3]) return false;
    if (!this.isLeaf(node)) {
      return this.surrounds(-links[2 * node], vertex) !== this.surrounds(-links[2 * node + 1], vertex);
    }
    let isOdd = false;
    for (let edge = links[2 * node]; edge < links[2 * node + 1]; edge++) {
      const runsRight = xy[2 * edge + 2] > x;
      if (xy[2 * edge] > x !== runsRight && turn(xy, edge, edge + 1, vertex) < 0 === runsRight) isOdd = !isOdd;
    }
    return isOdd;
  }

  /** Whether the rings under `root` surround any ring under `node`. No edge of one may touch an edge of the other. */
  surroundsAny(root: number, node: number): boolean {
    const { boxes, links } = this;
    this.work++;
    if (!boxesMeet(boxes, 4 * root, boxes, 4 * node)) return false;
    if (this.isLeaf(node)) return this.surrounds(root, links[2 * node]);
    return this.surroundsAny(root, -links[2 * node]) || this.surroundsAny(root, -links[2 * node + 1]);
  }

  private addEdges(start: number, end: number): number {
    if (end - start > LEAF_EDGES) {
      const middle = (start + end) >> 1;
      return this.addBranch(this.addEdges(start, middle), this.addEdges(middle, end));
    }
    const leaf = this.addNode(start, end);
    writeBounds(this.xy, start, end + 1, this.boxes, 4 * leaf);
    return leaf;
  }

  private addBranch(one: number, other: number): number {
    const branch = this.addNode(-one, -other);
    const { boxes } = this;
    for (let k = 0; k < 2; k++) {
      boxes[4 * branch + k] = Math.min(boxes[4 * one + k], boxes[4 * other + k]);
      boxes[4 * branch + k + 2] = Math.max(boxes[4 * one + k + 2], boxes[4 * other + k + 2]);
    }
    return branch;
  }

  private addNode(firstLink: number, secondLink: number): number {
    const node = this.nodeCount++;
    this.links[2 * node] = firstLink;
    this.links[2 * node + 1] = secondLink;
    return node;
  }

  private isLeaf(node: number): boolean {
    return this.links[2 * node] >= 0;
  }

  private sizeOf(node: number): number {
    const { boxes } = this;
    return boxes[4 * node + 2] - boxes[4 * node] + (boxes[4 * node + 3] - boxes[4 * node + 1]);
  }

  private leavesTouch(one: number, other: number): boolean {
    const { xy, links } = this;
    for (let edge = links[2 * one]; edge < links[2 * one + 1]; edge++) {
      if (!this.meetsBox(edge, other)) continue;
      this.work += LEAF_EDGES;
      for (let rival = links[2 * other]; rival < links[2 * other + 1]; rival++) {
        if (edgesTouch(xy, edge, rival) && !this.shared.add(xy, edge, rival)) return true;
      }
    }
    return false;
  }

  private meetsBox(edge: number, node: number): boolean {
    const { xy, boxes } = this;
    for (let axis = 0; axis < 2; axis++) {
      const from = xy[2 * edge + axis];
      const to = xy[2 * edge + 2 + axis];
      if (Math.max(from, to) < boxes[4 * node + axis] || Math.min(from, to) > boxes[4 * node + 2 + axis]) return false;
    }
    return true;
  }
}
