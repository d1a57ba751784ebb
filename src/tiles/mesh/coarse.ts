import type { TileKey } from '../../format/tiled/metadata.js';
import { Scratch } from '../../geometry/scratch.js';
import { Triangulator } from '../../triangulate/triangulator.js';
import { ROOT_BYTES, TILE_PIXELS, tilesInView } from '../budget.js';
import { countCells, mergeSmall, Renumberer } from './merge.js';
import { type GeometrySetup, type PackedTile, packTile, weigh } from './packed-tile.js';
import { emptyRaster, type Raster, resample } from './raster.js';
import { Tracer } from './tracer.js';

/** A first guess at a traced tile's weight. */
const VERTEX_BYTES = 0.6;
const FEATURE_BYTES = 2;
/** The vertices of a small feature. */
const SMALL_FEATURE_VERTICES = 5;

/** The cells along a tile's side, from finest to coarsest. */
const CELLS = [1, 3 / 4, 1 / 2, 3 / 8, 1 / 4, 3 / 16, 1 / 8].map((share) => share * TILE_PIXELS);

interface Detail {
  /** An index into `CELLS`. */
  step: number;
  /** The side, in cells, of the blocks in which small features are merged. */
  block: number;
}

const FINEST: Detail = { step: 0, block: 1 };

/**
 * Makes the tiles above the leaves, each as fine as its weight allows. There are two ways to lose weight. Merging small
 * features in larger blocks leaves coasts as they are. Larger cells also thin out islands and lakes.
 */
export class CoarseMaker {
  private readonly tracer = new Tracer();
  private readonly triangulator = new Triangulator('positive');
  private readonly scratch = new Scratch();
  private readonly renumberer = new Renumberer();
  private readonly rasters = CELLS.map((cells) => emptyRaster(cells));

  constructor(private readonly setup: GeometrySetup) {}

  /** Changes `painted`. */
  make(painted: Raster, key: TileKey): PackedTile {
    const { tiling, levelBytes, valueBytes } = this.setup;
    const budget = key.z === 0 ? ROOT_BYTES : levelBytes / tilesInView(tiling, key.z);
    const rows = this.renumberer.renumber(painted);
    // Each step is dearer than the one before, so it is taken only if the guess so far is within the budget.
    // `correction` is how far out the guess was, the last time that a tile was packed.
    for (let detail = FINEST, correction = 1; ; ) {
      const fits = (weight: number): boolean => weight <= budget || isCoarsest(detail);
      const { raster, features } = this.thin(painted, rows.length, detail);
      const guess = (vertices: number): number =>
        correction * (VERTEX_BYTES * vertices + (FEATURE_BYTES + valueBytes) * features);
      const featuresWeight = guess(SMALL_FEATURE_VERTICES * features);
      const pieces = fits(featuresWeight) ? this.tracer.trace(raster, rows) : null;
      let weight = pieces ? guess(pieces.xy.length / 2) : featuresWeight;
      if (pieces && fits(weight)) {
        const tile = packTile(
          this.triangulator.triangulate(pieces),
          { key, units: raster.cells, rows: pieces.rows },
          this.scratch,
        );
        const measured = weigh(tile, valueBytes);
        if (fits(measured)) return tile;
        correction *= measured / weight;
        weight = measured;
      }
      detail = coarser(detail, { excess: featuresWeight / budget, isCrowded: 3 * featuresWeight > weight });
    }
  }

  private thin(painted: Raster, labelCount: number, { step, block }: Detail): { raster: Raster; features: number } {
    const raster = resample(painted, this.rasters[step]);
    if (block > 1) mergeSmall(raster, countCells(raster, labelCount), block);
    const counts = countCells(raster, labelCount).subarray(1);
    return { raster, features: counts.reduce((features, cells) => features + Math.sign(cells), 0) };
  }
}

function isCoarsest({ step, block }: Detail): boolean {
  return step === CELLS.length - 1 && block >= CELLS[step];
}

/** `excess` is how many times too many features there are. `isCrowded` means that they are much of the weight. */
function coarser({ step, block }: Detail, { excess, isCrowded }: { excess: number; isCrowded: boolean }): Detail {
  if (step === CELLS.length - 1 || (isCrowded && block < CELLS[step])) {
    return { step, block: Math.max(Math.ceil(block * 1.1), Math.floor(block * Math.sqrt(excess))) };
  }
  return { step: step + 1, block: Math.ceil((block * CELLS[step + 1]) / CELLS[step]) };
}
