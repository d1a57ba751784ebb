import { squareInSteps, type TileKey } from '../../format/tiled/metadata.js';
import { atLeast } from '../../geometry/arrays.js';
import type { MeshBatch } from '../../geometry/mesh.js';
import { PointSet } from '../../geometry/point-set.js';
import { Scratch } from '../../geometry/scratch.js';
import { SnapTriangulator } from '../../triangulate/snap/snap-triangulator.js';
import { Triangulator } from '../../triangulate/triangulator.js';
import { VIEW_COLUMNS, VIEW_ROWS } from '../budget.js';
import { type GeometrySetup, type PackedTile, packTile, weigh } from './packed-tile.js';
import type { Pieces } from './pieces.js';

/** A light leaf's bytes for each vertex, all told. */
const LIGHT_VERTEX_BYTES = 1.1;

/** Pieces with no more distinct points than this are heavy only if they lie on each other, and cutting will not help. */
const FEW_POINTS = 1000;

/** Makes the tiles that have every feature, with every vertex where the whole map has it. */
export class LeafMaker {
  private readonly triangulator = new Triangulator('positive');
  private readonly snapper = new SnapTriangulator('positive');
  private readonly scratch = new Scratch();
  private readonly budget: number;
  /** As in the last tile that was packed. It saves packing most of those that would prove too heavy. */
  private vertexBytes = LIGHT_VERTEX_BYTES;
  private xy: Float64Array = new Float64Array(0);

  constructor(private readonly setup: GeometrySetup) {
    // A leaf also serves the levels below its own, where it is one of a full view of tiles.
    this.budget = setup.levelBytes / (VIEW_COLUMNS * VIEW_ROWS);
  }

  /** Forgets the tiles so far, so that a job's tiles never depend on what its thread did before. */
  reset(): void {
    this.vertexBytes = LIGHT_VERTEX_BYTES;
  }

  /** Null if the tile is too heavy, and should be divided. */
  make(pieces: Pieces, key: TileKey): PackedTile | null {
    const { tiling, valueBytes } = this.setup;
    const { rows } = pieces;
    const vertices = pieces.xy.length / 2;
    const fits = (bytes: number): boolean =>
      bytes + valueBytes * rows.length <= this.budget || key.z === tiling.lastLevel || hasFewPoints([pieces]);
    if (!fits(this.vertexBytes * vertices)) return null;
    const { left, bottom, side } = squareInSteps(tiling, key);
    const tile = packTile(
      this.triangulate(this.rounded(pieces, left, bottom)),
      { key, units: side, rows },
      this.scratch,
    );
    const bytes = weigh(tile, 0);
    if (vertices > FEW_POINTS) this.vertexBytes = bytes / vertices;
    return fits(bytes) ? tile : null;
  }

  /** Measured from a corner, with the cut points on the grid. */
  private rounded(pieces: Pieces, left: number, bottom: number): Pieces {
    this.xy = atLeast(this.xy, pieces.xy.length);
    const xy = this.xy.subarray(0, pieces.xy.length);
    for (let i = 0; i < xy.length; i += 2) {
      xy[i] = Math.round(pieces.xy[i]) - left;
      xy[i + 1] = Math.round(pieces.xy[i + 1]) - bottom;
    }
    return { ...pieces, xy };
  }

  /** Rounding a cut point can make edges cross, between the points of the grid. That is rare, and snapping cures it. */
  private triangulate(pieces: Pieces): MeshBatch {
    const mesh = this.triangulator.triangulate(pieces);
    return mesh.xy.every(Number.isInteger) ? mesh : this.snapper.triangulate(pieces, 1);
  }
}

export function hasFewPoints(batches: Iterable<Pieces>): boolean {
  const points = new PointSet();
  for (const { xy } of batches) {
    for (let i = 0; i < xy.length; i += 2) {
      points.add(xy[i], xy[i + 1]);
      if (points.size > FEW_POINTS) return false;
    }
  }
  return true;
}
