import { atLeast } from './arrays.js';

/** Working arrays for one step after another, since touching new memory is slow. */
export class Scratch {
  private readonly arrays: Int32Array[] = [];
  private used = 0;

  /** It holds whatever its last use left. Room that is never written takes no memory. */
  take(length: number): Int32Array {
    const array = atLeast(this.arrays[this.used] ?? new Int32Array(0), length);
    this.arrays[this.used++] = array;
    return array.subarray(0, length);
  }

  /** Does `work`, and takes back the arrays that it took. */
  during<T>(work: () => T): T {
    const { used } = this;
    try {
      return work();
    } finally {
      this.used = used;
    }
  }
}
