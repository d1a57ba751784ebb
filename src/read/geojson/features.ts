import { InputError } from '../../common/errors.js';
import { quote, quoteList } from '../../common/text.js';
import { Flag, type PolygonBuilder } from '../../geometry/polygons.js';
import type { FeatureBatch } from '../chunks.js';
import { OPEN_BRACE } from '../text/ascii.js';
import type { GeoJsonChunk } from './chunk.js';
import { leadingBrackets, MULTIPOLYGON_DEPTH, POLYGON_DEPTH, readCoordinates } from './coordinates.js';
import { agreeOnCrs, readCrs } from './crs.js';
import { Cursor } from './cursor.js';
import { PropertyReader } from './properties.js';
import { LINE_TYPES, MEMBERS, readType } from './types.js';
import { skipValue, takeNull } from './values.js';

const ABSENT = -1;
/** Few files spend fewer bytes on a vertex. Room for that many spares a huge feature its copies. */
const SHORT_POSITION = 16;
const ESRI_MEMBERS = ['rings', 'paths', 'attributes', 'spatialReference'];

export function decodeGeoJson(chunk: GeoJsonChunk, out: PolygonBuilder): FeatureBatch {
  out.reserve(Math.ceil(chunk.bytes.length / SHORT_POSITION));
  const batch = new FeatureReader(chunk, out).read();
  if (chunk.fault) throw new InputError(chunk.fault.message, chunk.fault.place);
  return batch;
}

class FeatureReader {
  private readonly cursor: Cursor;
  private readonly properties: PropertyReader;
  /** The `Flag` bits of the feature that is being read. */
  private flags = 0;
  private hasCrs = false;
  /** The latest `crs` member, which PostGIS repeats in every geometry. */
  private checkedCrs: Uint8Array | null = null;

  constructor(
    private readonly chunk: GeoJsonChunk,
    private readonly out: PolygonBuilder,
  ) {
    this.cursor = new Cursor(chunk.bytes, chunk.offset);
    this.properties = new PropertyReader(this.cursor, chunk.starts.length, chunk.fields);
  }

  read(): FeatureBatch {
    const { chunk, cursor, out } = this;
    let lacksCrs = false;
    for (let row = 0; row < chunk.starts.length; row++) {
      const polygons = out.polygonCount;
      cursor.at = chunk.starts[row];
      cursor.row = chunk.firstRow + row;
      this.flags = 0;
      this.hasCrs = false;
      this.readFeature(row);
      out.endFeature(this.flags);
      lacksCrs ||= !this.hasCrs && out.polygonCount > polygons;
    }
    if (lacksCrs && this.checkedCrs && chunk.crs) {
      cursor.notices.add(`only some features have a "crs". The others were taken to be in ${quote(chunk.crs)} too`);
    }
    return { polygons: out.finish(), properties: this.properties.finish(), notices: [...cursor.notices] };
  }

  /** Reads a feature, or a geometry that stands in place of one. */
  private readFeature(row: number): void {
    const { cursor } = this;
    const start = cursor.at;
    let type: string | null = null;
    let hasGeometry = false;
    let hasProperties = false;
    for (let more = cursor.openObject(); more; more = cursor.nextMember()) {
      const key = cursor.readKey(MEMBERS);
      if (key === 'type') {
        type = readType(cursor);
      } else if (key === 'geometry') {
        if (hasGeometry) throw this.repeated(key);
        hasGeometry = true;
        this.readGeometry();
      } else if (key === 'properties') {
        if (hasProperties) throw this.repeated(key);
        hasProperties = true;
        this.properties.readProperties(row, key);
      } else if (key === 'id') {
        this.properties.readId(row);
      } else if (key === 'crs') {
        this.checkCrs();
      } else {
        skipValue(cursor);
      }
    }
    if (type === 'Feature' || (hasGeometry && type !== 'FeatureCollection')) return;
    cursor.at = start;
    this.readGeometry();
  }

