// What leaves and coarse tiles have in common: how they are packed, and what they weigh.

import { packMesh } from '../../format/packed/encode/mesh.js';
import type { TileKey } from '../../format/tiled/metadata.js';
import { encodeVarints, gzip, meshNumbers } from '../../format/tiled/write/encode.js';
import type { MeshBatch } from '../../geometry/mesh.js';
import type { Scratch } from '../../geometry/scratch.js';
import type { Tiling } from '../square.js';

export interface GeometrySetup {
  tiling: Tiling;
  /** What the tiles of one view may weigh together. */
  levelBytes: number;
  /** What to allow for each feature's value in the column that colours the map. */
  valueBytes: number;
}

/** A tile's geometry, which has yet to get its columns. */
export interface PackedTile {
  key: TileKey;
  /** How many units of the packed coordinates the tile's side is long. */
  units: number;
  rows: Uint32Array;
  packed: Uint8Array;
}

/** `mesh` has whole coordinates, and a feature for each of `rows`. Those with no triangles are left out. */
export function packTile(
  mesh: MeshBatch,
  { key, units, rows }: Omit<PackedTile, 'packed'>,
  scratch: Scratch,
): PackedTile {
  const { indexStarts } = mesh;
  const isDrawn = (_: number, i: number): boolean => i === rows.length || indexStarts[i + 1] > indexStarts[i];
  const drawn = {
    ...mesh,
    vertexStarts: mesh.vertexStarts.filter(isDrawn),
    indexStarts: indexStarts.filter(isDrawn),
    ringSizeStarts: mesh.ringSizeStarts.filter(isDrawn),
  };
  return { key, units, rows: rows.filter(isDrawn), packed: packMesh(drawn, 1, scratch) };
}

/** What a reader fetches of a tile, with one column. */
export function weigh({ units, rows, packed }: PackedTile, valueBytes: number): number {
  return packed.length + gzip(encodeVarints(meshNumbers(units, rows))).length + valueBytes * rows.length;
}
