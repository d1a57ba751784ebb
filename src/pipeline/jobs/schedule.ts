import type { Job, Task } from '../../common/task.js';

/** A result that stays whole until it is released. */
export interface Held<Result> {
  result: Result;
  release(): void;
}

/** Other threads, each with its own copy of one task. */
export interface Pool<Result> {
  readonly threads: number;
  /** The size of the jobs that the idlest thread still has to do. */
  backlog(): number;
  /** Copies the job at once. */
  run(job: Job): Promise<Held<Result>>;
  /** Copies a result of this thread's. */
  hold(result: Result): Held<Result>;
  /** Lets in the results that are ready. */
  listen(): Promise<void>;
  close(): void;
}

/** The result may be overwritten once the next is asked for. */
export interface Finished<Result> {
  result: Result;
  /** The job's. */
  size: number;
}

/** The other threads are kept this far ahead, in bytes of input and in jobs, so that they never wait for this one. */
const QUEUE_BYTES = 3 << 20;
const QUEUE_JOBS = 1.25;
/** How far all may run ahead of the oldest job, for each thread. This bounds the results that wait. */
const LEAD_BYTES = 4 << 20;

interface Slot<Result> {
  size: number;
  outcome?: Held<Result> | { error: unknown };
}

export async function* runHere<Given extends Job, Result>(
  jobs: Iterable<Given>,
  task: Task<Given, Result>,
): AsyncGenerator<Finished<Result>> {
  for (const job of jobs) {
    await task.prepare?.(job);
    yield { result: task.run(job), size: job.size };
  }
}

/** Shares jobs between a pool and this thread. Results come in input order, so the error thrown is the first too. */
export class Scheduler<Given extends Job, Result> {
  private readonly upcoming: Iterator<Given>;
  private readonly slots: Slot<Result>[] = [];
  private isExhausted = false;
  /** This thread's latest result, while it waits in the memory that the next job will use. */
  private uncopied?: { slot: Slot<Result>; result: Result };
  private wake = (): void => {};

  /** `left` is roughly the sum of the jobs' sizes, and falls as they are taken. */
  constructor(
    jobs: Iterable<Given>,
    private readonly task: Task<Given, Result>,
    private readonly pool: Pool<Result>,
    private left = Infinity,
  ) {
    this.upcoming = jobs[Symbol.iterator]();
  }

  async *results(): AsyncGenerator<Finished<Result>> {
    const { slots, pool } = this;
    for (;;) {
      await pool.listen();
      this.feedPool();
      const outcome = slots[0]?.outcome;
      if (outcome) {
        if ('error' in outcome) throw outcome.error;
        yield { result: outcome.result, size: slots[0].size };
        outcome.release();
        slots.shift();
      } else if (this.mayStart()) {
        await this.workHere();
      } else if (slots.length > 0) {
        await new Promise<void>((resolve) => {
          this.wake = resolve;
        });
      } else {
        return;
      }
    }
  }

  private feedPool(): void {
    while (this.pool.backlog() < QUEUE_BYTES && this.mayStart()) {
      const next = this.takeJob();
      if (next) this.send(next.job, next.slot);
    }
  }

  private send(job: Given, slot: Slot<Result>): void {
    const settle = (outcome: Slot<Result>['outcome']): void => {
      slot.outcome = outcome;
      this.wake();
    };
    this.pool.run(job).then(settle, (error) => settle({ error }));
  }

  /**
   * Nothing can be handed out while this thread works. So it keeps a job only if the others have more to do than that,
   * or than all the jobs after it.
   */
  private async workHere(): Promise<void> {
    const next = this.takeJob();
    if (!next) return;
    const { job, slot } = next;
    if (this.pool.backlog() < Math.min(QUEUE_JOBS * job.size, this.left)) return this.send(job, slot);
    if (this.uncopied) this.uncopied.slot.outcome = this.pool.hold(this.uncopied.result);
    this.uncopied = undefined;
    try {
      await this.task.prepare?.(job);
      const result = this.task.run(job);
      this.uncopied = { slot, result };
      slot.outcome = { result, release: () => (this.uncopied = undefined) };
    } catch (error) {
      slot.outcome = { error };
    }
  }

  private takeJob(): { job: Given; slot: Slot<Result> } | null {
    try {
      const { done, value: job } = this.upcoming.next();
      if (!done) {
        const slot = { size: job.size };
        this.slots.push(slot);
        this.left -= job.size;
        return { job, slot };
      }
    } catch (error) {
      this.slots.push({ size: 0, outcome: { error } });
    }
    this.isExhausted = true;
    return null;
  }

  /** A huge job earns the others a longer lead, so that they do not stand idle behind it. */
  private mayStart(): boolean {
    const sizes = this.slots.map(({ size }) => size);
    const lead = LEAD_BYTES * (this.pool.threads + 1) + 3 * Math.max(0, ...sizes);
    return !this.isExhausted && sizes.reduce((total, size) => total + size, 0) < lead;
  }
}
