// Time from bytes to the first finished frame, beside deck.gl's GeoJsonLayer: node bench/first-frame.js
// RUNS sets the repeats. GPU=1 opens a window and uses the graphics card in place of software rendering.
// ANTIALIAS=0 turns multisampling off for every contender: in software it is most of a frame's cost.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { feature } from 'topojson-client';
import { launchChromium, serveFolder } from '../scripts/browser.js';
import { withoutConverter } from '../scripts/build-page.js';

const local = (path) => fileURLToPath(new URL(path, import.meta.url));
const atlas = (file, layer) => feature(JSON.parse(readFileSync(local(`../node_modules/${file}.json`))), layer).features;
const counties = () => atlas('us-atlas/counties-10m', 'counties').filter(({ id }) => id < '57' && !/^(02|15)/.test(id));

const SCREEN = { width: 1280, height: 800 };
const USA = { longitude: -96, latitude: 38.5, zoom: 3.8 };
const CASES = [
  { name: 'US counties', view: USA, features: counties },
  { name: 'world countries', view: { longitude: 0, latitude: 40, zoom: 1 }, features: countries },
  { name: 'counties, tiled 100 times', view: USA, features: () => tile(counties(), 10) },
];
const CONTENDERS = { geoJsonLayer: 'features.json', triMap: 'features.trifeather', adapter: 'features.trifeather' };

/** Without those that cross the antimeridian, which GeoJsonLayer would smear across the map. */
function countries() {
  return atlas('world-atlas/countries-10m', 'countries').filter(
    (f) => !/Russia|Fiji|Antarctica/.test(f.properties.name),
  );
}

function tile(features, side) {
  return Array.from({ length: side * side }, (_, index) => {
    const [west, south] = [-125 + ((index % side) * 58) / side, 24 + (Math.floor(index / side) * 26) / side];
    const place = ([x, y]) => [west + (x + 125) / side, south + (y - 24) / side].map((value) => +value.toFixed(6));
    const move = (part) => (typeof part[0] === 'number' ? place(part) : part.map(move));
    return features.map((f) => ({ ...f, geometry: { ...f.geometry, coordinates: move(f.geometry.coordinates) } }));
  }).flat();
}

/** The median run. Each has a new browser, so that none finds its code or shaders compiled already. */
async function measure(url, task, { runs, gpu }) {
  const results = [];
  for (let run = 0; run < runs; run++) {
    const browser = await launchChromium({ gpu });
    try {
      const page = await browser.newPage({ viewport: SCREEN });
      await page.goto(url);
      results.push(await page.evaluate((asked) => window.measure(asked), task));
    } finally {
      await browser.close();
    }
  }
  return results.sort((a, b) => a.finished - b.finished)[runs >> 1];
}

function tableRow(name, count, results) {
  const { geoJsonLayer: rival, triMap, adapter } = results;
  for (const [contender, { painted }] of Object.entries(results)) {
    if (!(Math.abs(painted / rival.painted - 1) < 0.02)) {
      throw new Error(`${name}: ${contender} painted ${painted} pixels, and GeoJsonLayer ${rival.painted}`);
    }
  }
  const time = (result, key) => `${Math.round(result[key]).toLocaleString('en')} ms`;
  const ratio = (result, key) => `${time(result, key)} (${(rival[key] / result[key]).toFixed(1)}x)`;
  const cells = (key) => [time(rival, key), ratio(triMap, key), ratio(adapter, key)].join(' | ');
  return [
    `| ${name} | ${count.toLocaleString('en')} | frame finished | ${cells('finished')} |`,
    `| | | main thread free | ${cells('submitted')} |`,
  ];
}

/** Runs the benchmark, and gives its results as a Markdown table. */
export async function benchFirstFrame({ runs = 3, gpu = false, antialias = true } = {}) {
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

    const lines = [
      '| data | features | until | deck.gl GeoJsonLayer | TriMap | deck.gl with `deckProps` |',
      '| --- | ---: | --- | ---: | ---: | ---: |',
    ];
    for (const { name, view, features: make } of CASES) {
      const features = make();
      writeFileSync(join(folder, 'features.json'), JSON.stringify({ type: 'FeatureCollection', features }));
      execFileSync(process.execPath, [local('../bin/trifeather.js'), 'features.json', '--force', '--quiet'], {
        cwd: folder,
      });
      const results = {};
      for (const [contender, url] of Object.entries(CONTENDERS)) {
        results[contender] = await measure(server.url, { contender, url, view, antialias }, { runs, gpu });
      }
      lines.push(...tableRow(name, features.length, results));
    }
    return lines.join('\n');
  } finally {
    await server.close();
    rmSync(folder, { recursive: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { RUNS = 3, GPU, ANTIALIAS } = process.env;
  console.log(await benchFirstFrame({ runs: Number(RUNS), gpu: GPU === '1', antialias: ANTIALIAS !== '0' }));
}
