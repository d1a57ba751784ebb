import type { GeoProjection } from 'd3-geo';
import { clamp, type PointMap } from '../globe/sphere.js';

/** A d3 projection that is not rotated, as a map centred on `meridian`. */
export function forwardMap(projection: GeoProjection, meridian: number): PointMap {
  const point: [number, number] = [NaN, NaN];
  return (xy, start, end) => {
    for (let i = 2 * start; i < 2 * end; i += 2) {
      // Rounding must not carry a point on the seam round to the other side.
      const longitude = xy[i] - meridian;
      point[0] = Math.abs(longitude) < 180 + 1e-12 ? clamp(longitude, -180, 180) : longitude;
      point[1] = xy[i + 1];
      const mapped = projection(point);
      xy[i] = mapped ? mapped[0] : NaN;
      xy[i + 1] = mapped ? mapped[1] : NaN;
    }
  };
}

export function inverseMap(projection: GeoProjection, meridian: number): PointMap | null {
  const { invert } = projection;
  if (!invert) return null;
  return (xy, start, end) => {
    for (let i = 2 * start; i < 2 * end; i += 2) {
      const [longitude, latitude] = invert([xy[i], xy[i + 1]]) ?? [NaN, NaN];
      xy[i] = longitude + meridian;
      // Robinson's inverse overshoots beside its poles.
      xy[i + 1] = clamp(latitude, -90, 90);
    }
  };
}
