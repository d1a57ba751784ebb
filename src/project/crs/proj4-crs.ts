import proj4, { type ProjectionDefinition } from 'proj4';
import { quote } from '../../common/text.js';
import { PanelChart } from '../charts/panel-chart.js';
import { ontoSeam, type PointMap, RADIANS, RADIUS } from '../globe/sphere.js';
import { type Crs, CrsError } from './crs.js';
import type { Datum } from './datum.js';
import { formatProjString, numberIn, type Parameters } from './definition.js';
import { methodDomain } from './method-domains.js';
import { geographicCrs } from './plain-crs.js';

interface Point {
  x: number;
  y: number;
}

/** Between radians from the CRS's own prime meridian and metres east and north. It may overwrite its argument. */
export interface Method {
  forward(point: Point): Point | null;
  inverse(point: Point): Point | null;
}

/** What proj4 has worked out from the parameters. Its typings leave these out. */
export interface Constants {
  a: number;
  b: number;
  x0: number;
  y0: number;
  lat0: number;
  long0: number;
  to_meter?: number;
  from_greenwich?: number;
  datum_params?: (number | string)[];
}

export type Proj = ProjectionDefinition & Method & Constants;

/** The parameters that proj4 must not see: it would look for grid files, or turn axes that are turned here. */
const WITHHELD = /^(nadgrids|towgs84|axis|over)$/;

export function createProj(text: string): Proj {
  return new proj4.Proj(text) as unknown as Proj;
}

export async function proj4Crs(given: Parameters, datum: Datum): Promise<Crs> {
  const parameters = withDefaults(given);
  const text = formatProjString([...parameters].filter(([name]) => !WITHHELD.test(name)));
  const frame = createProj(text.replace(/\+proj=\S+/, '+proj=longlat'));
  checkNames(parameters, frame);
  const meridian = (frame.from_greenwich ?? 0) / RADIANS;
  const name = parameters.get('proj') ?? '';
  if (name === 'longlat') return geographicCrs(parameters, meridian, datum);

  const isBuiltIn = name !== 'geocent' && proj4.Proj.projections.get(name);
  const method = isBuiltIn
    ? startMethod(text, name)
    : await (await import('../d3/borrowed.js')).borrowedMethod(parameters, frame);
  const metresPerUnit = frame.to_meter ?? 1;
  const axes = axisMatrix(parameters.get('axis') ?? 'enu');
  const [longitude, latitude] = centreOf(parameters, method, frame);
  const centre = longitude + meridian;
  const map = forwardMap(method, meridian, axes, metresPerUnit);

  const samples = Float64Array.of(centre + 1, 0.9 * latitude + 1, centre - 2, 0.95 * latitude - 2);
  map(samples, 0, 2);
  if (!samples.every(Number.isFinite)) throw new CrsError(`its parameters do not suit +proj=${name}`);
  const domain = methodDomain(parameters, latitude, frame.a, frame.a === frame.b);
  const unitsPerMetre = frame.a / RADIUS / metresPerUnit;
  const cylindrical = /^(merc|eqc|cea|mill)$/.test(name);
  return {
    key: Array.from(samples, (value) => (value * metresPerUnit).toFixed(3)).join() + metresPerUnit.toFixed(9),
    metresPerUnit,
    datum,
    geographic: false,
    mirrored: axes[0] * axes[3] - axes[1] * axes[2] < 0,
    inverse: inverseMap(method, meridian, axes, metresPerUnit, centre),
    chart: () => new PanelChart({ centre, panels: [{ domain, map }], unitsPerMetre, cylindrical }),
  };
}

/** Fills in what PROJ assumes and proj4 does not. */
function withDefaults(given: Parameters): Parameters {
  const parameters = new Map(given);
  const assume = (name: string, value: string | number): void => {
    if (!parameters.has(name)) parameters.set(name, String(value));
  };
  const method = parameters.get('proj');
  if (parameters.has('r')) parameters.delete('rf');
  if (parameters.has('f')) assume('rf', 1 / numberIn(parameters, 'f') || 0);
  if (parameters.has('a') && !parameters.has('rf')) {
    const { a, b } = parameters.has('ellps')
      ? createProj(`+proj=longlat +ellps=${parameters.get('ellps')}`)
      : { a: 1, b: 1 };
    assume('b', (numberIn(parameters, 'a') * b) / a);
  }
  if (parameters.has('r_a')) {
    const { a, b } = createProj(formatProjString(new Map(parameters).set('proj', 'longlat')));
    const e = Math.sqrt(1 - (b / a) ** 2);
    parameters.set('r', String(e === 0 ? a : Math.sqrt((a * a + (b * b * Math.atanh(e)) / e) / 2))).delete('r_a');
    return withDefaults(parameters);
  }
  if (method === 'nsper') parameters.set('proj', 'tpers');
  if (method === 'webmerc') parameters.set('proj', 'merc').set('r', String(RADIUS));
  if (method === 'ups') {
    parameters.set('proj', 'stere').set('lat_0', parameters.has('south') ? '-90' : '90');
    parameters.set('k_0', '0.994').set('x_0', '2000000').set('y_0', '2000000');
  }
  if (method === 'cea') assume('lat_ts', 0);
  if (method === 'aea' || method === 'eqdc') assume('lat_2', 0);
  if (method === 'omerc' && !parameters.has('lon_1')) assume('lonc', 0);
  // The last of +r, +a and +b wins in proj4, and +r must.
  const radius = parameters.get('r');
  if (radius) parameters.set('a', radius).set('b', radius);
  return parameters;
}

