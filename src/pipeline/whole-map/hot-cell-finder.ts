import { shareableMemory } from '../../geometry/arrays.js';
import type { Bounds } from '../../geometry/mesh.js';
import type { PointIndex } from '../../geometry/point-index.js';
import { HotCellList } from '../../triangulate/snap/hot-cell-list.js';
import { boxAround, type Survey } from '../../triangulate/snap/survey.js';
import type { ProjectedMap } from './projected-map.js';

/** Indexes the grid's cells that hold a vertex, for one part of a map after another. */
export class HotCellFinder {
  /** It is kept, because V8 is in no hurry to free shared memory. */
  private memory: ArrayBufferLike = new ArrayBuffer(0);
  private whole?: PointIndex;

  /** `surveys` has one for each of the map's chunks. */
  constructor(
    private readonly map: ProjectedMap,
    private readonly surveys: Survey[],
    private readonly resolution: number,
  ) {}

  /** At least the cells in the box. The next call may overwrite them. */
  near(box: Bounds): PointIndex {
    const { surveys } = this;
    // Where features come in no order of place, every part is near most of the map, and one index serves them all.
    if (2 * verticesOf(this.surveysNear(box)) > verticesOf(surveys)) this.whole ??= this.index(boxAround(surveys));
    return this.whole ?? this.index(box);
  }

  /** Of the chunks that come within a step of the box. */
  private surveysNear(box: Bounds): Survey[] {
    const gap = (other: Bounds, axis: number): number =>
      Math.max(other[axis] - box[axis + 2], box[axis] - other[axis + 2]);
    return this.surveys.filter((survey) => [0, 1].every((axis) => gap(survey.box, axis) < 2 * this.resolution));
  }

  private index(box: Bounds): PointIndex {
    const near = new Set(this.surveysNear(box));
    const allocate = (bytes: number): ArrayBufferLike => {
      if (bytes > this.memory.byteLength) this.memory = shareableMemory(bytes);
      return this.memory;
    };
    const cells = new HotCellList(this.resolution, { vertices: verticesOf([...near]), box, allocate });
    for (const [index, survey] of this.surveys.entries()) {
      if (near.has(survey)) cells.add(this.map.polygons.get(index).polygons.xy);
    }
    return cells.finish();
  }
}

function verticesOf(surveys: Survey[]): number {
  return surveys.reduce((total, { vertices }) => total + vertices, 0);
}
