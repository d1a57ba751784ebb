import { expect, test } from 'vitest';
import { runInPool } from '../../src/pipeline/schedule.js';
import { seeded } from '../support/rings.js';

const jobsOf = (count, size = 1) => Array.from({ length: count }, (_, firstRow) => ({ firstRow, size }));

/** A pool of four whose jobs end in any order. */
function shuffledPool(work, delayOf) {
  let busy = 0;
  return {
    hasRoom: () => busy < 4,
    async run(job) {
      busy++;
      await new Promise((resolve) => setTimeout(resolve, delayOf(job)));
      busy--;
      return work(job);
    },
  };
}

async function drain(jobs, pool, results = []) {
  for await (const { result } of runInPool(jobs, pool)) results.push(result);
  return results;
}

test('results come in input order', async () => {
  const random = seeded(1);
  const pool = shuffledPool(
    (job) => job.firstRow,
    () => random() * 5,
  );
  expect(await drain(jobsOf(60), pool)).toEqual([...Array(60).keys()]);
});

test("the earliest job's error wins over quicker ones, and over the splitter's", async () => {
  function* jobs() {
    yield* jobsOf(3);
    throw new Error('splitter');
  }
  const pool = shuffledPool(
    (job) => (job.firstRow > 0 ? Promise.reject(new Error(`job ${job.firstRow}`)) : 'fine'),
    (job) => (job.firstRow === 1 ? 30 : 0),
  );
  const results = [];
  await expect(drain(jobs(), pool, results)).rejects.toThrow('job 1');
  expect(results).toEqual(['fine']);
});

test('only so many results pile up behind a slow job', async () => {
  const pool = shuffledPool(
    (job) => job.firstRow,
    (job) => (job.firstRow === 0 ? 200 : 0),
  );
  let taken = 0;
  function* jobs() {
    for (const job of jobsOf(1000, 1 << 20)) {
      taken++;
      yield job;
    }
  }
  await runInPool(jobs(), pool).next();
  expect(taken).toBeLessThan(50);
});
