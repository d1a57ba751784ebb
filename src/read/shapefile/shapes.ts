import { InputError } from '../../common/errors.js';
import { reverseRing, signedArea } from '../../geometry/measures.js';
import { Flag, type PolygonBatch, PolygonBuilder } from '../../geometry/polygons.js';
import { viewOf } from '../blocks.js';
import type { ShapefileChunk } from './chunk.js';
import { groupRings } from './holes.js';
import { RECORD_HEADER, shapeFamily } from './layout.js';

/** From the start of a polygon record's content. Heights and measures follow the points, and are not read. */
const PART_COUNT = 36;
const POINT_COUNT = 40;
const PARTS = 44;

/** Reads the records of a .shp into polygons. */
export class ShapeReader {
  private readonly rings = new PolygonBuilder();

  constructor(private readonly out: PolygonBuilder) {}

  read({ shapes, starts, firstRow }: ShapefileChunk): PolygonBatch {
    const view = viewOf(shapes);
    for (let row = 0; row < starts.length; row++) {
      const content = starts[row] + RECORD_HEADER;
      const length = 2 * view.getUint32(content - 4);
      const family = length < 4 ? 'null' : shapeFamily(view.getInt32(content, true));
      const fault = family === 'polygon' ? this.readPolygon(view, content, length) : explain(family);
      if (fault) throw new InputError(fault, { row: firstRow + row });
      this.out.endFeature(family === 'point' ? Flag.HasPoints : family === 'line' ? Flag.HasLines : 0);
    }
    return this.out.finish();
  }

  /** Returns what is wrong with the record, if anything is. */
  private readPolygon(view: DataView, content: number, length: number): string | null {
    // Some writers give an empty polygon its type and nothing else.
    if (length === 4) return null;
    if (length < PARTS) return damaged('is too short for a polygon');
    const parts = view.getUint32(content + PART_COUNT, true);
    const points = view.getUint32(content + POINT_COUNT, true);
    if (PARTS + 4 * parts + 16 * points > length) return damaged('counts more rings or points than it has room for');
    if (parts === 0) return points === 0 ? null : damaged('has points but no rings');

    const { out, rings } = this;
    const target = parts === 1 ? out : rings;
    const firstPoint = content + PARTS + 4 * parts;
    const firstVertex = out.vertexCount;
    rings.clear();
    target.reserve(points);
    for (let part = 0; part < parts; part++) {
      const start = view.getUint32(content + PARTS + 4 * part, true);
      const end = part + 1 < parts ? view.getUint32(content + PARTS + 4 * part + 4, true) : points;
      if (start > end || end > points || (part === 0 && start > 0)) return damaged('has rings that start out of order');
      if (!addReversed(view, firstPoint + 16 * start, end - start, target)) {
        return 'a coordinate is not a finite number. Repair or remove this feature';
      }
    }
    if (parts > 1) {
      groupRings(rings, out);
    } else {
      if (signedArea(out.xy, firstVertex, out.vertexCount) < 0) reverseRing(out.xy, firstVertex, out.vertexCount);
      out.endPolygon();
    }
    return null;
  }
}

/** A shapefile's shells run clockwise, and ours the other way. Tells whether every coordinate is finite. */
function addReversed(view: DataView, offset: number, count: number, target: PolygonBuilder): boolean {
  const { xy } = target;
  let slot = 2 * target.vertexCount;
  // Zero times a number is zero, unless the number is not finite.
  let zero = 0;
  for (let at = offset + 16 * (count - 1); at >= offset; at -= 16) {
    const x = view.getFloat64(at, true);
    const y = view.getFloat64(at + 8, true);
    zero += 0 * x + 0 * y;
    xy[slot++] = x;
    xy[slot++] = y;
  }
  target.vertexCount += count;
  target.endRing();
  return zero === 0;
}

function explain(family: ReturnType<typeof shapeFamily>): string | null {
  if (family === 'patch') return 'it is a 3D MultiPatch surface. Export its footprint as a polygon shapefile';
  return family === null ? damaged('has an unknown shape type') : null;
}

function damaged(problem: string): string {
  return `its record ${problem}. The file is damaged: get a new copy`;
}
