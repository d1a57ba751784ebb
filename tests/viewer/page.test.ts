import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { buildPage } from '../../scripts/build-page.js';
import { memorySource } from '../../src/common/bytes.js';
import { serveMap } from '../../src/node/serve.js';
import { describeInBrowser, expectColors, PATIENCE, picture } from '../support/browser.js';
import { convert, feature, SPOTS, SQUARES, square } from './shapes.js';

const [STAGE, NO_VALUE, LOW, HIGH] = ['#f3f4f2', '#b9bdc4', '#f5eeb0', '#33357e'];
const MIDDLE = '#4aabaa';
const PANEL_WIDTH = 304;

/** Where a point is once the squares are fitted to the 500-pixel map. */
const onScreen = ([x, y]) => [PANEL_WIDTH + 250 + ((x - 15) * 460) / 30, 250 - ((y - 15) * 460) / 30];
const [PLAIN, HOLED, NORTH] = [SPOTS.plain, SPOTS.holed, SPOTS.north].map(onScreen);

describeInBrowser('the page', (session) => {
  beforeAll(() => buildPage(session.folder));

  async function view(files, options = {}) {
    const layers = [];
    for (const [name, file] of Object.entries(files))
      layers.push({ name, source: memorySource(name, (await file).bytes) });
    const server = await serveMap(layers, { pageFolder: pathToFileURL(`${session.folder}/`) });
    onTestFinished(() => server.close());
    const page = await session.open(server.url, { viewport: { width: PANEL_WIDTH + 500, height: 500 }, ...options });
    await page.waitForSelector('body[aria-busy=false]');
    return page;
  }
  const legend = (page) => page.locator('.legend .name').allTextContents();

  test('colours by a number at first, then by the chosen column, and filters by the legend', async () => {
    const page = await view({ 'squares.trifeather': convert(SQUARES) });
    expect(await page.textContent('#layers')).toBe('squares.trifeather4 features · 12 triangles');
    expect(await legend(page)).toEqual(['0', '100', '300', 'No value']);
    await expectColors(page, [
      [PLAIN, HIGH],
      [HOLED, MIDDLE],
      [NORTH, NO_VALUE],
    ]);

    await page.getByLabel('Colour by').selectOption('zone');
    expect(await legend(page)).toEqual(['south', 'north']);
    await page.getByRole('button', { name: 'north' }).click();
    await expectColors(page, [
      [PLAIN, STAGE],
      [NORTH, '#f0923b'],
    ]);
  });

  test('sizes by a column, switches a layer off, and saves a PNG', async () => {
    const page = await view({ 'maps/squares.trifeather': convert(SQUARES) });
    await page.getByLabel('Outlines').uncheck();
    await page.getByLabel('Size by').selectOption('people');
    const [download] = await Promise.all([page.waitForEvent('download'), page.click('#download')]);
    const saved = await picture(page, readFileSync(await download.path()));
    expect([download.suggestedFilename(), saved.width, saved.at(0, 0)]).toEqual(['squares.png', 500, STAGE]);
    expect(saved.count(MIDDLE) / saved.count(HIGH)).toBeCloseTo(100 / 300, 1);

    await page.getByLabel('squares.trifeather').uncheck();
    await expectColors(page, [[PLAIN, STAGE]]);
  });

  test('shows names and values as text, whatever they hold', async () => {
    const markup = '<img src=x onerror=alert(1)>';
    const page = await view({
      [markup]: convert([feature([square(0, 0, 30)], { [markup]: `<b>${markup}`, gap: null })]),
    });
    await page.mouse.move(...PLAIN);
    await page.waitForSelector('#tooltip:not([hidden])');
    expect(await page.locator('#tooltip dl > *').allTextContents()).toEqual([
      markup,
      `<b>${markup}`,
      'gap',
      'no value',
    ]);
    expect(await legend(page)).toEqual([`<b>${markup}`]);
    expect(await page.locator('b, img[src=x]').count()).toBe(0);
    await page.mouse.move(10, 10);
    await page.waitForSelector('#tooltip', { state: 'hidden' });
  });

  test('gives many shards one legend, and reports a damaged one by itself', async () => {
    const shard = (i) => convert([feature([square((i % 6) * 5, Math.floor(i / 6) * 5, 5)], { rank: i })]);
    const shards = Object.fromEntries(Array.from({ length: 36 }, (_, i) => [`shard-${i}`, shard(i)]));
    const page = await view({ broken: { bytes: (await shard(0)).bytes.subarray(0, 200) }, ...shards });
    expect(await legend(page)).toHaveLength(7);
    await expectColors(page, [
      [onScreen([2, 2]), LOW],
      [onScreen([22, 27]), HIGH],
    ]);
    expect(await page.getByRole('alert').allTextContents()).toEqual([expect.stringMatching(/damaged|cut/i)]);
  });

  test('puts dots above areas, in whatever order they are named', async () => {
    const page = await view({ dots: convert(SQUARES, { counts: ['people'], perDot: 0.02 }), areas: convert(SQUARES) });
    expect(await legend(page)).toEqual(['people']);
    await page.getByLabel('Colour by').last().selectOption('zone');
    await page.mouse.move(...PLAIN);
    await expect.poll(() => page.textContent('#tooltip small'), PATIENCE).toMatch(/^dots/);
    await page.mouse.move(...NORTH);
    await expect.poll(() => page.textContent('#tooltip small'), PATIENCE).toBe('areas · row 3');
  });

  test('warns of mixed projections, and says when there is nothing to draw', async () => {
    const mixed = await view({
      a: convert(SQUARES, { projection: 'EPSG:3857' }),
      b: convert(SQUARES, { projection: 'geoEqualEarth' }),
    });
    expect(await mixed.innerText('#mismatch')).toMatch(/different projections \("EPSG:3857", /);
    expect(await (await view({ empty: convert([]) })).innerText('#message')).toBe('There is nothing to draw.');
  });

  test('says so when the browser has no WebGL2', async () => {
    const prepare = (page) => page.addInitScript('HTMLCanvasElement.prototype.getContext = () => null');
    const page = await view({ squares: convert(SQUARES) }, { prepare });
    expect(await page.innerText('#message')).toMatch(/^The map needs WebGL2/);
  });
});
