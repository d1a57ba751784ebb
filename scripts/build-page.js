import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const local = (path) => fileURLToPath(new URL(path, import.meta.url));

/** For pages that only open finished files: leaves out what the library loads on demand in order to convert. */
export const withoutConverter = {
  name: 'without-converter',
  setup(bundler) {
    const root = local('..');
    bundler.onResolve({ filter: /./ }, ({ kind, importer }) => {
      const ours = !relative(root, importer).includes('node_modules');
      return kind === 'dynamic-import' && ours ? { external: true } : null;
    });
  },
};

/** Writes the page of `trifeather view`, with all that it needs, to `outdir`. */
export async function buildPage(outdir = local('../dist/page')) {
  const source = (name) => local(`../src/viewer/page/${name}`);
  await build({
    entryPoints: { page: source('main.ts'), index: source('index.html'), icon: source('icon.svg') },
    outdir,
    bundle: true,
    minify: true,
    format: 'esm',
    loader: { '.html': 'copy', '.svg': 'copy' },
    plugins: [withoutConverter],
  });
  await build({ entryPoints: [source('page.css')], outdir, bundle: true, minify: true });
}
