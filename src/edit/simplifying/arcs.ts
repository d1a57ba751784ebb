import { grown, shareableMemory } from '../../geometry/arrays.js';
import type { Scratch } from '../../geometry/scratch.js';
import type { SharedRings } from '../borders/shared-rings.js';

/** In `Arcs.places`: rings meet or part at this point. */
const JUNCTION = -1;
/** In `Arcs.places`: no ring has this point, since it was merged into another. */
export const UNUSED = -2;
const UNPLACED = -3;

/** The stretches of border between junctions. One with inner points is listed once, however many rings have it. */
export interface Arcs {
  /** Arc after arc, each with both of its ends. */
  points: Int32Array;
  starts: Uint32Array;
  /** By point: where it is in `points`, if it is an inner point of an arc. */
  places: Int32Array;
}

export function traceArcs(rings: SharedRings, scratch: Scratch): Arcs {
  const { vertices, ringStarts } = rings;
  const places = scratch.during(() => findJunctions(rings, scratch));
  let points: Int32Array = new Int32Array(shareableMemory(8 * places.length));
  let starts: Uint32Array = new Uint32Array(ringStarts.length);
  let pointCount = 0;
  let arcCount = 0;
  for (let ring = 0; ring + 1 < ringStarts.length; ring++) {
    const start = ringStarts[ring];
    const size = ringStarts[ring + 1] - start;
    if (pointCount + 2 * size > points.length) points = grown(points, pointCount + 2 * size);
    if (arcCount + size >= starts.length) starts = grown(starts, arcCount + size + 1);
    let first = 0;
    while (first < size && places[vertices[start + first]] !== JUNCTION) first++;
    // A ring that has no junction is given one.
    if (first === size) first = 0;
    places[vertices[start + first]] = JUNCTION;
    points[pointCount++] = vertices[start + first];
    let isListed = false;
    for (let step = first + 1; step <= first + size; step++) {
      const point = vertices[start + (step < size ? step : step - size)];
      const place = places[point];
      if (place === UNPLACED) {
        places[point] = pointCount;
        points[pointCount++] = point;
      } else if (place !== JUNCTION) {
        isListed = true;
      } else {
        points[pointCount++] = point;
        if (isListed) pointCount = starts[arcCount];
        else starts[++arcCount] = pointCount;
        isListed = false;
        if (step < first + size) points[pointCount++] = point;
      }
    }
  }
  return { points: points.subarray(0, pointCount), starts: starts.subarray(0, arcCount + 1), places };
}

/** A point is a junction unless every ring through it has the same two neighbours there. */
function findJunctions({ xy, vertices, ringStarts }: SharedRings, scratch: Scratch): Int32Array {
  const places = new Int32Array(shareableMemory(4 * (xy.length / 2))).fill(UNUSED);
  // By point: its neighbours in the first ring that had it.
  const [lowers, highers] = [scratch.take(places.length), scratch.take(places.length)];
  for (let ring = 0; ring + 1 < ringStarts.length; ring++) {
    const start = ringStarts[ring];
    const end = ringStarts[ring + 1];
    for (let vertex = start; vertex < end; vertex++) {
      const point = vertices[vertex];
      const before = vertices[vertex > start ? vertex - 1 : end - 1];
      const after = vertices[vertex + 1 < end ? vertex + 1 : start];
      const lower = Math.min(before, after);
      const higher = Math.max(before, after);
      if (places[point] === UNUSED) {
        places[point] = UNPLACED;
        lowers[point] = lower;
        highers[point] = higher;
      }
      if (lowers[point] !== lower || highers[point] !== higher || lower === higher) {
        places[point] = JUNCTION;
      }
    }
  }
  return places;
}
