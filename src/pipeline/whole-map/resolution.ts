// Triangulates a map on a grid. A vertex of any feature may bend an edge of any other, so all outlines come first.
import { UsageError } from '../../common/errors.js';
import type { MeshChunk } from '../../format/write/writer.js';
import { checkCoarseEnough, type Refinement } from '../../triangulate/refine/refinement.js';
import { boxAround, chooseResolution, type Survey } from '../../triangulate/snap/survey.js';
import type { Context } from '../context.js';
import type { DecodedChunk } from '../input/dataset.js';
import type { Plan } from '../jobs/stages.js';
import { HotCellFinder } from './hot-cell-finder.js';
import type { PolygonChunk, ProjectedMap } from './projected-map.js';

/** Chunks are snapped in groups of up to this many vertices. Only the hot cells in one group's box are in memory. */
const GROUP_VERTICES = 16e6;
/** The lengths of --grid and --max-edge take this many steps at least, and this many of a default resolution. */
const LEAST_STEPS_IN_LENGTH = 4;
const DEFAULT_STEPS_IN_LENGTH = 100;
/** Snapping both ends of an edge lengthens it by less than this many steps. */
const MOST_STRETCH = 1.5;

/** Settles the map's outlines and the plan's resolution, and gives the meshes. */
export async function triangulateOnGrid(
  map: ProjectedMap,
  plan: Plan,
  context: Context,
  groupVertices = GROUP_VERTICES,
): Promise<AsyncIterable<MeshChunk>> {
  const coarsest = plan.resolution ?? shortestLength(plan.refinement) / DEFAULT_STEPS_IN_LENGTH;
  const surveys = await outlineMap(map, { ...plan, refinement: withRoomToSnap(plan.refinement, coarsest) }, context);
  const resolution = plan.resolution ?? announceDefault(surveys, coarsest, context);
  plan.resolution = resolution;
  if (surveys.some(({ vertices }) => vertices > 0)) checkCoarseEnough('--resolution', resolution, boxAround(surveys));

  async function* meshes(): AsyncGenerator<MeshChunk> {
    const chunks = map.chunks();
    const finder = new HotCellFinder(map, surveys, resolution);
    for (const group of groupsOf(surveys, groupVertices)) {
      const hotCells = finder.near(boxAround(group));
      const size = (map.size * group.length) / surveys.length;
      yield* context.run.triangulate({ ...plan, masks: [], hotCells }, take(chunks, group.length), size);
    }
  }
  return meshes();
}

/** The resolution that `triangulateOnGrid` would choose for a map with no refinement. */
export async function defaultResolution(map: ProjectedMap, plan: Plan, context: Context): Promise<number> {
  const surveys: Survey[] = [];
  for await (const { survey } of context.run.survey({ ...plan, refinement: null }, map.polygons, map.size)) {
    surveys.push(survey);
  }
  return announceDefault(surveys, Infinity, context);
}

async function outlineMap(map: ProjectedMap, plan: Plan, { run }: Context): Promise<Survey[]> {
  const surveys: Survey[] = [];
  async function* outlines(): AsyncGenerator<PolygonChunk> {
    for await (const { survey, ...chunk } of run.survey({ ...plan, size: map.size }, map.polygons, map.size)) {
      surveys.push(survey);
      yield chunk;
    }
  }
  await map.replacePolygons(outlines());
  return surveys;
}

function shortestLength(refinement: Refinement | null): number {
  return Math.min(refinement?.grid ?? Infinity, refinement?.maxEdge ?? Infinity);
}

/** Borders are divided a little more finely than was asked, so that they are still short enough on the grid. */
function withRoomToSnap(refinement: Refinement | null, resolution: number): Refinement | null {
  const length = shortestLength(refinement);
  if (length < LEAST_STEPS_IN_LENGTH * resolution) {
    const flag = length === refinement?.grid ? '--grid' : '--max-edge';
    throw new UsageError(
      `${flag} ${length} must be at least ${LEAST_STEPS_IN_LENGTH} times --resolution ${resolution}. ` +
        'Give a longer length or a finer resolution',
    );
  }
  return refinement?.maxEdge ? { ...refinement, maxEdge: refinement.maxEdge - MOST_STRETCH * resolution } : refinement;
}

function announceDefault(surveys: Survey[], coarsest: number, { notify }: Context): number {
  const { resolution, isFiner } = chooseResolution(surveys, coarsest);
  const reason = isFiner ? 'to keep the smallest features' : 'to suit the size of the map';
  notify(`chose --resolution ${resolution}, ${reason}`);
  return resolution;
}

function groupsOf(surveys: Survey[], mostVertices: number): Survey[][] {
  const groups: Survey[][] = [];
  let room = -1;
  for (const survey of surveys) {
    if (survey.vertices > room) {
      groups.push([]);
      room = mostVertices;
    }
    groups[groups.length - 1].push(survey);
    room -= survey.vertices;
  }
  return groups;
}

function* take(chunks: Iterator<DecodedChunk>, count: number): Generator<DecodedChunk> {
  for (let i = 0; i < count; i++) yield chunks.next().value;
}
