// Time from bytes to the first finished frame, beside deck.gl's GeoJsonLayer: node bench/first-frame.js
// RUNS sets the repeats. GPU=1 opens a window and uses the graphics card in place of software rendering.
// ANTIALIAS=0 turns multisampling off for every contender: in software it is most of a frame's cost.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { launchChromium, serveFolder } from '../scripts/browser.js';
import { withoutConverter } from '../scripts/build-page.js';
import { atlas, mainlandCounties, tiledCounties } from './data.js';
import { median, RUNS, startTable } from './table.js';

const local = (path) => fileURLToPath(new URL(path, import.meta.url));
const GPU = process.env.GPU === '1';
const ANTIALIAS = process.env.ANTIALIAS !== '0';

const SCREEN = { width: 1280, height: 800 };
const USA = { longitude: -96, latitude: 38.5, zoom: 3.8 };
const CASES = [
  { name: 'US counties', view: USA, features: mainlandCounties },
  { name: 'world countries', view: { longitude: 0, latitude: 40, zoom: 1 }, features: countries },
  { name: 'counties, tiled 100 times', view: USA, features: () => [...tiledCounties(10)] },
];
const CONTENDERS = { geoJsonLayer: 'features.json', triMap: 'features.trifeather', adapter: 'features.trifeather' };

/** Without those that cross the antimeridian, which GeoJsonLayer would smear across the map. */
function countries() {
  return atlas('world-atlas/countries-10m', 'countries').filter(
    (f) => !/Russia|Fiji|Antarctica/.test(f.properties.name),
  );
}

/** Medians. Each run has a new browser, so that none finds its code or shaders compiled already. */
async function measure(url, task) {
  const results = [];
  for (let run = 0; run < RUNS; run++) {
    const browser = await launchChromium({ gpu: GPU });
    try {
      const page = await browser.newPage({ viewport: SCREEN });
      await page.goto(url);
      results.push(await page.evaluate((asked) => window.measure(asked), task));
    } finally {
      await browser.close();
    }
  }
  return Object.fromEntries(Object.keys(results[0]).map((key) => [key, median(results.map((run) => run[key]))]));
}

function tableRows(name, count, results) {
  const { geoJsonLayer: rival, triMap, adapter } = results;
  for (const [contender, { painted }] of Object.entries(results)) {
    if (!(Math.abs(painted / rival.painted - 1) < 0.02)) {
      throw new Error(`${name}: ${contender} painted ${painted} pixels, and GeoJsonLayer ${rival.painted}`);
    }
  }
  const time = (result, key) => `${Math.round(result[key]).toLocaleString('en')} ms`;
  const ratio = (result, key) => `${time(result, key)} (${(rival[key] / result[key]).toFixed(1)}x)`;
  const cells = (key) => [time(rival, key), ratio(triMap, key), ratio(adapter, key)];
  return [
    [name, count.toLocaleString('en'), 'frame finished', ...cells('finished')],
    ['', '', 'main thread free', ...cells('submitted')],
  ];
}

export async function benchFirstFrame() {
  const folder = mkdtempSync(join(tmpdir(), 'trifeather-bench-'));
  const server = await serveFolder(folder);
  try {
    const size = `width:${SCREEN.width}px;height:${SCREEN.height}px`;
    writeFileSync(
      join(folder, 'index.html'),
      `<!doctype html><canvas style="${size}"></canvas><script src="page.js"></script>`,
    );
    const outfile = join(folder, 'page.js');
    await build({ entryPoints: [local('first-frame-page.js')], outfile, bundle: true, plugins: [withoutConverter] });

    const printRow = startTable(
      'data',
      'features',
      'until',
      'deck.gl GeoJsonLayer',
      'TriMap',
      'deck.gl with `deckProps`',
    );
    for (const { name, view, features: make } of CASES) {
      const features = make();
      writeFileSync(join(folder, 'features.json'), JSON.stringify({ type: 'FeatureCollection', features }));
      execFileSync(process.execPath, [local('../bin/trifeather.js'), 'features.json', '--force', '--quiet'], {
        cwd: folder,
      });
      const results = {};
      for (const [contender, url] of Object.entries(CONTENDERS)) {
        results[contender] = await measure(server.url, { contender, url, view, antialias: ANTIALIAS });
      }
      for (const row of tableRows(name, features.length, results)) printRow(...row);
    }
  } finally {
    await server.close();
    rmSync(folder, { recursive: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await benchFirstFrame();
