import { UsageError } from '../../common/errors.js';
import { quote } from '../../common/text.js';
import type { TriFeather } from '../../library/trifeather.js';

/** The width of the Web Mercator world, in its metres. */
export const WORLD_WIDTH = 2 * Math.PI * 6378137;

/** Web Mercator's codes, its name in WKT, and its PROJ string. */
const WEB_MERCATOR = [
  /^(EPSG|ESRI):(3857|3785|900913|102100|102113)$/i,
  /^PROJC\w+\["[^"]*(Pseudo.Mercator|Web.Mercator)/i,
  /^\+proj=webmerc( \+(datum|ellps)=WGS84)?$/,
];

/** A file that has lost its metadata, as Polars' do, is taken at the caller's word. */
export function requireWebMercator({ crs, yDown }: TriFeather): void {
  if (!yDown && (crs === null || WEB_MERCATOR.some((pattern) => pattern.test(crs)))) return;
  const has = yDown ? 'has the classic layout' : `is in ${quote(String(crs))}`;
  throw new UsageError(`a basemap needs Web Mercator, but this file ${has}; convert it again with -p EPSG:3857`);
}
