// The directories of a PMTiles archive of version 3.
import type { Entry } from 'pmtiles';
import { concatBytes } from '../../../common/bytes.js';
import { FIRST_REQUEST_BYTES, HEADER_BYTES } from '../metadata.js';
import { encodeVarints, gzip } from './encode.js';

/** About 3 kB, since a view may need several. */
const LEAST_LEAF_ENTRIES = 512;

/** One root directory if it fits in the first request, and else a root that points to leaf directories. */
export function encodeDirectories(tiles: readonly Entry[]): { root: Uint8Array; leaves: Uint8Array } {
  const entries = tiles.toSorted((a, b) => a.tileId - b.tileId);
  let root = encodeDirectory(entries);
  let leaves: Uint8Array[] = [];
  for (let size = LEAST_LEAF_ENTRIES; HEADER_BYTES + root.length > FIRST_REQUEST_BYTES; size *= 2) {
    const pointers: Entry[] = [];
    leaves = [];
    for (let start = 0, offset = 0; start < entries.length; start += size) {
      const leaf = encodeDirectory(entries.slice(start, start + size));
      pointers.push({ tileId: entries[start].tileId, offset, length: leaf.length, runLength: 0 });
      leaves.push(leaf);
      offset += leaf.length;
    }
    root = encodeDirectory(pointers);
  }
  return { root, leaves: concatBytes(leaves) };
}

function encodeDirectory(entries: readonly Entry[]): Uint8Array {
  const numbers = [
    [entries.length],
    entries.map(({ tileId }, i) => tileId - (entries[i - 1]?.tileId ?? 0)),
    entries.map(({ runLength }) => runLength),
    entries.map(({ length }) => length),
    entries.map(({ offset }, i) =>
      i > 0 && offset === entries[i - 1].offset + entries[i - 1].length ? 0 : offset + 1,
    ),
  ];
  return gzip(concatBytes(numbers.map(encodeVarints)));
}