  private readGeometry(): void {
    const { cursor, out } = this;
    if (takeNull(cursor)) return;
    if (cursor.peek() !== OPEN_BRACE) throw cursor.unexpected('a geometry object or null');
    const start = cursor.at;
    const polygonsBefore = out.polygonCount;
    let type: string | null = null;
    let coordinates = ABSENT;
    /** The depth at which the coordinates were read, or 0 if they were skipped. */
    let depthRead = 0;
    let hasGeometries = false;
    if (!cursor.openObject()) return;
    do {
      const key = cursor.readKey(MEMBERS);
      if (key === 'type') {
        type = readType(cursor);
      } else if (key === 'coordinates' && type !== 'GeometryCollection') {
        if (coordinates !== ABSENT) throw this.repeated(key);
        coordinates = cursor.at;
        depthRead = type === null ? this.guessCoordinates() : this.readCoordinates(depthOf(type));
      } else if (key === 'geometries' && (type === null || type === 'GeometryCollection')) {
        if (hasGeometries) throw this.repeated(key);
        hasGeometries = true;
        for (let more = !takeNull(cursor) && cursor.openArray(); more; more = cursor.nextItem()) this.readGeometry();
      } else if (key === 'crs') {
        this.checkCrs();
      } else {
        skipValue(cursor);
      }
    } while (cursor.nextMember());

    if (type === 'Point' || type === 'MultiPoint') this.flags |= Flag.HasPoints;
    else if (LINE_TYPES.includes(type ?? '')) this.flags |= Flag.HasLines;
    else if (depthOf(type) === 0 && type !== 'GeometryCollection') throw this.unknownType(type, start);

    if (hasGeometries && (type !== 'GeometryCollection' || depthRead > 0)) {
      throw cursor.error('only a GeometryCollection has "geometries", and it has no "coordinates"', start);
    }
    if (depthRead === depthOf(type) && (hasGeometries || type !== 'GeometryCollection')) return;
    if (coordinates === ABSENT || type === 'GeometryCollection') {
      throw cursor.error(`a ${type} has no "${type === 'GeometryCollection' ? 'geometries' : 'coordinates'}"`, start);
    }
    // The type came after the coordinates, and they were guessed wrongly.
    const end = cursor.at;
    this.dropPolygons(polygonsBefore);
    cursor.at = coordinates;
    this.readCoordinates(depthOf(type));
    cursor.at = end;
  }

  private readCoordinates(depth: number): number {
    if (depth === 0) skipValue(this.cursor);
    else readCoordinates(this.cursor, depth, this.out);
    return depth;
  }

  /** Writers that sort their keys put the type last. Going by the brackets spares reading their numbers twice. */
  private guessCoordinates(): number {
    const { cursor } = this;
    const { at, depth } = cursor;
    const polygonsBefore = this.out.polygonCount;
    const brackets = leadingBrackets(cursor);
    try {
      if (brackets === POLYGON_DEPTH || brackets === MULTIPOLYGON_DEPTH) return this.readCoordinates(brackets);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.dropPolygons(polygonsBefore);
      cursor.at = at;
      cursor.depth = depth;
    }
    return this.readCoordinates(0);
  }

  private dropPolygons(kept: number): void {
    const { out } = this;
    out.polygonCount = kept;
    out.ringCount = out.polygonStarts[kept];
    out.vertexCount = out.ringStarts[out.ringCount];
  }

  private checkCrs(): void {
    const { cursor } = this;
    const isObject = cursor.peek() === OPEN_BRACE;
    const start = cursor.at;
    if (!(isObject && this.checkedCrs && cursor.take(this.checkedCrs))) {
      const crs = readCrs(cursor);
      if (crs === null) return;
      agreeOnCrs(this.chunk.crs, crs, cursor, start);
      this.checkedCrs = cursor.bytes.subarray(start, cursor.at);
    }
    this.hasCrs = true;
  }

  private repeated(key: string): InputError {
    return this.cursor.error(`an object has two "${key}" members. Keep one, or restore the "},{" between them`);
  }

  private unknownType(type: string | null, start: number): InputError {
    const { cursor } = this;
    const keys: string[] = [];
    cursor.at = start;
    for (let more = cursor.openObject(); more; more = cursor.nextMember()) {
      keys.push(cursor.readKey());
      skipValue(cursor);
    }
    return cursor.error(explainType(type, keys), start);
  }
}

/** 0 for a type that holds no polygon coordinates. */
function depthOf(type: string | null): number {
  return type === 'Polygon' ? POLYGON_DEPTH : type === 'MultiPolygon' ? MULTIPOLYGON_DEPTH : 0;
}

function explainType(type: string | null, keys: string[]): string {
  if (type === 'Feature' || type === 'FeatureCollection' || type === 'Topology') {
    return `a ${type} cannot stand inside other GeoJSON here. Put it in a file of its own`;
  }
  if (/^(?:CurvePolygon|MultiSurface)$/i.test(type ?? '')) {
    return `a ${type} has curves, which GeoJSON lacks. Download the layer as a GeoPackage, whose curves are drawn`;
  }
  if (type !== null)
    return `${quote(type)} is not a GeoJSON type. Polygon and MultiPolygon are the ones that are drawn`;
  if (keys.some((key) => ESRI_MEMBERS.includes(key)) || (keys.includes('x') && keys.includes('y'))) {
    return 'this is Esri JSON among GeoJSON. Put each kind in a file of its own';
  }
  if (keys.includes('error')) return `this is not GeoJSON, but a server's "error" message. Download the data again`;
  if (keys.includes('layers')) return `this lists the "layers" of a service. Query one of them, and save its answer`;
  return `this object is not GeoJSON: it has no "type", only ${quoteList(keys, 8)}`;
}
