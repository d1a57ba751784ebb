// Carries a feature's rings through what mending did to its border. A ring here is a list of vertices, and is not closed.
import Flatbush from 'flatbush';
import { grown } from '../../geometry/arrays.js';
import { boundsOf } from '../../geometry/measures.js';
import { leftmostTurn, turn } from '../../geometry/predicates.js';
import { windingNumber } from '../../geometry/winding.js';
import type { Spoiled } from './spoiled.js';

type Ring = Uint32Array;

/** For each edge of the border that was bent, by its first vertex and then its second: the vertex that it now goes through. */
export type Bends = Map<number, Map<number, number>>;

export interface Changes {
  /** By vertex: the one that stands for it now. */
  leaders: Uint32Array;
  /** By vertex: whether it is in the patch. Only such a vertex's ring can have changed. */
  isInPatch: Uint8Array;
  /** Those that are used are taken out. */
  bends: Bends;
}

/** A ring that mending left alone, as a range of the source's vertices, or a new one. */
export type Redrawn = { start: number; end: number } | Ring;

/** The feature's rings, with each hole after its shell. Null if a polygon has holes left and no shell. */
export function redrawRings(spoiled: Spoiled, changes: Changes): Redrawn[] | null {
  const { source, feature, rounded, pluggedRings } = spoiled;
  const polygons: { shells: Redrawn[]; holes: Redrawn[] }[] = [];
  let start = source.vertexStarts[feature];
  for (let ring = source.ringSizeStarts[feature]; ring < source.ringSizeStarts[feature + 1]; ring++) {
    const first = start;
    const end = start + source.ringSizes[ring] - 1;
    start = end + 1;
    if (pluggedRings.has(ring)) continue;
    const isShell = polygons.length === 0 || leftmostTurn(source.xy, first, end) > 0;
    if (isShell) polygons.push({ shells: [], holes: [] });
    const { shells, holes } = polygons[polygons.length - 1];
    if (!hasAny(changes.isInPatch, first, end)) {
      (isShell ? shells : holes).push({ start: first, end });
      continue;
    }
    for (const loop of simpleLoops(follow(first, end, changes), changes.isInPatch)) {
      (isCounterClockwise(loop, rounded) ? shells : holes).push(loop);
    }
  }
  const rings: Redrawn[] = [];
  for (const { shells, holes } of polygons) {
    if (shells.length === 0 && holes.length > 0) return null;
    for (const group of shells.length > 1 ? nest(shells, holes, rounded) : [shells, holes]) {
      for (const ring of group) rings.push(ring);
    }
  }
  return rings;
}

function hasAny(flags: Uint8Array, start: number, end: number): boolean {
  for (let i = start; i < end; i++) if (flags[i]) return true;
  return false;
}

/** The way round a ring now, through its bends. It ends where it starts, and may meet itself before that. */
function follow(start: number, end: number, { leaders, isInPatch, bends }: Changes): Ring {
  let walk: Ring = new Uint32Array(2 * (end - start));
  let length = 0;
  const bendTo = (to: number, from: number): void => {
    const via = bends.get(from)?.get(to);
    if (via === undefined) return;
    bends.get(from)?.delete(to);
    bendTo(via, from);
    walk = grown(walk, length + end - start + 1);
    walk[length++] = via;
    bendTo(to, via);
  };
  for (let vertex = start; vertex < end; vertex++) {
    walk[length++] = leaders[vertex];
    if (isInPatch[leaders[vertex]]) bendTo(leaders[vertex + 1 < end ? vertex + 1 : start], leaders[vertex]);
  }
  walk[length++] = leaders[start];
  return walk.subarray(0, length);
}

/** Where a walk comes back to a vertex, what it went round is a ring of its own. A spike goes round nothing. */
function simpleLoops(walk: Ring, isInPatch: Uint8Array): Ring[] {
  const loops: Ring[] = [];
  const places = new Map([[walk[0], 0]]);
  // The part of the walk that is still open is gathered at its start.
  for (let i = 1, open = 1; i < walk.length; i++) {
    const vertex = walk[i];
    if (isInPatch[vertex] || i === walk.length - 1) {
      const place = places.get(vertex) ?? open;
      if (place < open && walk[place] === vertex) {
        if (open - place > 2) loops.push(walk.slice(place, open));
        open = place;
      }
      places.set(vertex, open);
    }
    walk[open++] = vertex;
  }
  return loops;
}

/** A simple ring turns its own way at its leftmost vertex. */
function isCounterClockwise(ring: Ring, xy: Float32Array): boolean {
  let least = 0;
  for (let i = 1; i < ring.length; i++) {
    const gap = xy[2 * ring[i]] - xy[2 * ring[least]];
    if (gap < 0 || (gap === 0 && xy[2 * ring[i] + 1] < xy[2 * ring[least] + 1])) least = i;
  }
  const corner = Uint32Array.of(ring[(least || ring.length) - 1], ring[least], ring[(least + 1) % ring.length]);
  return turn(coordinatesOf(corner, xy), 0, 1, 2) > 0;
}

/** The pieces of a polygon that was pinched apart. Each hole goes to the smallest shell that it is in. */
function nest(shells: Redrawn[], holes: Redrawn[], rounded: Float32Array): Redrawn[][] {
  const pieces = shells.map((shell) => {
    const xy = coordinatesOf(shell, rounded);
    const box = boundsOf(xy);
    return { rings: [shell], xy, box, size: box[2] - box[0] + (box[3] - box[1]) };
  });
  pieces.sort((one, other) => other.size - one.size);
  const index = new Flatbush(pieces.length);
  for (const { box } of pieces) index.add(...box);
  index.finish();
  for (const hole of holes) {
    // Rings may touch at vertices, so the middle of an edge is tested.
    const [a, b] = hole instanceof Uint32Array ? hole : [hole.start, hole.start + 1];
    const x = (rounded[2 * a] + rounded[2 * b]) / 2;
    const y = (rounded[2 * a + 1] + rounded[2 * b + 1]) / 2;
    const isIn = (i: number): boolean => i > 0 && windingNumber(pieces[i].xy, 0, pieces[i].xy.length / 2, x, y) > 0;
    pieces[Math.max(0, ...index.search(x, y, x, y, isIn))].rings.push(hole);
  }
  return pieces.map(({ rings }) => rings);
}

function coordinatesOf(ring: Redrawn, rounded: Float32Array): Float64Array {
  if (!(ring instanceof Uint32Array)) return new Float64Array(rounded.subarray(2 * ring.start, 2 * ring.end));
  const xy = new Float64Array(2 * ring.length);
  for (let i = 0; i < ring.length; i++) {
    xy[2 * i] = rounded[2 * ring[i]];
    xy[2 * i + 1] = rounded[2 * ring[i] + 1];
  }
  return xy;
}
