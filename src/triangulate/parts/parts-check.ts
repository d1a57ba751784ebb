import { atLeast } from '../../geometry/arrays.js';
import { writeBounds } from '../../geometry/measures.js';
import type { Polygons } from '../../geometry/polygons.js';
import { Role } from '../mesh-builder.js';
import { EdgeTrees } from './edge-trees.js';

/** The work that the check may do for each vertex, in tests of two boxes. Past that, a sweep is the quicker. */
const WORK_PER_VERTEX = 100;
const UNBUILT = -1;

/** How a part lies to the others. `Covered` is inside another, and `Meeting` is whatever only a union can settle. */
export const Relation = { Apart: 0, Covered: 1, Meeting: 2 } as const;

/** Valid polygons with closed rings. */
export type Parts = Polygons & { polygonCount: number };

/** Finds the parts of a feature that do not lie apart, which usually takes no more than their boxes. */
export class PartsCheck {
  private boxes: Float64Array = new Float64Array(0);
  /** By part: the root of its edges' tree, which is built when it is first needed. */
  private roots: Int32Array = new Int32Array(0);
  private readonly trees = new EdgeTrees();

  /** Each part's `Relation`, or null if all lie apart. `roles` has each ring's. */
  relate(parts: Parts, roles: Uint8Array): number[] | null {
    const { xy, ringStarts, polygonStarts, polygonCount: count } = parts;
    this.boxes = atLeast(this.boxes, 4 * count);
    this.roots = atLeast(this.roots, count).fill(UNBUILT, 0, count);
    const { boxes, trees } = this;
    const order: number[] = [];
    const families: number[] = [];
    for (let part = 0; part < count; part++) {
      writeBounds(xy, ringStarts[polygonStarts[part]], ringStarts[polygonStarts[part] + 1], boxes, 4 * part);
      order.push(part);
      families.push(roles[polygonStarts[part]] === Role.Sibling ? families[part - 1] : part);
    }
    order.sort((one, other) => boxes[4 * one] - boxes[4 * other]);
    const vertices = ringStarts[polygonStarts[count]] - ringStarts[0];
    trees.reset(xy, vertices);
    const mostWork = WORK_PER_VERTEX * vertices;
    const meeting: number[] = [];
    const covered: number[] = [];
    for (let i = 0; i < count; i++) {
      const one = order[i];
      for (let j = i + 1; j < count && boxes[4 * order[j]] <= boxes[4 * one + 2]; j++) {
        const other = order[j];
        if (++trees.work > mostWork) return families.fill(Relation.Meeting);
        if (families[one] === families[other]) continue;
        if (boxes[4 * other + 1] > boxes[4 * one + 3] || boxes[4 * one + 1] > boxes[4 * other + 3]) continue;
        const relation = this.relationOf(parts, other, one, mostWork);
        if (relation === Relation.Covered) covered.push(other);
        if (relation === Relation.Meeting) meeting.push(one, other);
      }
    }
    const overlapping = trees.shared.overlappingParts(xy, (vertex) => partOf(parts, vertex));
    if (meeting.length + covered.length + overlapping.length === 0) return null;
    // Siblings may use each other's vertices in their triangles, so none stays unless all do.
    const disturbed = new Set([meeting, covered, overlapping].flat().map((part) => families[part]));
    const relations: number[] = families.map((family) => (disturbed.has(family) ? Relation.Meeting : Relation.Apart));
    for (const part of covered) relations[part] = Relation.Covered;
    for (const part of overlapping) relations[part] = Relation.Meeting;
    return relations;
  }

  /** How `part` lies to `earlier`, which starts no further right. What happens at shared vertices is left for later. */
  private relationOf(parts: Parts, part: number, earlier: number, mostWork: number): number {
    const { trees } = this;
    const own = this.rootOf(parts, part);
    const other = this.rootOf(parts, earlier);
    if (trees.mayTouch(other, own, mostWork)) return Relation.Meeting;
    const probe = parts.ringStarts[parts.polygonStarts[part]];
    if (trees.shared.has(parts.xy, probe) || !trees.surrounds(other, probe)) return Relation.Apart;
    return trees.surroundsAny(own, other) ? Relation.Meeting : Relation.Covered;
  }

  private rootOf({ ringStarts, polygonStarts }: Polygons, part: number): number {
    if (this.roots[part] === UNBUILT) {
      this.roots[part] = this.trees.add(ringStarts, polygonStarts[part], polygonStarts[part + 1]);
    }
    return this.roots[part];
  }
}

function partOf({ ringStarts, polygonStarts, polygonCount }: Parts, vertex: number): number {
  let low = 0;
  for (let high = polygonCount; high - low > 1; ) {
    const middle = (low + high) >> 1;
    if (ringStarts[polygonStarts[middle]] > vertex) high = middle;
    else low = middle;
  }
  return low;
}
