import { turn } from '../geometry/predicates.js';
import { joinHoles } from './holes.js';
import { Loop } from './loop.js';
import type { MeshBuilder } from './mesh-builder.js';
import { ReflexIndex } from './reflex-index.js';
import { SimpleCheck } from './simple-check.js';

/** Ordinary polygons need about three tries for each ear. A shape that needs this many is left to the sweep. */
const TRIES_PER_NODE = 24;

/**
 * The path for ordinary polygons. A result stands only if the rings are simple and every triangle turns
 * counter-clockwise. Clipping an ear keeps the winding numbers, so the triangles over a point then number
 * 1 if it is in the shell, less 1 for each hole that it is in; and as a count cannot be negative, that is the fill.
 */
export class EarClipper {
  private readonly check = new SimpleCheck();
  private readonly loop = new Loop();
  private readonly reflex = new ReflexIndex();

  /**
   * Triangulates the mesh's last rings, from `firstRing` and `firstVertex` on: a counter-clockwise shell and
   * clockwise holes. Returns false, perhaps with some triangles added, if they are not an ordinary polygon.
   */
  triangulate(mesh: MeshBuilder, firstRing: number, firstVertex: number): boolean {
    const { check, loop } = this;
    const { xy, ringSizes, ringCount, vertexCount } = mesh;
    check.reset(vertexCount - firstVertex);
    loop.reset(vertexCount - firstVertex + ringCount - firstRing);
    let holes: number[] | undefined;
    for (let ring = firstRing, start = firstVertex; ring < ringCount; start += ringSizes[ring++]) {
      const closing = start + ringSizes[ring] - 1;
      if (!check.addRing(xy, start, closing)) return false;
      const node = loop.addRing(start, closing);
      if (ring === firstRing) continue;
      holes ??= [];
      holes.push(node);
    }
    return (!holes || joinHoles(xy, loop, holes)) && this.clipEars(mesh);
  }

  private clipEars(mesh: MeshBuilder): boolean {
    const { loop, reflex } = this;
    const { vertices, next, previous } = loop;
    const { xy } = mesh;
    reflex.build(xy, loop);
    const { isReflex } = reflex;
    let node = 0;
    for (let left = loop.nodeCount, tries = TRIES_PER_NODE * left; left > 2; node = next[node]) {
      if (--tries < 0) return false;
      if (isReflex[node] === 1) continue;
      const before = previous[node];
      const after = next[node];
      const a = vertices[before];
      const b = vertices[node];
      const c = vertices[after];
      if (turn(xy, a, b, c) <= 0 || reflex.blocks(xy, vertices, a, b, c)) continue;
      mesh.addTriangle(a, b, c);
      loop.link(before, after);
      if (--left === 2) break;
      if (isReflex[before] === 1 && turn(xy, vertices[previous[before]], a, c) > 0) isReflex[before] = 0;
      if (isReflex[after] === 1 && turn(xy, a, c, vertices[next[after]]) > 0) isReflex[after] = 0;
      // Passing over the next corner goes round the ring in ever larger steps, where a fan would make slivers.
      node = after;
    }
    return true;
  }
}
