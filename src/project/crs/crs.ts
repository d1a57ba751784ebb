import type { Chart } from '../charts/chart.js';
import type { PointMap } from '../globe/sphere.js';
import type { Datum } from './datum.js';

/** A coordinate reference system, ready to be a source or a target. */
export interface Crs {
  /** Equal for two ways of writing one projection. It does not cover the datum. */
  key: string;
  metresPerUnit: number | 'degrees';
  datum: Datum;
  /** Whether its coordinates are longitudes and latitudes, in any unit and from any prime meridian. */
  geographic: boolean;
  /** Whether its axes make a mirror image of the globe. */
  mirrored: boolean;
  /** To degrees east of Greenwich and north, on its own datum. Null if there is no way back. */
  inverse: PointMap | null;
  chart(): Chart;
}

/** Says what is wrong with a CRS. Whoever catches it knows where the CRS came from, and so the cure. */
export class CrsError extends Error {
  override name = 'CrsError';
}
