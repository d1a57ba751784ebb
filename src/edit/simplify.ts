import { writeBounds } from '../geometry/measures.js';
import { copyOf, type PolygonBatch, PolygonBuilder } from '../geometry/polygons.js';
import { Scratch } from '../geometry/scratch.js';
import { addOutline, Overlay } from '../overlay/overlay.js';
import { joinBorders } from './borders/join.js';
import { type SharedRings, SharedRingsBuilder } from './borders/shared-rings.js';
import { buildBoxTree } from './box-tree.js';
import { mapPolygons } from './map-polygons.js';
import { type ArcJob, type ArcSetup, ArcSimplifier } from './simplifying/arc-simplifier.js';
import { traceArcs } from './simplifying/arcs.js';

/** Two features' borders are one if they lie within this share of the tolerance. */
const JOIN_SHARE = 1 / 200;
const RUN_POINTS = 16;
const JOB_POINTS = 1 << 16;
/** The bytes of GeoJSON that take as long to convert as a point takes to simplify. */
const POINT_BYTES = 16;

/** How a batch's rings make up its features. */
export type Grouping = Omit<PolygonBatch, 'xy' | 'ringStarts'>;

/**
 * Drops points, so that no boundary moves farther than a tolerance. A shared border is simplified once, and no
 * shortcut passes over another point, so no gap or overlap opens and no ring vanishes. Rings must not cross themselves.
 *
 * Do the `jobs` with an `ArcSimplifier` of the `setup`, pass each result to `drop`, then take the `batches`.
 */
export class Simplification {
  readonly setup: ArcSetup;
  readonly jobs: ArcJob[] = [];
  private readonly rings: SharedRings;
  private readonly isDropped: Uint8Array;
  private readonly scratch = new Scratch();

  constructor(given: SharedRings, tolerance: number) {
    const { rings, farthest } = joinBorders(given, JOIN_SHARE * tolerance, { scratch: this.scratch });
    const { xy } = rings;
    const arcs = traceArcs(rings, this.scratch);
    this.rings = rings;
    this.setup = { xy, arcs, ...indexPoints(rings), tolerance: tolerance - farthest };
    this.isDropped = new Uint8Array(xy.length / 2);
    const { starts } = arcs;
    for (let firstArc = 0, endArc = 1; endArc < starts.length; endArc++) {
      const points = starts[endArc] - starts[firstArc];
      if (points < JOB_POINTS && endArc + 1 < starts.length) continue;
      this.jobs.push({ firstArc, endArc, size: POINT_BYTES * points });
      firstArc = endArc;
    }
  }

  drop(points: Int32Array): void {
    for (let i = 0; i < points.length; i++) this.isDropped[points[i]] = 1;
  }

  /** The simpler polygons, for the batches that the rings came from. Each overwrites the one before. */
  *batches(groupings: Iterable<Grouping>): Generator<PolygonBatch> {
    this.keepArcsApart();
    const { isDropped } = this;
    const { xy, vertices, ringStarts } = this.rings;
    const out = new PolygonBuilder();
    let ring = 0;
    for (const { polygonStarts, featureStarts, flags } of groupings) {
      const firstRing = ring;
      out.clear();
      for (let feature = 0; feature < flags.length; feature++) {
        for (let polygon = featureStarts[feature]; polygon < featureStarts[feature + 1]; polygon++) {
          for (; ring < firstRing + polygonStarts[polygon + 1]; ring++) {
            for (let vertex = ringStarts[ring]; vertex < ringStarts[ring + 1]; vertex++) {
              const point = vertices[vertex];
              if (!isDropped[point]) out.addVertex(xy[2 * point], xy[2 * point + 1]);
            }
            out.endRing();
          }
          out.endPolygon();
        }
        out.endFeature(flags[feature]);
      }
      yield out.finish();
    }
  }

  /** Two arcs with the same ends must not both be one edge, which would flatten what lies between them. */
  private keepArcsApart(): void {
    const { isDropped, setup } = this;
    const { points, starts } = setup.arcs;
    // The arcs that are one edge so far, in a list for each point that is the higher of their ends. Links count from 1.
    const heads = this.scratch.take(isDropped.length).fill(0);
    const links = this.scratch.take(starts.length);
    const lowerEnd = (arc: number): number => Math.min(points[starts[arc]], points[starts[arc + 1] - 1]);
    const claimEdge = (arc: number): boolean => {
      const higher = Math.max(points[starts[arc]], points[starts[arc + 1] - 1]);
      for (let link = heads[higher]; link > 0; link = links[link - 1]) {
        if (lowerEnd(link - 1) === lowerEnd(arc)) return false;
      }
      links[arc] = heads[higher];
      heads[higher] = arc + 1;
      return true;
    };
    for (let arc = 0; arc + 1 < starts.length; arc++) if (starts[arc + 1] - starts[arc] === 2) claimEdge(arc);
    const simplifier = new ArcSimplifier(setup);
    for (let arc = 0; arc + 1 < starts.length; arc++) {
      const last = starts[arc + 1] - 1;
      let place = starts[arc] + 1;
      if (place === last) continue;
      while (isDropped[points[place]]) place++;
      if (place < last || claimEdge(arc)) continue;
      for (place = starts[arc] + 1; place < last; place++) isDropped[points[place]] = 0;
      this.drop(simplifier.run({ firstArc: arc, endArc: arc + 1, size: 0 }, 1));
    }
  }
}

/** All of a `Simplification`, on this thread, for any rings. They are filled even-odd. */
export function simplify(given: readonly PolygonBatch[], tolerance: number): PolygonBatch[] {
  const batches = given.map(untangled);
  const builder = new SharedRingsBuilder();
  for (const batch of batches) builder.add(batch);
  const simplification = new Simplification(builder.finish(), tolerance);
  const simplifier = new ArcSimplifier(simplification.setup);
  for (const job of simplification.jobs) simplification.drop(simplifier.run(job));
  return Array.from(simplification.batches(batches), copyOf);
}

/** Redraws the polygons whose edges cross, so that each lobe has a ring. The rest stay as they were given. */
function untangled(batch: PolygonBatch): PolygonBatch {
  const overlay = new Overlay();
  return mapPolygons(batch, 0, (polygon, out) => {
    overlay.addPolygon(batch, polygon);
    const outline = overlay.outline((winding) => winding % 2 !== 0);
    if (outline.tangled) addOutline(outline, out);
    else out.addPolygon(batch, polygon);
  });
}

function indexPoints({ xy, pointStarts }: SharedRings): Pick<ArcSetup, 'tree' | 'runStarts'> {
  const runStarts = new Uint32Array(pointStarts.length + Math.ceil(xy.length / 2 / RUN_POINTS));
  const boxes = new Float64Array(4 * runStarts.length);
  let runs = 0;
  for (let ring = 1; ring < pointStarts.length; ring++) {
    for (; runStarts[runs] < pointStarts[ring]; runs++) {
      runStarts[runs + 1] = Math.min(runStarts[runs] + RUN_POINTS, pointStarts[ring]);
      writeBounds(xy, runStarts[runs], runStarts[runs + 1], boxes, 4 * runs);
    }
  }
  return { tree: buildBoxTree(boxes.subarray(0, 4 * runs)), runStarts };
}
