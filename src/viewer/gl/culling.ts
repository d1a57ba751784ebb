import type { Bounds } from '../../geometry/mesh.js';
import type { Frame } from '../camera.js';

/** A frame for one layer's stored coordinates, and the part of clip space that is being drawn. */
export interface Sight extends Frame {
  window: Bounds;
}

/** Whether `bounds` lie wholly inside the sight's window, wholly outside it, or perhaps across its edge. */
export function placeBounds([minX, minY, maxX, maxY]: Bounds, sight: Sight): 'inside' | 'outside' | 'across' {
  const { origin, matrix, window } = sight;
  let beyondAny = 0;
  let beyondAll = 0b1111;
  for (const x of [minX - origin[0], maxX - origin[0]]) {
    for (const y of [minY - origin[1], maxY - origin[1]]) {
      const [clipX, clipY, w] = [0, 1, 2].map((axis) => matrix[axis] * x + matrix[3 + axis] * y + matrix[6 + axis]);
      const beyond =
        (clipX < window[0] * w ? 1 : 0) |
        (clipY < window[1] * w ? 2 : 0) |
        (clipX > window[2] * w ? 4 : 0) |
        (clipY > window[3] * w ? 8 : 0);
      beyondAny |= beyond;
      beyondAll &= beyond;
    }
  }
  if (beyondAll) return 'outside';
  return beyondAny ? 'across' : 'inside';
}
