import { tableFromIPC } from '@uwdata/flechette';
import { describe, expect, test } from 'vitest';
import { collectBytes, MemorySpool } from '../../src/common/bytes.js';
import { ClassicWriter } from '../../src/format/classic/writer.js';
import { MeshWriter } from '../../src/format/write/mesh-writer.js';
import { Float32Mender } from '../../src/triangulate/float32/mender.js';
import { Triangulator } from '../../src/triangulate/triangulator.js';
import { blob, NASTY } from '../support/nasty-rings.js';
import {
  batchOf,
  box,
  cross,
  distanceToRings,
  edgesOf,
  expectCover,
  expectTiling,
  featureOf,
  ringArea,
  samplePoints,
  seeded,
  winding,
} from '../support/rings.js';
import { propertiesOf, sameBytes, write } from '../support/written.js';
import { refine } from './refine.js';

const RUNS = Number(process.env.FUZZ ?? 16);
/** Float32 has steps of 1 here. */
const FAR = 1e7;
const moved = (rings, scale) => rings.map((ring) => ring.map((point) => point.map((value) => FAR + value * scale)));
const rounded = (mesh) => ({ ...mesh, xy: mesh.xy.map(Math.fround) });

test.each(Object.keys(NASTY).filter((kind) => !kind.includes('far')))(
  '%s still tile their rings',
  { timeout: 0 },
  (kind) => {
    const mender = new Float32Mender();
    for (let seed = 0; seed < RUNS; seed++) {
      const rings = moved(NASTY[kind](seeded(seed)), [0.7, 3.3, 21, 400][seed % 4]);
      const square = [box(0, 0, 1, 1)];
      const source = new Triangulator('evenodd').triangulate(batchOf([square], [rings], [square]));
      const mesh = rounded(mender.mend(source));
      const feature = featureOf(mesh, 1);
      expectTiling(feature);
      const points = samplePoints(rings, 20).filter((point) => distanceToRings(rings, point) > 1.5);
      expectCover(feature.triangles, points, (point) => winding(rings, point) % 2 !== 0);
      expect(mesh.areas[1]).toBe(feature.triangles.length > 0 ? source.areas[1] : 0);
      for (const row of [0, 2]) expect(featureOf(mesh, row)).toEqual(featureOf(source, row));
    }
  },
);

test('a neck that rounding closes leaves two polygons, each with its own hole', () => {
  const shell = [0, 0, 20, 0, 20, 9.9, 30, 9.9, 30, 0, 70, 0, 70, 20, 30, 20, 30, 10.1, 20, 10.1, 20, 20, 0, 20];
  const ring = Array.from({ length: shell.length / 2 }, (_, i) => shell.slice(2 * i, 2 * i + 2));
  const rings = moved([ring, box(5, 5, 8, 8), box(50, 5, 55, 9), box(40, 5, 40.2, 9)], 1);
  const feature = featureOf(
    rounded(new Float32Mender().mend(new Triangulator('evenodd').triangulate(batchOf([rings])))),
  );
  expectTiling(feature);
  expect(feature.rings.map(ringArea)).toEqual([800, -20, 400, -9]);
});

test('a grid keeps its inner points and its cells', { timeout: 0 }, () => {
  for (let seed = 0; seed < RUNS / 4; seed++) {
    const source = refine(
      { grid: 50 },
      moved([blob(seeded(seed), 0, 0, 1, 200)], 400).map((ring) => [ring]),
    );
    const feature = featureOf(rounded(new Float32Mender().mend(source)));
    expectTiling(feature);
    const crossesLine = ([a, b]) => [0, 1].some((k) => Math.floor(a[k] / 50) + 1 < Math.ceil(b[k] / 50));
    expect(feature.triangles.flatMap(edgesOf).filter(crossesLine)).toEqual([]);
  }
});

describe('a file', () => {
  const coast = (seed) => ({ rings: moved([blob(seeded(seed), 0, 0, 1, 300)], 60) });
  const speck = { rings: [box(FAR + 0.1, FAR + 0.1, FAR + 0.3, FAR + 0.3)] };
  // Only the last feature makes the map wide enough for Float32: just so, or beyond doubt.
  describe.each([9e6, 0])('whose precision is settled by a feature at %i', (x) => {
    const features = [coast(1), speck, coast(2), { rings: [box(x - 1e5, FAR, x, FAR + 1e5)] }];

    test('has no flat or turned triangle, wherever the chunks were cut', () => {
      const file = write(MeshWriter, features, { layout: 'flat', cut: 1 });
      expect(sameBytes(file, write(MeshWriter, features, { layout: 'flat' }))).toBe(true);
      const corners = file.column('vertices').flatMap((row) => [...row]);
      expect(corners[0]).toBeInstanceOf(Float32Array);
      expect(corners.filter((_, i) => i % 3 === 0 && !(cross(...corners.slice(i, i + 3)) > 0))).toEqual([]);
      expect(file.written.triangles).toBe(corners.length / 3);
      expect(file.notices).toEqual([expect.stringMatching(/1 feature came out undrawn.*--precision 64/)]);
    });

    test('has the same triangles in the classic layout', () => {
      const classic = new ClassicWriter({ makeSpool: (name) => new MemorySpool(name), notify: () => {} });
      const mesh = new Triangulator('evenodd').triangulate(batchOf(...features.map(({ rings }) => [rings])));
      classic.add({ mesh, properties: propertiesOf(features) });
      const file = tableFromIPC(collectBytes(classic.finish().pieces));
      const [pairs, ...cells] = Array.from(file.getChild('vertices'), (bytes) => bytes.slice().buffer);
      const xy = new Float32Array(pairs);
      const corners = cells.flatMap((cell, row) => {
        const { coord_resolution: bits, coord_buffer_offset: offset } = file.at(row + 1);
        const indices = bits === 8 ? new Uint8Array(cell) : new Uint16Array(cell);
        return Array.from(indices, (index) => xy.subarray(2 * (offset + index)));
      });
      expect(corners.length / 3).toBe(write(MeshWriter, features).written.triangles);
      expect(corners.filter((_, i) => i % 3 === 0 && !(cross(...corners.slice(i, i + 3)) > 0))).toEqual([]);
    });
  });

  test('that turns out to be Float64 is not mended', () => {
    const file = write(MeshWriter, [coast(1), speck], { cut: 1 });
    expect(file.column('vertices').map(({ length }) => length)).toEqual([301, 5]);
  });

  test.each([
    [5, Float32Array],
    [0.1, Float64Array],
  ])('with a resolution of %d holds the grid exactly', (resolution, ArrayType) => {
    const file = write(MeshWriter, [{ rings: [box(0, 0, 1e6, 1e6)] }], { resolution });
    expect(file.column('vertices')[0][0]).toBeInstanceOf(ArrayType);
  });
});
