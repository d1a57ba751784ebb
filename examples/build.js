import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { feature } from 'topojson-client';

export const EXAMPLES = {
  trimap: 'TriMap',
  deck: 'deck.gl',
  'deck-basemap': 'deck.gl on a basemap',
  maplibre: 'MapLibre',
  three: 'three.js',
};

const local = (path) => fileURLToPath(new URL(path, import.meta.url));

/** Writes each example's page and script to `folder`, with the data that they load. */
export async function buildExamples(folder) {
  mkdirSync(folder, { recursive: true });
  convertStates(join(folder, 'mercator.trifeather'), 'EPSG:3857');
  convertStates(join(folder, 'albers.trifeather'), 'geoAlbersUsa');
  const world = JSON.parse(readFileSync(local('../node_modules/world-atlas/countries-110m.json')));
  const countries = feature(world, 'countries');
  // These cross the antimeridian, and MapLibre would smear them across the map.
  countries.features = countries.features.filter(({ properties }) => !/Russia|Fiji|Antarctica/.test(properties.name));
  writeFileSync(join(folder, 'countries.json'), JSON.stringify(countries));

  const shell = readFileSync(local('page.html'), 'utf8');
  const links = Object.entries(EXAMPLES).map(([name, title]) => `<a href="${name}.html">${title}</a>`);
  for (const name of Object.keys(EXAMPLES)) {
    writeFileSync(
      join(folder, `${name}.html`),
      shell.replace('example.js', `${name}.js`).replace('<!-- links -->', links.join('')),
    );
  }
  const entryPoints = [...Object.keys(EXAMPLES).map((name) => `${name}.js`), 'page.css'].map(local);
  await build({ entryPoints, outdir: folder, bundle: true, format: 'esm', splitting: true });
}

function convertStates(output, projection) {
  const args = [local('../samples/states.json'), '--projection', projection, '--output', output, '--force', '--quiet'];
  execFileSync(process.execPath, [local('../bin/trifeather.js'), ...args]);
}
