import { afterAll, beforeAll, expect, test } from 'vitest';
import { buildExamples, EXAMPLES } from '../../examples/build.js';
import { serveFolder } from '../../scripts/browser.js';
import { describeInBrowser, PATIENCE, picture } from '../support/browser.js';

describeInBrowser('the examples', (session) => {
  let server: Awaited<ReturnType<typeof serveFolder>>;
  beforeAll(async () => {
    await buildExamples(session.folder);
    server = await serveFolder(session.folder);
  });
  afterAll(() => server?.close());

  test.each(Object.keys(EXAMPLES))('%s shows the states, and names the one under the pointer', async (name) => {
    const page = await session.open(`${server.url}${name}.html`, { viewport: { width: 600, height: 400 } });
    const darkestClass = async () => (await picture(page)).count('#33357e');
    await expect.poll(darkestClass, PATIENCE).toBeGreaterThan(2000);
    const pointAtMiddle = async () => {
      await page.mouse.move(310, 200, { steps: 2 });
      await page.mouse.move(312, 200);
      return page.textContent('output');
    };
    await expect.poll(pointAtMiddle, PATIENCE).toMatch(/^Kansas: 2,9\d\d,000 people$/);
  });
});
