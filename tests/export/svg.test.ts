import { expect, test } from 'vitest';
import { collection, exported, shape, town, write } from '../support/files.js';
import { box, ringArea, sum } from '../support/rings.js';

const ringsOf = (path) =>
  path.match(/M[^Z]+/g).map((ring) =>
    ring
      .slice(1)
      .split('L')
      .map((at) => at.split(' ').map(Number)),
  );
const pathsOf = (text) => [...text.matchAll(/ d="([^"]*)"/g)].map(([, path]) => path);

test.each(['indexed', 'flat', 'classic'])('%s: north is up, and holes stay open', async (layout) => {
  const { text } = await exported(write(town(), { layout }), 'svg');
  const features = pathsOf(text).map(ringsOf);
  const scale = 1000 / 21;
  expect(text).toContain('width="1002" height="669"');
  expect(features.map((rings) => Math.round(-sum(rings.map(ringArea)) / scale ** 2))).toEqual([94, 42, 19]);
  expect(features[2][0]).toContainEqual([476.19, 0]);
});

test('text stays text', async () => {
  const properties = { name: '</title><b>&"\u0000\uFFFF\n', 'on load="': 1, 'ON LOAD="': 2 };
  const { text } = await exported(write(collection(shape([[box(0, 0, 1, 1)]], properties))), 'svg');
  expect(text).toContain('<title>&lt;/title&gt;&lt;b&gt;&amp;&quot;\uFFFD\uFFFD</title>');
  expect(text).toContain('\uFFFD&#10;" data-on_load__="1" data-on_load___2="2">');
});

test('dots have a colour for each category', async () => {
  const { text } = await exported(write(town(), { counts: ['people', 'ferries'] }), 'svg');
  expect(
    pathsOf(text)
      .map((path) => path.match(/M/g).length)
      .sort((a, b) => a - b),
  ).toEqual([2, 172]);
  expect(new Set(text.match(/stroke="#\w+"/g)).size).toBe(2);
});

test('an empty file is an empty picture', async () => {
  expect((await exported(write(collection()), 'svg')).text).toMatch(
    /viewBox="-1 -1 2 2">\n<g [^>]*>\n<\/g>\n<\/svg>\n$/,
  );
});
