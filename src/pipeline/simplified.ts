import { copyOf } from '../geometry/polygons.js';
import { simplify } from '../shape/simplify.js';
import type { DecodedJob, Job } from './source.js';
import type { Stages } from './stages.js';

/** Which borders are shared is known only at the end, so this holds every projected polygon in memory. */
export async function simplifiedJobs(jobs: Iterable<Job>, stages: Stages, tolerance: number): Promise<Iterable<Job>> {
  const held: DecodedJob[] = [];
  for (const job of jobs) {
    await stages.prepare(job);
    const { polygons, ...rest } = stages.project(job);
    const features = { ...rest, polygons: copyOf(polygons) };
    held.push({ format: 'decoded', firstRow: job.firstRow, size: job.size, features, isProjected: true });
  }
  const simpler = simplify(
    held.map(({ features }) => features.polygons),
    tolerance,
  );
  return held.map((job, i) => ({ ...job, features: { ...job.features, polygons: simpler[i] } }));
}
