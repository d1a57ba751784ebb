/** Writes shapefiles for tests, quirks included. Text is written a byte a character. */

type Ring = number[][];
/** Name, type letter, width, decimals, FoxPro flags. */
type FieldSpec = [string, string, number, number?, number?];

export interface ShapefileSpec {
  /** Each record's rings as they are to be stored, so shells run clockwise. Null is a null shape. */
  shapes: (Ring[] | null)[];
  name?: string;
  type?: number;
  fields?: FieldSpec[];
  rows?: (string | Uint8Array)[][];
  deleted?: number[];
  language?: number;
  /** dBASE 7, with its longer field descriptors. */
  level7?: boolean;
  /** Bytes of dead space after each record. */
  gap?: number;
  /** Stores the records from last to first, as editing can leave them. */
  backwards?: boolean;
  prj?: string;
  cpg?: string;
}

export function shapefileOf(spec: ShapefileSpec): Record<string, Buffer> {
  const { shapes, name = 'map', type = 5, gap = 0, backwards = false } = spec;
  const entries = Buffer.alloc(8 * shapes.length);
  const body = [];
  let size = 100;
  for (const row of backwards ? [...shapes.keys()].reverse() : shapes.keys()) {
    const content = shapes[row] ? shapeContent(shapes[row], type) : Buffer.alloc(4);
    bigEndian(size / 2, content.length / 2).copy(entries, 8 * row);
    body.push(bigEndian(row + 1, content.length / 2), content, Buffer.alloc(gap, 0xee));
    size += 8 + content.length + gap;
  }
  const header = (bytes) => Buffer.concat([bigEndian(9994, 0, 0, 0, 0, 0, bytes / 2), integers([1000, type])], 100);
  const files = {
    shp: Buffer.concat([header(size), ...body]),
    shx: Buffer.concat([header(100 + entries.length), entries]),
    dbf: table(spec),
    prj: spec.prj,
    cpg: spec.cpg,
  };
  return Object.fromEntries(
    Object.entries(files).flatMap(([ending, bytes]) => (bytes ? [[`${name}.${ending}`, Buffer.from(bytes)]] : [])),
  );
}

/** A closed rectangle that runs clockwise, as a shapefile's shells do. */
export function shellRing(x0, y0, x1, y1): Ring {
  return [x0, x0, x1, x1, x0].map((x, i) => [x, [y0, y1, y1, y0, y0][i]]);
}

export const holeRing = (x0, y0, x1, y1): Ring => shellRing(x0, y0, x1, y1).reverse();

const integers = (values) => Buffer.from(Int32Array.from(values).buffer);
const doubles = (values) => Buffer.from(Float64Array.from(values).buffer);
const bigEndian = (...values) => integers(values).swap32();

function shapeContent(rings: Ring[], type: number): Buffer {
  const points = rings.flat();
  if (type % 10 === 1 && type < 31) return Buffer.concat([integers([type]), doubles(points[0])]);
  let next = 0;
  const starts = rings.map((ring) => {
    next += ring.length;
    return next - ring.length;
  });
  const extent = (pick, axis) => points.reduce((most, point) => pick(most, point[axis]), points[0]?.[axis] ?? 0);
  const extraColumns = type > 20 ? 1 : type > 10 ? 2 : 0;
  return Buffer.concat([
    integers([type]),
    doubles([extent(Math.min, 0), extent(Math.min, 1), extent(Math.max, 0), extent(Math.max, 1)]),
    integers([rings.length, points.length, ...starts]),
    doubles(points.flat()),
    doubles(Array(extraColumns * (2 + points.length)).fill(7)),
  ]);
}

function table({
  shapes,
  fields = [['row', 'N', 9]],
  rows,
  deleted = [],
  language = 0,
  level7,
}: ShapefileSpec): Buffer {
  const records = rows ?? shapes.map((_, row) => [String(row)]);
  const descriptors = fields.map(([name, letter, width, decimals = width >> 8, flags = 0]) => {
    const descriptor = Buffer.alloc(level7 ? 48 : 32);
    descriptor.write(name, 'latin1');
    descriptor.write(letter, level7 ? 32 : 11);
    descriptor.set([width & 0xff, decimals, flags], level7 ? 33 : 16);
    return descriptor;
  });
  const header = Buffer.concat([Buffer.alloc(level7 ? 68 : 32), ...descriptors, Buffer.from('\r')]);
  header[0] = level7 ? 4 : 3;
  header.writeUInt32LE(records.length, 4);
  header.writeUInt16LE(header.length, 8);
  header.writeUInt16LE(1 + fields.reduce((sum, [, , width]) => sum + width, 0), 10);
  header[29] = language;
  const cell = (value, index) => {
    const [, letter, width] = fields[index];
    const text = typeof value === 'string' ? value : Buffer.from(value).toString('latin1');
    return ('NF'.includes(letter) ? text.padStart(width) : text.padEnd(width)).slice(0, width);
  };
  const lines = records.map((cells, row) => (deleted.includes(row) ? '*' : ' ') + cells.map(cell).join(''));
  return Buffer.concat([header, Buffer.from(`${lines.join('')}\x1a`, 'latin1')]);
}
