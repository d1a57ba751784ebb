import { UsageError } from '../../common/errors.js';
import { formatNumber } from '../../common/text.js';
import { atLeast } from '../../geometry/arrays.js';
import { ringLength } from '../../geometry/measures.js';
import type { MeshBatch } from '../../geometry/mesh.js';
import { polygonsOf } from '../../geometry/mesh-polygons.js';
import { type PolygonBatch, PolygonBuilder } from '../../geometry/polygons.js';
import { MeshBuilder } from '../mesh-builder.js';
import { Triangulator } from '../triangulator.js';
import { DelaunaySurface } from './delaunay.js';
import { Grid } from './grid.js';
import { evenly, subdivide } from './subdivide.js';

/** The most triangles that one batch may be expected to make, and that the whole input may. */
const MOST_IN_BATCH = 30e6;
const MOST_IN_ALL = 1e9;
/** A length must be this share of the largest coordinate, for doubles to mark it out well. */
const FINEST_SHARE = 1e-12;
const UNPLACED = -1;

export interface Refinement {
  delaunay: boolean;
  maxEdge?: number;
  grid?: number;
}

/** Makes another mesh of the same outline: Delaunay, with short edges, or cut along a grid. */
export class Refiner {
  private readonly triangulator = new Triangulator('evenodd');
  private readonly out = new MeshBuilder();
  private readonly grid: Grid | null;
  private readonly surface: DelaunaySurface;
  /** Where each of the surface's points is in the new mesh. */
  private meshVertices: Int32Array = new Int32Array(0);

  constructor(private readonly refinement: Refinement) {
    this.grid = refinement.grid ? new Grid(refinement.grid) : null;
    this.surface = new DelaunaySurface(this.grid);
  }

  /** `share` is how much of the whole input the mesh is. */
  refine(mesh: MeshBatch, share: number): MeshBatch {
    const outlines = this.addBorderPoints(mesh, share);
    const { xy, ringStarts, polygonStarts, featureStarts } = outlines;
    const coarse = this.triangulator.triangulate(this.piecesOf(outlines));
    const out = this.out.reset({ features: mesh.flags.length, rings: ringStarts.length - 1, vertices: xy.length / 2 });
    for (let feature = 0; feature < mesh.flags.length; feature++) {
      const [first, end] = [featureStarts[feature], featureStarts[feature + 1]];
      const starts = [out.vertexCount];
      for (let polygon = first; polygon < end; polygon++) {
        for (let ring = polygonStarts[polygon]; ring < polygonStarts[polygon + 1]; ring++) {
          out.addRing(xy, ringStarts[ring], ringStarts[ring + 1]);
        }
        starts.push(out.vertexCount);
      }
      for (let polygon = first; polygon < end; polygon++) {
        this.improve(coarse, polygon);
        this.addSurface(starts[polygon - first], starts[polygon - first + 1], out);
      }
      out.endFeature(mesh.flags[feature]);
    }
    return out.finish();
  }

  /** Rounding the new points can tangle edges that nearly touch, so the rings are made valid again. */
  private addBorderPoints(mesh: MeshBatch, share: number): PolygonBatch {
    const { grid, refinement } = this;
    let outlines = polygonsOf(mesh);
    if (refinement.grid) checkLength(refinement.grid, '--grid', { mesh, outlines, share, perSquare: 2 });
    if (refinement.maxEdge) checkLength(refinement.maxEdge, '--max-edge', { mesh, outlines, share, perSquare: 5 });
    if (grid) outlines = subdivide(outlines, (xy, from, to, out) => grid.addCrossings(xy, from, to, out));
    if (refinement.maxEdge) outlines = subdivide(outlines, evenly(refinement.maxEdge));
    return grid || refinement.maxEdge ? polygonsOf(this.triangulator.triangulate(outlines)) : outlines;
  }

  /** A feature for each polygon: the polygon itself, or its cells. */
  private piecesOf(outlines: PolygonBatch): PolygonBatch {
    const pieces = new PolygonBuilder(outlines.xy.length / 2);
    for (let polygon = 0; polygon < outlines.polygonStarts.length - 1; polygon++) {
      if (this.grid) this.grid.cut(outlines, polygon, pieces);
      else pieces.addPolygon(outlines, polygon);
      pieces.endFeature();
    }
    return pieces.finish();
  }

  private improve({ xy, indices, indexStarts }: MeshBatch, polygon: number): void {
    const { delaunay, maxEdge } = this.refinement;
    this.surface.load(xy, indices, indexStarts[polygon], indexStarts[polygon + 1]);
    if (delaunay || maxEdge) this.surface.makeDelaunay();
    if (maxEdge) this.surface.splitLongEdges(maxEdge);
  }

  /** The polygon's rings are the vertices from `start` to `end`. Its other points are added after all rings. */
  private addSurface(start: number, end: number, out: MeshBuilder): void {
    const { points, corners, cornerCount } = this.surface;
    this.meshVertices = atLeast(this.meshVertices, points.size).fill(UNPLACED, 0, points.size);
    const { meshVertices } = this;
    for (let vertex = end - 1; vertex >= start; vertex--) {
      const point = points.find(out.xy[2 * vertex], out.xy[2 * vertex + 1]);
      if (point >= 0) meshVertices[point] = vertex;
    }
    out.reserve(points.size, 0, cornerCount / 3);
    for (let point = 0; point < points.size; point++) {
      if (meshVertices[point] === UNPLACED)
        meshVertices[point] = out.addVertex(points.xy[2 * point], points.xy[2 * point + 1]);
    }
    for (let corner = 0; corner < cornerCount; corner++) out.indices[out.indexCount++] = meshVertices[corners[corner]];
  }
}

interface Forecast {
  mesh: MeshBatch;
  outlines: PolygonBatch;
  share: number;
  /** Triangles for each square of the length. */
  perSquare: number;
}

function checkLength(length: number, flag: string, { mesh, outlines, share, perSquare }: Forecast): void {
  const { xy, ringStarts } = outlines;
  let triangles = mesh.areas.reduce((total, area) => total + (perSquare * area) / length / length, 0);
  for (let ring = 1; ring < ringStarts.length; ring++)
    triangles += ringLength(xy, ringStarts[ring - 1], ringStarts[ring]) / length;
  const cure = "Give a longer length, in the output's units or like 5km";
  if (triangles > MOST_IN_BATCH || triangles / share > MOST_IN_ALL) {
    const expected = formatNumber(Number((triangles / share).toPrecision(2)));
    throw new UsageError(
      `${flag} ${length} would make about ${expected} triangles. The limit is ${formatNumber(MOST_IN_ALL)}, and ` +
        `${formatNumber(MOST_IN_BATCH)} for each megabyte of input. ${cure}`,
    );
  }
  if (mesh.bounds.some((value) => Math.abs(value) * FINEST_SHARE > length)) {
    throw new UsageError(`${flag} ${length} is finer than coordinates of this size can tell apart. ${cure}`);
  }
}
