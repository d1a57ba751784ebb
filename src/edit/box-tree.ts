import { shareableMemory } from '../geometry/arrays.js';
import { boxesMeet, writeBounds } from '../geometry/measures.js';

/**
 * A binary tree over boxes, as plain data that threads can share. Unlike Flatbush, it lets a search pass over whole
 * branches by a test of its own, and narrow its window as it goes. Nodes lie in depth-first order.
 */
export interface BoxTree {
  /** xmin, ymin, xmax, ymax for each node. */
  boxes: Float64Array;
  /** A leaf has its item. A branch has minus the first node after all of its own. */
  links: Int32Array;
}

/** Says whether a search may pass over the box that starts at `boxes[at]`, and all that is in it. */
export type BoxTest = (boxes: Float64Array, at: number) => boolean;

/** `itemBoxes` has xmin, ymin, xmax, ymax for each item. */
export function buildBoxTree(itemBoxes: Float64Array): BoxTree {
  const links = linkNodes(itemBoxes);
  const boxes = new Float64Array(shareableMemory(32 * links.length));
  for (let node = links.length - 1; node >= 0; node--) {
    if (links[node] >= 0) {
      for (let side = 0; side < 4; side++) boxes[4 * node + side] = itemBoxes[4 * links[node] + side];
      continue;
    }
    const first = 4 * (node + 1);
    const second = 4 * (links[node + 1] >= 0 ? node + 2 : -links[node + 1]);
    for (let axis = 0; axis < 2; axis++) {
      boxes[4 * node + axis] = Math.min(boxes[first + axis], boxes[second + axis]);
      boxes[4 * node + axis + 2] = Math.max(boxes[first + axis + 2], boxes[second + axis + 2]);
    }
  }
  return { boxes, links };
}

/** Offers each item whose box meets the window to `accepts`, which may narrow the window. True once one is accepted. */
export function findItem(
  { boxes, links }: BoxTree,
  window: Float64Array,
  accepts: (item: number) => boolean,
  isSkipped?: BoxTest,
): boolean {
  for (let node = 0; node < links.length; ) {
    const at = 4 * node;
    const link = links[node];
    if (!boxesMeet(boxes, at, window, 0) || isSkipped?.(boxes, at)) node = link < 0 ? -link : node + 1;
    else if (link >= 0 && accepts(link)) return true;
    else node++;
  }
  return false;
}

/** Writes into `window` the box that starts at `boxes[at]`, grown by a margin on every side. */
export function setWindow(window: Float64Array, boxes: Float64Array, at: number, margin: number): void {
  window[0] = boxes[at] - margin;
  window[1] = boxes[at + 1] - margin;
  window[2] = boxes[at + 2] + margin;
  window[3] = boxes[at + 3] + margin;
}

/** Grows the box that starts at `boxes[at]` to hold a point. */
export function extendBox(boxes: Float64Array, at: number, x: number, y: number): void {
  if (x < boxes[at]) boxes[at] = x;
  if (y < boxes[at + 1]) boxes[at + 1] = y;
  if (x > boxes[at + 2]) boxes[at + 2] = x;
  if (y > boxes[at + 3]) boxes[at + 3] = y;
}

/** Splits the items in two, again and again. A branch of `n` items has `2n - 1` nodes. */
function linkNodes(itemBoxes: Float64Array): Int32Array {
  const count = itemBoxes.length / 4;
  const items = new Int32Array(count);
  const centres = new Float64Array(2 * count);
  for (let item = 0; item < count; item++) {
    items[item] = item;
    centres[2 * item] = (itemBoxes[4 * item] + itemBoxes[4 * item + 2]) / 2;
    centres[2 * item + 1] = (itemBoxes[4 * item + 1] + itemBoxes[4 * item + 3]) / 2;
  }
  const links = new Int32Array(shareableMemory(4 * Math.max(0, 2 * count - 1)));
  const span = new Float64Array(4);
  const ends = [count];
  for (let node = 0, start = 0; node < links.length; node++) {
    const end = ends[ends.length - 1];
    if (end - start === 1) {
      links[node] = items[start++];
      ends.pop();
    } else {
      links[node] = -(node + 2 * (end - start) - 1);
      writeBounds(centres, start, end, span);
      ends.push(split(items, centres, start, end, span));
    }
  }
  return links;
}

/** Parts some items across the middle of their longer side, the lower ones first, and returns where the rest start. */
function split(items: Int32Array, centres: Float64Array, start: number, end: number, span: Float64Array): number {
  const axis = span[2] - span[0] >= span[3] - span[1] ? 0 : 1;
  const middle = (span[axis] + span[axis + 2]) / 2;
  let next = start;
  for (let i = start; i < end; i++) {
    if (centres[2 * i + axis] >= middle) continue;
    swap(items, i, next);
    swap(centres, 2 * i, 2 * next);
    swap(centres, 2 * i + 1, 2 * next++ + 1);
  }
  return next > start && next < end ? next : (start + end) >> 1;
}

function swap(values: Int32Array | Float64Array, a: number, b: number): void {
  const held = values[a];
  values[a] = values[b];
  values[b] = held;
}
