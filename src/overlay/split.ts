import type { Arrangement } from './arrangement.js';
import { crossingPoint } from './crossing-point.js';
import type { Graph } from './graph.js';

/** Refills `graph` with the arrangement's vertices and no edge. */
export function copyVertices({ xy, vertexCount, edgeCount }: Arrangement, graph: Graph, extraPoints: number): void {
  graph.clear();
  graph.reserve(vertexCount + extraPoints, edgeCount + 2 * extraPoints);
  graph.xy.set(xy.subarray(0, 2 * vertexCount));
  graph.pointCount = vertexCount;
}

/**
 * Refills `graph` with the arrangement's edges, bent to meet where they cross. A crossing is seldom a pair of
 * doubles, and rounding it can make new crossings among edges that all but coincide. `reach` stops that from
 * going on for ever: an edge bends to the other's end, and adds no point, if that is within `reach` of it.
 */
export function splitAtCrossings(arrangement: Arrangement, crossings: number[], reach: number, graph: Graph): void {
  const { from, to, weights, edgeCount } = arrangement;
  copyVertices(arrangement, graph, crossings.length / 2);
  // Crossing `i >> 1` puts point `meetings[i >> 1]` on edge `crossings[i]`.
  const meetings = new Int32Array(crossings.length / 2);
  for (let i = 0; i < crossings.length; i += 2) {
    meetings[i >> 1] = meetingPoint(arrangement, crossings[i], crossings[i + 1], reach, graph);
  }
  const { xy } = graph;
  const cuts = Array.from(crossings.keys()).sort(
    (i, j) => crossings[i] - crossings[j] || along(xy, arrangement, crossings[i], meetings[i >> 1], meetings[j >> 1]),
  );
  for (let edge = 0, cut = 0; edge < edgeCount; edge++) {
    let start = from[edge];
    for (; cut < cuts.length && crossings[cuts[cut]] === edge; cut++) {
      const point = meetings[cuts[cut] >> 1];
      if (point === from[edge] || point === to[edge]) continue;
      graph.addEdge(start, point, weights[edge]);
      start = point;
    }
    graph.addEdge(start, to[edge], weights[edge]);
  }
}

function meetingPoint(arrangement: Arrangement, first: number, second: number, reach: number, graph: Graph): number {
  if (reach > 0) {
    const { from, to } = arrangement;
    const ends = [from[first], to[first], from[second], to[second]];
    const distances = ends.map((end, i) => distanceToEdge(arrangement, end, i < 2 ? second : first));
    const least = Math.min(...distances);
    if (least <= reach) return ends[distances.indexOf(least)];
  }
  const [x, y] = crossingPoint(arrangement, first, second);
  return graph.addPoint(x.value, y.value);
}

/** Infinite if the vertex is not alongside the edge. */
function distanceToEdge({ xy, from, to }: Arrangement, vertex: number, edge: number): number {
  const start = 2 * from[edge];
  const length = Math.hypot(xy[2 * to[edge]] - xy[start], xy[2 * to[edge] + 1] - xy[start + 1]);
  const unitX = (xy[2 * to[edge]] - xy[start]) / length;
  const unitY = (xy[2 * to[edge] + 1] - xy[start + 1]) / length;
  const offsetX = xy[2 * vertex] - xy[start];
  const offsetY = xy[2 * vertex + 1] - xy[start + 1];
  const ahead = offsetX * unitX + offsetY * unitY;
  return ahead < 0 || ahead > length ? Infinity : Math.abs(offsetX * unitY - offsetY * unitX);
}

/** Negative if point `a` comes before `b` on the way along an edge. Its longer axis decides first. */
function along(xy: Float64Array, { from, to }: Arrangement, edge: number, a: number, b: number): number {
  const runX = xy[2 * to[edge]] - xy[2 * from[edge]];
  const runY = xy[2 * to[edge] + 1] - xy[2 * from[edge] + 1];
  const byX = xy[2 * a] - xy[2 * b];
  const byY = runY < 0 ? xy[2 * b + 1] - xy[2 * a + 1] : xy[2 * a + 1] - xy[2 * b + 1];
  return runX >= Math.abs(runY) ? byX || byY : byY || byX;
}
