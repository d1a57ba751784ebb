import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { buildPage } from './build-page.js';

/** Tables of data, which gain nothing from being bundled. */
const EXTERNAL = ['iconv-lite', '@esri/proj-codes', 'proj4-list'];

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });

// The library is plain modules with typings, so that a user's bundler shares apache-arrow with it.
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--noCheck'], { stdio: 'inherit' });

// The command line is bundled, because loading hundreds of small modules would take longer than most conversions.
const { metafile } = await build({
  entryPoints: { main: 'src/cli/main.ts', worker: 'src/node/worker.ts' },
  outdir: 'dist/bundle',
  bundle: true,
  splitting: true,
  // This inlines constants, which bundling turns into variables that V8 cannot fold.
  minifySyntax: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  external: EXTERNAL,
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  metafile: true,
  logLevel: 'warning',
});
await buildPage();
writeFileSync('dist/THIRD-PARTY-LICENSES.txt', licences(Object.keys(metafile.inputs)));

/** The licence and notice files of the packages that were copied into the bundles. */
function licences(inputs) {
  const folders = new Set(inputs.flatMap((path) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []));
  const sections = [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    return [`${name} ${version} (${license})`, ...files.map((file) => readFileSync(`${folder}/${file}`, 'utf8'))].join(
      '\n\n',
    );
  });
  return sections.join(`\n\n${'-'.repeat(80)}\n\n`);
}
