import { readFileSync } from 'node:fs';
import { collectBytes, MemorySpool } from '../../src/common/bytes.js';
import { DotsWriter } from '../../src/dots/dots-writer.js';
import { exportFile } from '../../src/export/export.js';
import { ClassicWriter } from '../../src/format/classic/writer.js';
import { readMeshes } from '../../src/format/convert/mesh-chunks.js';
import { openFile } from '../../src/format/read/open.js';
import { MeshWriter } from '../../src/format/write/mesh-writer.js';
import { readObjects } from '../../src/read/objects.js';
import { Triangulator } from '../../src/triangulate/triangulator.js';
import { box, featureOf, ringArea, sum } from './rings.js';

export const fixture = (name) => new Uint8Array(readFileSync(new URL(`../fixtures/${name}`, import.meta.url)));
export const collection = (...features) => ({ type: 'FeatureCollection', features });

/** A feature from polygons whose rings are not closed yet. */
export function shape(polygons, properties = {}, id = undefined) {
  const coordinates = polygons.map((rings) => rings.map((ring) => [...ring, ring[0]]));
  return { type: 'Feature', id, properties, geometry: polygons.length ? { type: 'MultiPolygon', coordinates } : null };
}

/** The made-up shapes in tests/fixtures. */
export const town = (place = (point) => point) =>
  collection(
    ...[
      [
        [[box(0, 0, 10, 10), box(2, 2, 4, 5).reverse()]],
        { name: 'Lakeside, north of the river', people: 120, zone: 'A' },
        'a',
      ],
      [[[box(10, 0, 14, 10)], [box(20, 0, 21, 2)]], { name: 'Île', people: 45, zone: 'A', ferries: 2 }, 'b'],
      [[], { name: 'Nowhere', people: null, zone: 'A' }, 'c'],
      [
        [
          [
            [
              [0, 10],
              [14, 10],
              [10, 14],
              [7, 11],
            ],
          ],
        ],
        { name: 'Ridge', people: 7, zone: 'B' },
        'd',
      ],
    ].map(([polygons, ...rest]) =>
      shape(
        polygons.map((rings) => rings.map((ring) => ring.map(place))),
        ...rest,
      ),
    ),
  );
export const TOWN_AREAS = [94, 42, 0, 19];

/** Writes planar GeoJSON as it is. `counts` makes dots. */
export function write(geojson, options = {}) {
  const { polygons, properties } = readObjects(geojson);
  return writeMeshChunks([{ mesh: new Triangulator('evenodd').triangulate(polygons), properties }], options);
}

export function writeMeshChunks(chunks, options = {}) {
  const Writer = options.counts ? DotsWriter : options.layout === 'classic' ? ClassicWriter : MeshWriter;
  const writer = new Writer({ crs: null, makeSpool: (name) => new MemorySpool(name), notify: () => {}, ...options });
  for (const chunk of chunks) writer.add(chunk);
  return collectBytes(writer.finish().pieces);
}

/** Each feature's rings and triangles, with y north. */
export const featuresOf = (bytes) =>
  [...readMeshes(openFile(bytes), { northUp: true })].flatMap(({ mesh }) =>
    Array.from(mesh.flags, (_, feature) => featureOf(mesh, feature)),
  );

export const areasOf = (bytes) => featuresOf(bytes).map(({ triangles }) => sum(triangles.map(ringArea)));

export function valuesOf(bytes, name) {
  const { properties, ids, rowCount } = openFile(bytes);
  const { read } = name === null ? ids : properties.find((column) => column.name === name);
  return Array.from({ length: rowCount }, (_, row) => read(row));
}

export async function exported(bytes, format, choices = {}) {
  const notices = [];
  const pieces = [
    ...(await exportFile(openFile(bytes), { format, choices, notify: (notice) => notices.push(notice) })),
  ];
  const output = collectBytes(pieces);
  return { pieces, bytes: output, text: new TextDecoder().decode(output), notices };
}
