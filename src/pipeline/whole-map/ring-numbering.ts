import { type SharedRings, SharedRingsBuilder } from '../../edit/borders/shared-rings.js';
import type { Context } from '../context.js';
import type { Plan } from '../jobs/stages.js';
import type { PolygonChunk, ProjectedMap } from './projected-map.js';

/**
 * Repairs a map's polygons, and numbers their points. Any feature may border any other, so all are held at once.
 * `visit` sees each repaired chunk, which the next overwrites.
 */
export async function numberRings(
  map: ProjectedMap,
  plan: Plan,
  { run }: Context,
  visit: (chunk: PolygonChunk) => void,
): Promise<SharedRings> {
  const first = map.polygons.length > 0 ? map.polygons.get(0) : null;
  const rings = first?.size ? new SharedRingsBuilder(first.polygons, first.size / map.size) : new SharedRingsBuilder();
  for await (const chunk of run.outline({ ...plan, masks: [], refinement: null }, map.polygons, map.size)) {
    visit(chunk);
    rings.add(chunk.polygons);
  }
  return rings.finish();
}
