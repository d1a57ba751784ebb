import { atLeast } from '../geometry/arrays.js';

/** Memory for chunk after chunk. A new buffer for each would cost more in page faults than it takes to fill it. */
export class ChunkMemory {
  private reused: Uint8Array = new Uint8Array(0);

  /** The bytes are not zeroed. */
  take(size: number): Uint8Array {
    this.reused = atLeast(this.reused, size);
    return this.reused.subarray(0, size);
  }
}
