import type { Job } from './source.js';
import type { Plan, Result, Stages } from './stages.js';

/** Other threads, each with its own `Stages`. */
export interface Pool {
  hasRoom(): boolean;
  /** Takes the job's buffers with it. */
  run(job: Job): Promise<Result>;
  close(): void;
}

/** Null if the input is not worth the threads. */
export type StartPool = (plan: Plan) => Pool | null;

export interface Finished {
  result: Result;
  /** The job's. */
  size: number;
}

/** How far the threads may run ahead of the oldest job, in bytes of input. This bounds the results that wait. */
const LEAD_BYTES = 16 << 20;

interface Slot {
  size: number;
  outcome?: { result: Result } | { error: unknown };
}

export async function* runHere(jobs: Iterable<Job>, stages: Stages): AsyncGenerator<Finished> {
  for (const job of jobs) {
    await stages.prepare(job);
    yield { result: stages.run(job), size: job.size };
  }
}

/** Gives results in input order, so the first error thrown is the input's first too. */
export async function* runInPool(jobs: Iterable<Job>, pool: Pool): AsyncGenerator<Finished> {
  const upcoming = jobs[Symbol.iterator]();
  const slots: Slot[] = [];
  let isExhausted = false;
  let wake = (): void => {};

  function startNext(): void {
    try {
      const next = upcoming.next();
      isExhausted = next.done === true;
      if (next.done) return;
      const slot: Slot = { size: next.value.size };
      const settle = (outcome: Slot['outcome']): void => {
        slot.outcome = outcome;
        wake();
      };
      pool.run(next.value).then(
        (result) => settle({ result }),
        (error) => settle({ error }),
      );
      slots.push(slot);
    } catch (error) {
      isExhausted = true;
      slots.push({ size: 0, outcome: { error } });
    }
  }

  /** A huge job earns the others a longer lead, so that they do not stand idle behind it. */
  const mayRunAhead = (): boolean =>
    slots.length === 0 || slots.reduce((total, { size }) => total + size, 0) < LEAD_BYTES + 3 * slots[0].size;

  for (;;) {
    while (!isExhausted && pool.hasRoom() && mayRunAhead()) startNext();
    if (slots.length === 0) return;
    const { outcome, size } = slots[0];
    if (!outcome) {
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
      continue;
    }
    if ('error' in outcome) throw outcome.error;
    slots.shift();
    yield { result: outcome.result, size };
  }
}
