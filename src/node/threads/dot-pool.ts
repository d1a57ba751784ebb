import type { Worker } from 'node:worker_threads';
import { type DotBatch, type DotPlan, emptyBatch, makeBatches } from '../../dots/batch-maker.js';
import type { DotPool } from '../../dots/dots-writer.js';
import { DotQueue, newProgress, type SharedQueue } from './dot-queue.js';
import type { StartWorker } from './start.js';

/** A worker pays for its start with this many dots. */
const DOTS_PER_WORKER = 3_000_000;
const BATCHES_PER_THREAD = 3;
/** A batch takes milliseconds, so a worker that is silent this long has died. */
const PATIENCE_MS = 10_000;

/** Workers that share the making of dots. They start while the input is still being read. */
export class DotWorkers implements DotPool {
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

  readonly allocate = (bytes: number): SharedArrayBuffer => new SharedArrayBuffer(bytes);

  batches(plan: DotPlan): Iterable<DotBatch> {
    if (this.workers.length === 0) return makeBatches(plan);
    const batches = Array.from({ length: BATCHES_PER_THREAD * (this.workers.length + 1) }, () =>
      emptyBatch(plan, this.allocate),
    );
    const shared = { plan, batches, progress: newProgress(batches.length) };
    for (const worker of this.workers) worker.postMessage(shared);
    return takeAll(shared);
  }

  close(): void {
    for (const worker of this.workers.splice(0)) void worker.terminate();
  }
}

function* takeAll(shared: SharedQueue): Generator<DotBatch> {
  const queue = new DotQueue(shared);
  let own: DotBatch | undefined;
  for (let index = 0; index < queue.maker.batchCount; index++) {
    const batch = own ? null : queue.take(index, PATIENCE_MS);
    if (!batch) own ??= emptyBatch(shared.plan);
    yield batch ?? queue.maker.make(index, own as DotBatch);
  }
}
