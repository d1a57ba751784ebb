import { InputError } from '../../../common/errors.js';
import { formatNumber } from '../../../common/text.js';
import type { Coordinates } from '../../read/buffers.js';
import { type BlockHeader, itemCount, MOST_ITEMS_PER_BYTE, MOST_STEPS, VARINTS, VARINTS_START } from '../block.js';
import { crc32 } from '../checksum.js';

/** Past this, a whole number of steps times the resolution might not give that number back. */
const FARTHEST_STEP = 2 ** 50;

/** One axis of a block's points, in whole steps. */
export interface Axis {
  least: number;
  span: number;
  /** Counted from `least`. */
  steps: Int32Array;
}

/** Rounds `values` to the grid, into `steps`. Of x, y pairs it takes the one at `first`. */
export function toSteps(values: Coordinates, resolution: number, steps: Int32Array, first = 0): Axis {
  if (steps.length === 0) return { least: 0, span: 0, steps };
  const stride = values.length > steps.length ? 2 : 1;
  const [low, high] = rangeOf(values, first, stride);
  if (!Number.isFinite(low + high))
    throw new InputError('a point has no coordinates, so it cannot be packed. Remove it');
  const [least, most] = [Math.round(low / resolution), Math.round(high / resolution)];
  if (most - least >= MOST_STEPS || Math.max(-least, most) > FARTHEST_STEP) {
    throw new InputError(
      `--resolution ${resolution} is too fine to pack: a map may span ${formatNumber(MOST_STEPS - 1)} steps, ` +
        `and this one reaches from step ${formatNumber(least)} to ${formatNumber(most)}. Choose a coarser one`,
    );
  }
  writeSteps(values.subarray(first), stride, resolution, least, steps);
  return { least, span: most - least, steps };
}

function rangeOf(values: Coordinates, first: number, stride: number): Float64Array {
  const range = Float64Array.of(Infinity, -Infinity);
  for (let i = first; i < values.length; i += stride) {
    range[0] = Math.min(range[0], values[i]);
    range[1] = Math.max(range[1], values[i]);
  }
  return range;
}

function writeSteps(values: Coordinates, stride: number, resolution: number, least: number, steps: Int32Array): void {
  for (let i = 0; i < steps.length; i++) steps[i] = Math.round(values[i * stride] / resolution) - least;
}

export function writeBlock(header: BlockHeader, body: Uint8Array): Uint8Array {
  const varints: number[] = [];
  for (const name of VARINTS) {
    let value = header[name] < 0 ? -2 * header[name] - 1 : 2 * header[name];
    for (; value >= 128; value = Math.floor(value / 128)) varints.push(128 + (value % 128));
    varints.push(value);
  }
  const bodyStart = VARINTS_START + varints.length;
  // Padding keeps even the most regular map within what a reader will unpack from so many bytes.
  const bytes = new Uint8Array(Math.max(bodyStart + body.length, Math.ceil(itemCount(header) / MOST_ITEMS_PER_BYTE)));
  const view = new DataView(bytes.buffer);
  view.setFloat64(4, header.resolution, true);
  bytes.set(varints, VARINTS_START);
  bytes.set(body, bodyStart);
  view.setUint32(0, crc32(bytes.subarray(4)), true);
  return bytes;
}
