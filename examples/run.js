// Builds the examples and serves them: npm run examples
import { fileURLToPath } from 'node:url';
import { serveFolder } from '../scripts/browser.js';
import { buildExamples, EXAMPLES } from './build.js';

const folder = fileURLToPath(new URL('built/', import.meta.url));
await buildExamples(folder);
const { url } = await serveFolder(folder);
for (const [name, title] of Object.entries(EXAMPLES)) console.log(`${title.padEnd(24)}${url}${name}.html`);
console.log('Press Ctrl-C to stop.');
