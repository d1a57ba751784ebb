import { BatchMaker, type DotBatch, type DotPlan } from '../../dots/batch-maker.js';

/** The slots of `progress`. After them, each place in the queue has 1 more than the number of the batch in it. */
const CLAIMED = 0;
const TAKEN = 1;
const PLACES = 2;

/** What the threads share. Batch `i` is made in `batches[i % batches.length]`. */
export interface SharedQueue {
  plan: DotPlan;
  batches: DotBatch[];
  progress: Int32Array;
}

export function newProgress(places: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4 * (PLACES + places)));
}

/** One thread's view of a queue of batches. Every thread makes the next one that there is room for. */
export class DotQueue {
  readonly maker: BatchMaker;

  constructor(private readonly shared: SharedQueue) {
    this.maker = new BatchMaker(shared.plan);
  }

  /** A worker's part, to the end. */
  help(): void {
    const { progress } = this.shared;
    while (Atomics.load(progress, CLAIMED) < this.maker.batchCount) {
      const taken = Atomics.load(progress, TAKEN);
      if (!this.makeNext()) Atomics.wait(progress, TAKEN, taken);
    }
  }

  /** Gives up the batches before `index`, and works until that one is made. Null after `patience` idle milliseconds. */
  take(index: number, patience: number): DotBatch | null {
    const { batches, progress } = this.shared;
    const place = index % batches.length;
    Atomics.store(progress, TAKEN, index);
    Atomics.notify(progress, TAKEN);
    for (
      let held = Atomics.load(progress, PLACES + place);
      held !== index + 1;
      held = Atomics.load(progress, PLACES + place)
    ) {
      if (!this.makeNext() && Atomics.wait(progress, PLACES + place, held, patience) === 'timed-out') return null;
    }
    return batches[place];
  }

  /** False if the queue is full, or all are claimed. */
  private makeNext(): boolean {
    const { batches, progress } = this.shared;
    const index = Atomics.load(progress, CLAIMED);
    if (index >= Math.min(this.maker.batchCount, Atomics.load(progress, TAKEN) + batches.length)) return false;
    if (Atomics.compareExchange(progress, CLAIMED, index, index + 1) !== index) return true;
    const place = index % batches.length;
    this.maker.make(index, batches[place]);
    Atomics.store(progress, PLACES + place, index + 1);
    Atomics.notify(progress, PLACES + place);
    return true;
  }
}
