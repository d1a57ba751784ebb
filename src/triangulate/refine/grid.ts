import { writeBounds } from '../../geometry/measures.js';
import { copyOf, type PolygonBatch, PolygonBuilder } from '../../geometry/polygons.js';
import { orient } from '../../geometry/predicates.js';
import { Overlay } from '../../overlay/overlay.js';

/** The lines at the multiples of a length, on both axes. Line `k` is at the double `k * spacing`. */
export class Grid {
  private readonly overlay = new Overlay();
  private readonly halves = new PolygonBuilder();
  private readonly box = new Float64Array(4);

  constructor(private readonly spacing: number) {}

  /** Whether the edge between two vertices lies along a line. */
  holds(xy: Float64Array, a: number, b: number): boolean {
    return (
      (xy[2 * a] === xy[2 * b] && this.isOnLine(xy[2 * a])) ||
      (xy[2 * a + 1] === xy[2 * b + 1] && this.isOnLine(xy[2 * a + 1]))
    );
  }

  /** Adds the points where a left-to-right edge crosses lines. Each piece then lies within one cell. */
  addCrossings(xy: Float64Array, from: number, to: number, out: PolygonBuilder): void {
    const { spacing } = this;
    const [ax, ay, bx, by] = [xy[2 * from], xy[2 * from + 1], xy[2 * to], xy[2 * to + 1]];
    const rise = by < ay ? -1 : 1;
    let column = this.lineAfter(ax);
    let row = rise * this.lineAfter(rise * ay);
    for (let x = ax, y = ay; ; ) {
      const lineX = column * spacing;
      const lineY = row * spacing;
      const meetsColumn = lineX < bx;
      const meetsRow = rise * lineY < rise * by;
      if (!meetsColumn && !meetsRow) return;
      // Positive if the column comes first, and 0 if the edge goes through the cell's corner.
      const order = meetsColumn && meetsRow ? rise * orient(ax, ay, bx, by, lineX, lineY) : meetsColumn ? 1 : -1;
      x = order >= 0 ? lineX : clamp(ax + ((lineY - ay) / (by - ay)) * (bx - ax), x, meetsColumn ? lineX : bx);
      y = order <= 0 ? lineY : clamp(ay + ((lineX - ax) / (bx - ax)) * (by - ay), y, meetsRow ? lineY : by);
      if (order >= 0) column++;
      if (order <= 0) row += rise;
      out.addVertex(x + 0, y + 0);
    }
  }

  /** Adds a valid polygon's share of each cell. Its edges have their crossings already, so no cut is rounded. */
  cut(batch: PolygonBatch, polygon: number, out: PolygonBuilder): void {
    const { box, spacing } = this;
    const pending = [{ batch, polygon }];
    for (let piece = pending.pop(); piece; piece = pending.pop()) {
      const { xy, ringStarts, polygonStarts } = piece.batch;
      const shell = polygonStarts[piece.polygon];
      writeBounds(xy, ringStarts[shell], ringStarts[shell + 1], box);
      const [firstColumn, firstRow] = [this.lineAfter(box[0]), this.lineAfter(box[1])];
      const [columns, rows] = [1 - this.lineAfter(-box[2]) - firstColumn, 1 - this.lineAfter(-box[3]) - firstRow];
      if (columns === 0 && rows === 0) out.addPolygon(piece.batch, piece.polygon);
      else if (isBox(piece.batch, piece.polygon)) this.addCells(out);
      else {
        const line = (columns >= rows ? firstColumn + (columns >> 1) : firstRow + (rows >> 1)) * spacing;
        const halves = this.halve(piece.batch, piece.polygon, columns >= rows ? 0 : 1, line);
        for (let half = 0; half < halves.polygonStarts.length - 1; half++)
          pending.push({ batch: halves, polygon: half });
      }
    }
  }

  private halve(batch: PolygonBatch, polygon: number, axis: number, line: number): PolygonBatch {
    const { overlay, halves, spacing } = this;
    halves.clear();
    for (const side of [axis, axis + 2]) {
      const [left, bottom, right, top] = this.box.map((value, i) =>
        i === side ? line : value + (i < 2 ? -spacing : spacing),
      );
      overlay.addPolygon(batch, polygon);
      overlay.addRing(Float64Array.of(left, bottom, right, bottom, right, top, left, top), 0, 4, 1);
      overlay.fill((piece, half) => piece > 0 && half > 0, halves);
    }
    return copyOf(halves.finish());
  }

  /** Cuts `box` itself. Most of a large polygon ends here. */
  private addCells(out: PolygonBuilder): void {
    const [minX, minY, maxX, maxY] = this.box;
    for (let left = minX, right = minX; left < maxX; left = right) {
      right = Math.min(this.lineAfter(left) * this.spacing, maxX);
      for (let bottom = minY, top = minY; bottom < maxY; bottom = top) {
        top = Math.min(this.lineAfter(bottom) * this.spacing, maxY);
        out.addVertex(left, bottom);
        out.addVertex(right, bottom);
        out.addVertex(right, top);
        out.addVertex(left, top);
        out.endRing();
        out.endPolygon();
      }
    }
  }

  /** The first line strictly past a coordinate. */
  private lineAfter(value: number): number {
    const nearest = Math.round(value / this.spacing);
    return nearest * this.spacing > value ? nearest + 0 : nearest + 1;
  }

  private isOnLine(value: number): boolean {
    return Math.round(value / this.spacing) * this.spacing === value;
  }
}

function clamp(value: number, one: number, other: number): number {
  return Math.max(Math.min(one, other), Math.min(Math.max(one, other), value));
}

function isBox({ xy, ringStarts, polygonStarts }: PolygonBatch, polygon: number): boolean {
  const first = ringStarts[polygonStarts[polygon]];
  if (ringStarts[polygonStarts[polygon + 1]] - first !== 4) return false;
  for (let to = first, from = first + 3; to < first + 4; from = to++) {
    if (xy[2 * from] !== xy[2 * to] && xy[2 * from + 1] !== xy[2 * to + 1]) return false;
  }
  return true;
}
