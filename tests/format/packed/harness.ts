import { CompressionType, setCompressionCodec, tableFromIPC } from '@uwdata/flechette';
import { decompress } from 'fzstd';
import { collectBytes, MemorySpool, memorySource } from '../../../src/common/bytes.js';
import { convertInputs } from '../../../src/pipeline/convert.js';
import { convertObjects } from '../../../src/pipeline/in-memory.js';
import { fileDataset } from '../../../src/pipeline/input/file-dataset.js';
import { collection, shape } from '../../support/files.js';
import { NASTY, shards } from '../../support/nasty-rings.js';
import { box, seeded } from '../../support/rings.js';

setCompressionCodec(CompressionType.ZSTD, { decode: (bytes) => decompress(bytes) });

export const plain = (geojson, options) => convertObjects(geojson, { projection: 'none', precision: 64, ...options });
export const packed = (geojson, options) =>
  convertObjects(geojson, { projection: 'none', layout: 'packed', ...options });

/** Gives a trifeather file to the converter. */
export async function reconvert(bytes, options = {}) {
  const datasets = [fileDataset({ source: memorySource('in', bytes), sibling: () => null }, {})];
  const host = { makeSpool: (name) => new MemorySpool(name), notify: () => {} };
  return collectBytes((await convertInputs({ datasets }, options, host)).written.pieces);
}

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const mapOf = (polygons) => collection(...polygons.map((rings, row) => shape([rings], { row })));
const tiling = () => mapOf(shards(seeded(3), 1000, 200).map((ring) => [ring]));
const nasty = (name) => mapOf(times(40, (seed) => NASTY[name](seeded(seed))));

/** Maps, with their options, that reach every part of the code. */
export const MAPS = {
  'shared borders': [tiling(), { resolution: 0.01 }],
  'a coarse grid': [tiling(), { resolution: 25 }],
  'a grid of 500 million steps': [tiling(), { resolution: 2e-6 }],
  'few distinct coordinates': [
    mapOf(times(400, (i) => [box(...[i % 20, i / 20, (i % 20) + 1, i / 20 + 1].map((v) => 997 * Math.floor(v) ** 2))])),
    { resolution: 1 },
  ],
  'interior points from --grid': [nasty('holes that may stray'), { resolution: 0.001, grid: 3 }],
  'interior points from --max-edge': [tiling(), { resolution: 0.01, maxEdge: 60 }],
  'a thousand holes': [
    mapOf([[box(-9, -9, 400, 260), ...times(1000, (i) => [10 * (i % 40), 10 * Math.floor(i / 40)]).map(hole)]]),
    { resolution: 1 },
  ],
  ...Object.fromEntries(
    ['a small integer grid', 'tenths far from the origin', 'scribbles', 'boxes', 'holes on a grid'].map((name) => [
      `repaired: ${name}`,
      [nasty(name), { resolution: 0.05 }],
    ]),
  ),
};

function hole([x, y]) {
  return box(x, y, x + 3 + (y % 7), y + 2 + (x % 7));
}

/** The blocks of a packed file. */
export const blocksOf = (bytes) =>
  [...tableFromIPC(bytes).getChild('packed_geometry')].filter(({ length }) => length > 0);
