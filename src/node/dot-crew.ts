import type { Worker } from 'node:worker_threads';
import { type DotBatch, type DotPlan, emptyBatch, makeBatches } from '../dots/batch-maker.js';
import type { Crew } from '../dots/dots-writer.js';
import { newCrate, pack } from './crates.js';
import { DotRing, newProgress, type SharedRing } from './dot-ring.js';
import type { StartWorker } from './threads.js';

/** A worker pays for its start with this many dots. */
const DOTS_PER_WORKER = 3_000_000;
const BATCHES_PER_THREAD = 3;
/** A batch takes milliseconds, so a worker that is silent this long has died. */
const PATIENCE_MS = 10_000;

/** Workers that share the making of dots. They start while the input is still being read. */
export class DotCrew implements Crew {
  private readonly workers: Worker[] = [];

  constructor(
    private readonly threads: number,
    private readonly startWorker: StartWorker,
  ) {}

  expect(dots: number): void {
    while (this.workers.length < Math.min(this.threads - 1, Math.floor(dots / DOTS_PER_WORKER))) {
      // If a worker fails, this thread makes its batches.
      this.workers.push(this.startWorker('dots').on('error', () => {}));
    }
  }

  allocate(bytes: number): SharedArrayBuffer {
    return new SharedArrayBuffer(bytes);
  }

  batches(plan: DotPlan): Iterable<DotBatch> {
    if (this.workers.length === 0) return makeBatches(plan);
    const batches = Array.from({ length: BATCHES_PER_THREAD * (this.workers.length + 1) }, () => emptyBatch(plan));
    const shared = { plan, ...pack({ batches, progress: newProgress(batches.length) }, newCrate(0)) };
    for (const worker of this.workers) worker.postMessage(shared);
    return takeAll(shared);
  }

  close(): void {
    for (const worker of this.workers.splice(0)) void worker.terminate();
  }
}

function* takeAll(shared: SharedRing): Generator<DotBatch> {
  const ring = new DotRing(shared);
  let own: DotBatch | undefined;
  for (let index = 0; index < ring.maker.batchCount; index++) {
    const batch = own ? null : ring.take(index, PATIENCE_MS);
    if (!batch) own ??= emptyBatch(shared.plan);
    yield batch ?? ring.maker.make(index, own as DotBatch);
  }
}
