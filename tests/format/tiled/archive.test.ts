import { gunzipSync } from 'node:zlib';
import { PMTiles } from 'pmtiles';
import { describe, expect, it } from 'vitest';
import { collectBytes, MemorySpool, memorySource } from '../../../src/common/bytes.js';
import { InputError } from '../../../src/common/errors.js';
import { openArchive } from '../../../src/format/tiled/archive.js';
import { decodeColumn } from '../../../src/format/tiled/decode.js';
import { describeArchive } from '../../../src/format/tiled/describe.js';
import { ArchiveWriter } from '../../../src/format/tiled/write/archive-writer.js';
import { encodeColumn, encodeValue } from '../../../src/format/tiled/write/encode.js';
import { seeded } from '../../support/rings.js';
import { makeTiled, mosaic, open } from '../../tiles/harness.js';

const small = makeTiled(mosaic(6, 5, (x, y) => ({ x, y })));

/** An archive of tiles whose bytes are their own names. */
function archiveOf(keys, facts = {}) {
  const writer = new ArchiveWriter(new MemorySpool(''));
  const next = seeded(1);
  for (const key of keys) {
    const name = `${key.z}/${key.x}/${key.y}`.padEnd(30 * next());
    writer.addTile({ key, bytes: new TextEncoder().encode(name.padEnd(30 + 200 * next())), tileLength: name.length });
  }
  return collectBytes(writer.finish({ kind: 'mesh', maxLevel: writer.deepestLevel, ...facts }).pieces);
}

describe('an archive of 20,000 tiles', () => {
  const next = seeded(2);
  const anywhere = () => Math.floor(2 ** 20 * next());
  const keys = Array.from({ length: 20_000 }, () => ({ z: 20, x: anywhere(), y: anywhere() }));
  const bytes = archiveOf(keys);

  it('has leaf directories, which the pmtiles package follows', async () => {
    const getBytes = async (offset, length) => ({ data: bytes.slice(offset, offset + length).buffer });
    const rival = new PMTiles({ getKey: () => '', getBytes });
    const header = await rival.getHeader();
    expect(header).toMatchObject({ specVersion: 3, numTileEntries: 20_000, minZoom: 0, maxZoom: 20 });
    expect([header.leafDirectoryLength > 0, header.tileDataOffset + header.tileDataLength]).toEqual([
      true,
      bytes.length,
    ]);
    expect(await rival.getMetadata()).toMatchObject({ version: 3, layout: 'tiled' });
    for (const { z, x, y } of keys.slice(0, 100)) {
      expect(new TextDecoder().decode((await rival.getZxy(z, x, y)).data).trim()).toBe(`${z}/${x}/${y}`);
    }
  });

  it('asks once for a directory that many tiles need, and again after a failure', async () => {
    let requests = 0;
    let isDown = false;
    const archive = await openArchive(async (offset, length) => {
      requests++;
      if (isDown) throw new Error('down');
      return bytes.slice(offset, offset + length);
    });
    const find = () => archive.find(20, keys[0].x, keys[0].y);
    isDown = true;
    await expect(find()).rejects.toThrow('down');
    [isDown, requests] = [false, 0];
    expect([await Promise.all([find(), find()]), requests]).toEqual([[keys[0], keys[0]], 1]);
  });
});

it('stores a column as the format says, and gives back every kind of value', async () => {
  const stored = gunzipSync(encodeColumn(['a', null, 'b', 'a'], encodeValue));
  expect(stored).toEqual(Buffer.concat([Buffer.from('["a","b"]\n'), Buffer.of(0, 1, 0, 2)]));
  const numbers = [2n ** 60n, -Infinity, null, 1e21, 0.1, ...Array.from({ length: 600 }, (_, i) => i % 300)];
  const { values, codes } = await decodeColumn(encodeColumn(numbers, encodeValue), 'number');
  expect(Array.from(codes, (code) => values[code])).toEqual(numbers);
});

describe('refusals', () => {
  const describeBytes = (bytes) => describeArchive(memorySource('', bytes));

  it('name what is foreign, later, or cut off', async () => {
    const bytes = await small;
    await expect(open(new TextEncoder().encode('<html>'))).rejects.toThrow('not a tiled archive');
    await expect(open(bytes.with(99, 1))).rejects.toThrow('not made by trifeather');
    await expect(open(archiveOf([], { version: 4 }))).rejects.toThrow('needs a later trifeather');
    for (const length of [50, 140, bytes.length - 1]) {
      await expect(describeBytes(bytes.slice(0, length))).rejects.toThrow('cut off');
    }
    expect(await describeBytes(bytes)).toMatchObject({ kind: 'mesh', rows: 30, levels: 1, tiles: 1 });
    await expect(describeBytes(bytes.with(-20, bytes.at(-20) ^ 1))).rejects.toThrow('checksum');
  });

  it('meet any damage that would change what is read', async () => {
    const bytes = await small;
    const readAll = async (bytes) => {
      const archive = await open(bytes);
      const tile = await archive.read(await archive.find(0, 0, 0));
      await tile.load(tile.columns);
      return JSON.stringify([archive.metadata, tile.batches, tile.rows, tile.properties(9), await archive.readRow(9)]);
    };
    const whole = await readAll(bytes);
    for (let at = 0; at < bytes.length; at += at < 60 ? 1 : 11) {
      const outcome = await readAll(bytes.with(at, bytes[at] ^ 0x41)).catch((error) => error);
      if (outcome !== whole) expect(outcome, `byte ${at}`).toBeInstanceOf(InputError);
    }
  });
});
