import { ringLength, signedArea, writeBounds } from '../geometry/measures.js';
import { mapRings, type PolygonBatch, PolygonBuilder } from '../geometry/polygons.js';
import { joinBorders } from './borders/join.js';
import type { SharedRings } from './borders/shared-rings.js';
import { EdgeCanceller } from './dissolving/edge-canceller.js';
import type { Groups } from './dissolving/groups.js';
import { ProjectionError } from './projection-error.js';

/** Two copies of a border are one if they lie within this, which is more than rounding to six decimals moves them. */
const JOIN_METRES = 1;
/** The same as a share of the map's longer side, where its unit is not known. */
const JOIN_SHARE = 5e-6;
/** A hole that is narrower than the joining distance is a sliver if its perimeter is this many times its width. */
const SLIVER_RATIO = 200;
const BATCH_VERTICES = 1 << 15;
const BATCH_GROUPS = 1 << 12;

export interface MapScale {
  /** Null if it is not known. */
  unitsPerMetre: number | null;
  /** Whether a projection has bent the map's edges. */
  isBent: boolean;
}

/** Merges the features of each group. Outline its `batches` by the positive rule, then `fillSlivers` in them. */
export class Dissolving {
  /** How many points were moved onto a neighbour's border, or put into it. */
  readonly joinedPoints: number;
  filledSlivers = 0;
  private readonly rings: SharedRings;
  private readonly reach: number;

  /** Takes the rings of valid polygons. */
  constructor(given: SharedRings, { unitsPerMetre, isBent }: MapScale) {
    this.reach = unitsPerMetre === null ? JOIN_SHARE * longerSide(given.xy) : JOIN_METRES * unitsPerMetre;
    const { rings, count } = joinBorders(given, this.reach, {
      error: new ProjectionError(isBent ? unitsPerMetre : null),
    });
    this.rings = rings;
    this.joinedPoints = count;
  }

  /** A feature for each group, without the edges that its members share. Each batch overwrites the one before. */
  *batches({ members, flags }: Pick<Groups, 'members' | 'flags'>, rows: number): Generator<PolygonBatch> {
    const canceller = new EdgeCanceller(this.rings, rows);
    const out = new PolygonBuilder();
    for (const [group, features] of members.entries()) {
      canceller.addGroup(features, out);
      out.endFeature(flags[group]);
      if (out.vertexCount < BATCH_VERTICES && out.featureCount < BATCH_GROUPS && group + 1 < members.length) continue;
      yield out.finish();
      out.clear();
    }
  }

  /** Joining can leave a gap where copies of a border part at a corner. */
  fillSlivers(valid: PolygonBatch): PolygonBatch {
    const { xy } = valid;
    return mapRings(valid, (start, end, out) => {
      const area = signedArea(xy, start, end);
      const perimeter = ringLength(xy, start, end);
      const width = (-2 * area) / perimeter;
      const isHole = out.ringCount > out.polygonStarts[out.polygonCount];
      if (isHole && width < Math.min(this.reach, perimeter / SLIVER_RATIO)) this.filledSlivers++;
      else out.addRing(xy, start, end);
    });
  }
}

function longerSide(xy: Float64Array): number {
  const box = new Float64Array(4);
  writeBounds(xy, 0, xy.length / 2, box);
  return Math.max(0, box[2] - box[0], box[3] - box[1]);
}
