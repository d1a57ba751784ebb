// Whole processes, from start to exit. Rivals take turns, so that a slow spell of the machine falls on both.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { DATA, dataFile, fetched } from './data.js';
import { median, RUNS, startTable } from './table.js';

const local = (path) => fileURLToPath(new URL(path, import.meta.url));
const OUTPUT = join(DATA, 'output');
const ours = (input, ...flags) => [local('../bin/trifeather.js'), input, '-o', OUTPUT, ...flags];
const rival = (...args) => [local('rival.js'), ...args];

async function timeOnce(args) {
  const started = performance.now();
  const child = spawn(process.execPath, ['--import', local('report-memory.js'), ...args], {
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  let piped = 0;
  child.stdout.on('data', (bytes) => {
    piped += bytes.length;
  });
  const [errors, peak, [status]] = await Promise.all([text(child.stderr), text(child.stdio[3]), once(child, 'close')]);
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(`${args.join(' ')} failed: ${errors}`);
  const size = statSync(OUTPUT, { throwIfNoEntry: false })?.size ?? (args.includes('-') ? piped : null);
  rmSync(OUTPUT, { force: true });
  return { seconds, megabytes: Number(peak) / 1024, size };
}

/** Each command's median time and highest peak. */
async function race(...commands) {
  const rounds = [];
  for (let run = 0; run < RUNS; run++) {
    rounds.push([]);
    // A command pays for some of the one before it, so every other round runs backwards.
    const turns = [...commands.entries()];
    for (const [i, command] of run % 2 ? turns.reverse() : turns) rounds[run][i] = await timeOnce(command);
  }
  return commands.map((_, i) => ({
    seconds: median(rounds.map((round) => round[i].seconds)),
    megabytes: Math.max(...rounds.map((round) => round[i].megabytes)),
    size: rounds[0][i].size,
  }));
}

const cost = ({ seconds, megabytes }) => `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`;
const sizeOf = ({ size }) => (size === null ? 'none' : `${(size / 1e6).toFixed(size < 1e7 ? 2 : 0)} MB`);

export async function benchConvert() {
  const print = startTable(
    'Work',
    'trifeather',
    'Rival',
    "Rival's cost",
    'Faster by',
    'Memory',
    'Output',
    "Rival's output",
  );
  const script = (file) => ['script', ours(file), rival('script', file, OUTPUT)];
  const counts = ['owned', 'rented'];
  for (const [work, name, setUp] of [
    ['56 states', 'states.json', script],
    ['World countries', 'world.json', script],
    ['310,800 features, GeoJSON', 'blocks.json', script],
    ['310,800 features, shapefile', 'blocks.shp', script],
    ['All land', 'land.json', (file) => ['`JSON.parse` alone', ours(file), rival('parse', file)]],
    [
      '10 million dots',
      'counties.json',
      (file) => [
        'trifeather 1.3.0',
        ours(file, '-c', ...counts),
        rival('dots', file, fetched('trifeather', '1.3.0'), ...counts),
      ],
    ],
  ]) {
    const [against, ...commands] = setUp(await dataFile(name));
    const [us, them] = await race(...commands);
    const ratios = [`${(them.seconds / us.seconds).toFixed(1)}x`, `${(us.megabytes / them.megabytes).toFixed(2)}x`];
    print(work, cost(us), against, cost(them), ...ratios, sizeOf(us), sizeOf(them));
  }
}

/** Times variants of a command against the first. */
async function compare(heading, variants) {
  const print = startTable(heading, 'Cost', 'Time against the first', 'Output');
  const results = await race(...Object.values(variants));
  for (const [i, name] of Object.keys(variants).entries()) {
    print(name, cost(results[i]), `${(results[i].seconds / results[0].seconds).toFixed(2)}x`, sizeOf(results[i]));
  }
}

export async function benchOptions() {
  const blocks = await dataFile('blocks.json');
  const withFlags = (flags) => [`\`${flags}\``, ours(blocks, ...flags.split(' '))];
  const flags = [
    '--threads 1',
    '-p EPSG:5070',
    '-p geoAlbersUsa',
    '--delaunay',
    '--simplify 500',
    '--grid 10km',
    '--max-edge 3km',
  ];
  await compare('310,800 features', {
    default: ours(blocks),
    ...Object.fromEntries(flags.map(withFlags)),
    '`--clip` by the 3,231 counties': ours(blocks, '--clip', await dataFile('counties.json')),
    '`--erase` by themselves': ours(blocks, '--erase', blocks),
  });
}

export async function benchScale() {
  const [small, large, counties] = [
    await dataFile('blocks.json'),
    await dataFile('blocks-x10.json'),
    await dataFile('counties.json'),
  ];
  await compare('Input', {
    '310,800 features': ours(small),
    '3,108,000 features': ours(large),
    '3,108,000 features, `--threads 1`': ours(large, '--threads', '1'),
  });
  const piped = (perDot) => ours(counties, '-c', 'owned', 'rented', '--per-dot', String(perDot), '-o', '-');
  await compare('Dots, piped', { '10 million': piped(1), '330 million': piped(1 / 33) });
}
