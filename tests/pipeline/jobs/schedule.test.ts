import { expect, test } from 'vitest';
import { Scheduler } from '../../../src/pipeline/jobs/schedule.js';
import { seeded } from '../../support/rings.js';

const MEGABYTE = 1 << 20;
const jobsOf = (count) => Array.from({ length: count }, (_, firstRow) => ({ firstRow, size: MEGABYTE }));
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** This thread and a pool both do `work`. The pool's jobs end in any order. */
function schedule(jobs, work, delayOf, log = [], size = Infinity) {
  let backlog = 0;
  const hold = (result) => {
    log.push(`held ${result}`);
    return { result, release: () => log.push(`released ${result}`) };
  };
  const pool = {
    threads: 1,
    backlog: () => backlog,
    hold,
    listen: () => sleep(0),
    async run(job) {
      log.push(`pool ${job.firstRow}`);
      backlog += job.size;
      await sleep(delayOf(job));
      backlog -= job.size;
      return hold(work(job));
    },
  };
  const run = (job) => {
    log.push(`here ${job.firstRow}`);
    return work(job);
  };
  return new Scheduler(jobs, { prepare: async () => {}, run }, pool, size).results();
}

async function drain(finished, results = []) {
  for await (const { result } of finished) results.push(result);
  return results;
}

test('both sides work, and results come in input order, each copy released once', async () => {
  const [random, log] = [seeded(1), []];
  const results = await drain(
    schedule(
      jobsOf(60),
      (job) => job.firstRow,
      () => random() * 20,
      log,
    ),
  );
  expect(results).toEqual([...Array(60).keys()]);
  const released = log.filter((line) => line.startsWith('released')).map((line) => Number(line.split(' ')[1]));
  expect(released).toEqual(results.filter((row) => log.includes(`held ${row}`)));
  expect(new Set(log.map((line) => line.split(' ')[0]))).toEqual(new Set(['pool', 'here', 'held', 'released']));
});

test("this thread's result is copied before its next job overwrites it", async () => {
  const memory = { row: -1 };
  const pool = {
    threads: 1,
    backlog: () => (isBusy ? Infinity : 0),
    hold: (result) => ({ result: { ...result }, release() {} }),
    listen: () => sleep(0),
    async run({ firstRow }) {
      isBusy = true;
      await sleep(20);
      isBusy = false;
      return pool.hold({ row: firstRow });
    },
  };
  let isBusy = false;
  const run = ({ firstRow }) => Object.assign(memory, { row: firstRow });
  const rows = [];
  for await (const { result } of new Scheduler(jobsOf(30), { prepare: async () => {}, run }, pool).results()) {
    rows.push(result.row);
  }
  expect(rows).toEqual([...Array(30).keys()]);
});

test("the earliest job's error wins over quicker ones, and over the splitter's", async () => {
  function* jobs() {
    yield* jobsOf(5);
    throw new Error('splitter');
  }
  const work = ({ firstRow }) => {
    if (firstRow > 0) throw new Error(`job ${firstRow}`);
    return 'fine';
  };
  const results = [];
  await expect(
    drain(
      schedule(jobs(), work, (job) => (job.firstRow === 1 ? 50 : 0)),
      results,
    ),
  ).rejects.toThrow('job 1');
  expect(results).toEqual(['fine']);
});

test('only so many results pile up behind a slow job', async () => {
  const log = [];
  await schedule(
    jobsOf(1000),
    (job) => job.firstRow,
    (job) => (job.firstRow === 0 ? 300 : 0),
    log,
  ).next();
  expect(log.filter((line) => /^(pool|here)/.test(line)).length).toBeLessThan(20);
});

test('this thread starts a huge job only when the pool has more to do', async () => {
  const log = [];
  const jobs = jobsOf(40).map((job) => ([3, 4, 5].includes(job.firstRow) ? { ...job, size: 20 * MEGABYTE } : job));
  await drain(
    schedule(
      jobs,
      (job) => job.firstRow,
      () => 30,
      log,
    ),
  );
  expect(log.filter((line) => /^(pool|here)/.test(line)).slice(3, 6)).toEqual(['pool 3', 'pool 4', 'here 5']);
});

test('this thread keeps the last job, which would otherwise wait for the one before', async () => {
  const log = [];
  const jobs = jobsOf(2).map((job) => ({ ...job, size: 20 * MEGABYTE }));
  await drain(
    schedule(
      jobs,
      (job) => job.firstRow,
      () => 30,
      log,
      40 * MEGABYTE,
    ),
  );
  expect(log.filter((line) => /^(pool|here)/.test(line))).toEqual(['pool 0', 'here 1']);
});

test('each job is copied or done before the next can overwrite it', async () => {
  const memory = { firstRow: 0, size: 0 };
  function* jobs() {
    for (const job of jobsOf(40)) yield Object.assign(memory, job, job.firstRow === 3 && { size: 20 * MEGABYTE });
  }
  let backlog = 0;
  const pool = {
    threads: 1,
    backlog: () => backlog,
    hold: (value) => ({ result: structuredClone(value), release() {} }),
    listen: () => sleep(0),
    async run({ firstRow, size }) {
      backlog += size;
      await sleep(10);
      backlog -= size;
      return pool.hold(firstRow);
    },
  };
  const results = await drain(new Scheduler(jobs(), { run: (job) => job.firstRow }, pool).results());
  expect(results).toEqual([...Array(40).keys()]);
});
