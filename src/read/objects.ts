import { collectBytes, memorySource } from '../common/bytes.js';
import { InputError, StartOver } from '../common/errors.js';
import { PolygonBuilder } from '../geometry/polygons.js';
import type { FeatureBatch } from './chunks.js';
import { crsChecker } from './geojson/crs.js';
import { decodeGeoJson } from './geojson/features.js';
import { splitFeatures } from './geojson/splitter.js';
import { utf8Bytes } from './text/utf8.js';

const WHOLE = { windowBytes: 1 << 18, chunkBytes: Infinity, chunkRows: Infinity };

/** Reads parsed GeoJSON by writing it out again, so that objects and files are held to the very same rules. */
export function readObjects(geojson: object): FeatureBatch & { crs: string | null } {
  if (typeof geojson !== 'object' || geojson === null) {
    throw new InputError('expected a GeoJSON object, such as a FeatureCollection. Parse text with JSON.parse first');
  }
  if ('type' in geojson && geojson.type === 'Topology') {
    throw new InputError('this is TopoJSON. Turn a layer of it into GeoJSON with feature() from topojson-client');
  }
  const source = memorySource('GeoJSON', collectBytes(serialize(geojson)));
  const read = (crs: string | null): FeatureBatch & { crs: string | null } => {
    const [texts] = splitFeatures(source, crsChecker(crs), WHOLE);
    const out = new PolygonBuilder();
    if (texts) return { ...decodeGeoJson({ ...texts, format: 'geojson', crs }, out), crs };
    return { polygons: out.finish(), properties: { rows: 0, ids: null, columns: new Map() }, notices: [], crs };
  };
  try {
    return read(null);
  } catch (error) {
    if (error instanceof StartOver && error.learned.crs) return read(error.learned.crs);
    throw error;
  }
}

/** A feature at a time, so that no one string has to hold them all. */
function* serialize(geojson: { features?: unknown; crs?: unknown }): Generator<Uint8Array> {
  const features = Array.isArray(geojson) ? geojson : geojson.features;
  if (!Array.isArray(features)) {
    yield utf8Bytes(stringify(geojson, 0));
    return;
  }
  yield utf8Bytes(`{"crs":${stringify(geojson.crs)},"features":[`);
  for (const [row, feature] of features.entries()) yield utf8Bytes(`${row > 0 ? ',' : ''}${stringify(feature, row)}`);
  yield utf8Bytes(']}');
}

function stringify(value: unknown, row?: number): string {
  try {
    return JSON.stringify(value) ?? 'null';
  } catch {
    try {
      return stringifyWithBigInts(value);
    } catch {
      throw new InputError('it cannot be written as JSON. An object may contain itself', { row });
    }
  }
}

/** `JSON.stringify` refuses a bigint, which database drivers give for 64-bit columns. */
function stringifyWithBigInts(value: unknown): string {
  if (typeof value === 'bigint') return String(value);
  if (Array.isArray(value)) return `[${value.map(stringifyWithBigInts).join(',')}]`;
  if (typeof value !== 'object' || value === null || 'toJSON' in value) return JSON.stringify(value) ?? 'null';
  const members = Object.entries(value).filter(([, member]) => member !== undefined);
  return `{${members.map(([key, member]) => `${JSON.stringify(key)}:${stringifyWithBigInts(member)}`).join(',')}}`;
}
