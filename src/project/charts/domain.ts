import type { Bounds } from '../../geometry/mesh.js';
import { boxRing } from '../globe/rings.js';
import { clamp, RADIANS } from '../globe/sphere.js';

/**
 * The part of the globe that a projection can show, with longitudes counted from its central meridian: whatever is
 * within `outline` and in none of the `gaps`.
 */
export interface Domain {
  /** A counter-clockwise ring. */
  outline: Float64Array;
  gaps?: Bounds[];
  /** Whether the meridian opposite the centre is no edge of the map, whose two sides meet there. */
  joined?: boolean;
  /** The latitude of the point opposite the centre, if the map stretches that point into its whole rim. */
  antipode?: number;
}

/** Half the width, in degrees, of the gap along an interruption. It keeps each side's points on their own side. */
const SLIT = 1e-9;

/** Every longitude, between two parallels. */
export function band(south = -90, north = 90): Domain {
  return { outline: boxRing([-180, south, 180, north]) };
}

/** A cut along a meridian, between two latitudes. */
export function slit(longitude: number, from: number, to: number): Bounds {
  return [longitude - SLIT, Math.min(from, to) - SLIT, longitude + SLIT, Math.max(from, to) + SLIT];
}

/** What lies within `radius` degrees of arc from the point at `latitude` on the central meridian. */
export function cap(latitude: number, radius: number): Domain {
  const [sinLatitude, cosLatitude] = [Math.sin(latitude * RADIANS), Math.cos(latitude * RADIANS)];
  const [sinRadius, cosRadius] = [Math.sin(radius * RADIANS), Math.cos(radius * RADIANS)];
  const rimAt = (bearing: number): [number, number] => {
    const northward = sinRadius * Math.cos(bearing * RADIANS);
    const eastward = bearing === 180 ? 0 : sinRadius * Math.sin(bearing * RADIANS);
    const x = cosLatitude * cosRadius - sinLatitude * northward;
    const z = sinLatitude * cosRadius + cosLatitude * northward;
    return [Math.atan2(eastward, x) / RADIANS, clamp(Math.atan2(z, Math.hypot(x, eastward)) / RADIANS, -90, 90)];
  };

  // The rim's east half, from south to north. Its longitude swings quickly beside a pole, so steps shrink there.
  const half = latitude - radius < -90 ? [[180, -90], rimAt(180)] : [rimAt(180)];
  const walk = (from: number, to: number): void => {
    if (from - to > 1 || (from - to > 1e-7 && Math.abs(rimAt(from)[0] - rimAt(to)[0]) > 1)) {
      walk(from, (from + to) / 2);
      walk((from + to) / 2, to);
    } else {
      half.push(rimAt(to));
    }
  };
  walk(180, 0);
  if (latitude + radius > 90) half.push([180, 90]);
  const mirrored = half.map(([x, y]) => [-x, y]).reverse();
  return {
    outline: Float64Array.from([...half, ...mirrored].flat()),
    joined: true,
    antipode: radius > 160 ? -latitude : undefined,
  };
}
