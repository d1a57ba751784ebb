// What people run without trifeather: node bench/rival.js script|parse|dots INPUT [OUTPUT | PACKAGE FIELDS...]
import { readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';

async function glue({ features }, output) {
  const arrow = await import('apache-arrow');
  const { default: earcut, flatten } = await import('earcut');
  const { forward } = (await import('proj4')).default('EPSG:3857');
  const toMercator = ([longitude, latitude]) => forward([longitude, Math.min(Math.max(latitude, -85), 85)]);
  const points = { values: [], ends: [0] };
  const corners = { values: [], ends: [0] };
  for (const { geometry } of features) {
    for (const polygon of geometry?.type === 'Polygon' ? [geometry.coordinates] : (geometry?.coordinates ?? [])) {
      const { vertices, holes } = flatten(polygon.map((ring) => ring.map(toMercator)));
      for (const corner of earcut(vertices, holes)) corners.values.push(points.values.length / 2 + corner);
      for (const value of vertices) points.values.push(value);
    }
    for (const { values, ends } of [points, corners]) ends.push(values.length);
  }
  const listOf = (TypedArray, { values, ends }) => {
    const [child] = arrow.makeVector(TypedArray.from(values)).data;
    const type = new arrow.List(new arrow.Field('item', child.type));
    return arrow.makeVector(
      arrow.makeData({ type, child, length: features.length, valueOffsets: Int32Array.from(ends) }),
    );
  };
  const table = { vertices: listOf(Float32Array, points), triangles: listOf(Uint32Array, corners) };
  for (const name in features[0].properties) {
    table[name] = arrow.vectorFromArray(features.map(({ properties }) => properties[name]));
  }
  writeFileSync(output, arrow.tableToIPC(new arrow.Table(table), 'file'));
}

/** It is not asked to write its dots. */
async function oldDots(collection, folder, ...fields) {
  const old = await import(pathToFileURL(`${folder}/dist/trifeather.es.js`));
  const { geoMercator } = await import('d3-geo');
  old.randomPoints(old.TriFeather.from_feature_collection(collection, geoMercator()), fields);
}

const [task, input, ...rest] = process.argv.slice(2);
const collection = input.endsWith('.shp')
  ? await (await import('shapefile')).read(input)
  : JSON.parse(readFileSync(input, 'utf8'));
await { script: glue, dots: oldDots, parse() {} }[task](collection, ...rest);
