import type { ProjectionRequest, Projector } from './projector.js';

export type { ProjectionRequest, Projector } from './projector.js';

const RADIUS = 6378137;
const RADIANS = Math.PI / 180;

export async function loadProjector({ source, target }: ProjectionRequest): Promise<Projector> {
  if (target === 'none') return { crs: source, metresPerUnit: null, notices: [], project: (batch) => batch };
  return {
    crs: 'EPSG:3857',
    metresPerUnit: 1,
    notices: [],
    project(batch) {
      const { xy } = batch;
      for (let i = 0; i < xy.length; i += 2) {
        xy[i] *= RADIUS * RADIANS;
        xy[i + 1] = RADIUS * Math.atanh(Math.sin(Math.max(-85, Math.min(85, xy[i + 1])) * RADIANS));
      }
      return batch;
    },
  };
}

export async function loadInverse(_crs: string): Promise<((xy: Float64Array) => void) | null> {
  return null;
}