/** proj4 takes an unknown ellipsoid for WGS 84, and an unknown unit for metres. */
function checkNames(parameters: Parameters, frame: Proj): void {
  const [ellipsoid = 'WGS84', units = 'm'] = [parameters.get('ellps'), parameters.get('units')];
  const [named, wgs84] = [ellipsoid, 'WGS84'].map((name) => createProj(`+proj=longlat +ellps=${name}`));
  if (named.b === wgs84.b && !/^wgs84$/i.test(ellipsoid)) throw new CrsError(`there is no +ellps ${quote(ellipsoid)}`);
  if (!frame.to_meter && !/^(m|degrees?)$/.test(units)) throw new CrsError(`there are no +units ${quote(units)}`);
  if (Number.isNaN(frame.from_greenwich)) throw new CrsError(`there is no +pm ${quote(parameters.get('pm') ?? '')}`);
  if (!(frame.b > 0 && (frame.to_meter ?? 1) > 0)) throw new CrsError('its ellipsoid or its unit has no size');
}

function startMethod(text: string, name: string): Method {
  try {
    // With +over, a point on the seam keeps its side. An oblique Mercator counts from a meridian of its own.
    return createProj(name === 'omerc' ? text : `${text} +over`);
  } catch {
    throw new CrsError(`its parameters do not suit +proj=${name}`);
  }
}

/** The longitude, from the CRS's own prime meridian, and the latitude of the middle of the map. */
function centreOf(parameters: Parameters, method: Method & Partial<Constants>, frame: Proj): [number, number] {
  const latitude = numberIn(parameters, 'lat_0');
  switch (parameters.get('proj')) {
    case 'omerc':
      return [
        numberIn(parameters, 'lonc', (numberIn(parameters, 'lon_1') + numberIn(parameters, 'lon_2')) / 2),
        latitude,
      ];
    case 'ob_tran': {
      const { x, y } = method.inverse({ x: frame.x0, y: frame.y0 }) ?? { x: 0, y: 0 };
      return [x / RADIANS, y / RADIANS];
    }
    default:
      // A UTM zone or Krovak's defaults imply a meridian.
      return [numberIn(parameters, 'lon_0') || Number(((method.long0 ?? 0) / RADIANS).toFixed(9)), latitude];
  }
}

/** The rows that give x and y from easting and northing. Northing first is only a habit of speech, and is ignored. */
function axisMatrix(axis: string): number[] {
  if (!/^([ew][ns]|[ns][ew])[ud]$/.test(axis)) throw new CrsError(`there is no +axis ${quote(axis)}`);
  const directions = axis.startsWith('ne') ? 'en' : axis.slice(0, 2);
  return [...directions].flatMap((to) => [
    Number(to === 'e') - Number(to === 'w'),
    Number(to === 'n') - Number(to === 's'),
  ]);
}

function forwardMap(method: Method, meridian: number, axes: number[], metresPerUnit: number): PointMap {
  const [xEast, xNorth, yEast, yNorth] = axes;
  const point = { x: NaN, y: NaN };
  return (xy, start, end) => {
    for (let i = 2 * start; i < 2 * end; i += 2) {
      point.x = (xy[i] - meridian) * RADIANS;
      point.y = xy[i + 1] * RADIANS;
      const mapped = method.forward(point);
      xy[i] = mapped ? (xEast * mapped.x + xNorth * mapped.y) / metresPerUnit : NaN;
      xy[i + 1] = mapped ? (yEast * mapped.x + yNorth * mapped.y) / metresPerUnit : NaN;
    }
  };
}

function inverseMap(method: Method, meridian: number, axes: number[], metresPerUnit: number, centre: number): PointMap {
  const [xEast, xNorth, yEast, yNorth] = axes;
  const point = { x: NaN, y: NaN };
  return (xy, start, end) => {
    for (let i = 2 * start; i < 2 * end; i += 2) {
      point.x = (xEast * xy[i] + yEast * xy[i + 1]) * metresPerUnit;
      point.y = (xNorth * xy[i] + yNorth * xy[i + 1]) * metresPerUnit;
      const found = method.inverse(point);
      xy[i + 1] = found ? (found.y ?? NaN) / RADIANS : NaN;
      xy[i] = found ? ontoSeam(found.x / RADIANS + meridian, xy[i + 1], centre) : NaN;
    }
  };
}
