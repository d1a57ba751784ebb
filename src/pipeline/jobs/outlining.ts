import type { Task } from '../../common/task.js';
import type { MaskPlan } from '../../edit/mask.js';
import type { FillRule } from '../../geometry/fill-rule.js';
import type { PolygonBatch } from '../../geometry/polygons.js';
import { CHUNK_BYTES } from '../../read/chunks.js';
import type { Refinement } from '../../triangulate/refine/refinement.js';
import { type Survey, surveyOf } from '../../triangulate/snap/survey.js';
import { Triangulator } from '../../triangulate/triangulator.js';
import type { PolygonChunk } from '../whole-map/projected-map.js';
import { forwardRule } from './projecting.js';

export interface OutliningPlan {
  fillRule: FillRule;
  /** Whether an earlier step drew the rings, so that what they need is no fault of the input's. */
  isOutlined?: boolean;
  /** In the output's CRS. */
  masks: MaskPlan[];
  refinement: Refinement | null;
  /** The whole input's size, in the units of a chunk's. */
  size: number;
}

/** A step from valid polygons to others, which rounding may have left a little short of valid. */
type Step = (outlines: PolygonBatch, chunk: PolygonChunk) => PolygonBatch;

/** Settles a chunk's outlines: repairs them, masks them, and adds the border points of a refinement. */
export class Outlining implements Task<PolygonChunk, PolygonChunk> {
  private readonly repairer: Triangulator;
  private readonly triangulator = new Triangulator('positive');

  static async load(plan: OutliningPlan): Promise<Outlining> {
    const { masks, refinement } = plan;
    const steps: Step[] = [];
    for (const maskPlan of masks) {
      const mask = new (await import('../../edit/mask.js')).Mask(maskPlan);
      steps.push((outlines, { firstRow }) => mask.apply(outlines, firstRow));
    }
    if (refinement?.grid || refinement?.maxEdge) {
      const { addBorderPoints } = await import('../../triangulate/refine/border-points.js');
      const shareOf = (size: number): number => Math.min(1, Math.max(size, CHUNK_BYTES) / plan.size);
      steps.push((outlines, { size }) => addBorderPoints(outlines, refinement, shareOf(size)));
    }
    return new Outlining(plan, steps);
  }

  constructor(
    private readonly plan: Pick<OutliningPlan, 'fillRule' | 'isOutlined'>,
    private readonly steps: Step[],
  ) {
    this.repairer = new Triangulator(forwardRule(plan.fillRule));
  }

  /** Gives valid polygons, which the next chunk overwrites. */
  run(chunk: PolygonChunk): PolygonChunk {
    const isSettled = this.steps.length === 0 && !this.plan.isOutlined;
    const redrawn = this.redraw(chunk);
    return { ...chunk, polygons: isSettled ? redrawn : this.triangulator.reoutline(redrawn, chunk.firstRow) };
  }

  /** As `run`, but the last step's rounding is left for a triangulator to mend. */
  redraw(chunk: PolygonChunk): PolygonBatch {
    const { firstRow } = chunk;
    let isValid = !this.plan.isOutlined;
    let polygons = isValid ? this.repairer.outline(chunk.polygons, firstRow) : chunk.polygons;
    for (const step of this.steps) {
      polygons = step(isValid ? polygons : this.triangulator.reoutline(polygons, firstRow), chunk);
      isValid = false;
    }
    return polygons;
  }
}

/** Outlines each chunk, and surveys the result for a grid. */
export async function loadSurveying(
  plan: OutliningPlan,
): Promise<Task<PolygonChunk, PolygonChunk & { survey: Survey }>> {
  const outlining = await Outlining.load(plan);
  return {
    run(chunk) {
      const outlined = outlining.run(chunk);
      return { ...outlined, survey: surveyOf(outlined.polygons) };
    },
  };
}
