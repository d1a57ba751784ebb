import { expect, test } from 'vitest';
import { describeInBrowser, expectColors, PATIENCE, picture } from '../support/browser.js';
import { pixel, useMap } from './map-harness.js';
import { BLUE, GREEN, RED, SPOTS } from './shapes.js';

const expectView = (page, x, y, unitsPerPixel) =>
  expect
    .poll(() => page.evaluate(() => map.view), PATIENCE)
    .toEqual({ x: expect.closeTo(x, 6), y: expect.closeTo(y, 6), unitsPerPixel: expect.closeTo(unitsPerPixel, 6) });

describeInBrowser("TriMap's gestures", (session) => {
  const openMap = useMap(session, ['indexed']);

  test('hovers, clicks, drags, and zooms about the pointer', async () => {
    const page = await openMap('indexed');
    await page.mouse.click(...pixel(SPOTS.holed));
    await expect.poll(() => page.evaluate(() => events.toSorted()), PATIENCE).toEqual(['click 2', 'hover 2']);

    await page.mouse.down();
    await page.mouse.move(220, 300, { steps: 3 });
    await page.mouse.up();
    await expectView(page, 20, 12, 0.1);
    expect(await page.evaluate(() => events.filter((event) => event.startsWith('click')))).toHaveLength(1);

    await page.mouse.wheel(0, -300);
    await expectView(page, 21, 7, 0.05);
    await expectColors(page, [[[220, 300], GREEN]]);
  });

  test('taps and pinches', async () => {
    const page = await openMap('indexed', { hasTouch: true });
    await page.touchscreen.tap(...pixel(SPOTS.north));
    expect(await page.evaluate(() => events)).toEqual(['click 3']);

    const touch = await page.context().newCDPSession(page);
    const fingers = (type, ...xs) =>
      touch.send('Input.dispatchTouchEvent', { type, touchPoints: xs.map((x, id) => ({ x, y: 300, id })) });
    await fingers('touchStart', 80, 120);
    await fingers('touchMove', 20, 180);
    await fingers('touchEnd');
    await expectView(page, 7.5, 7.5, 0.025);
  });

  test('answers the keyboard', async () => {
    const page = await openMap('indexed');
    for (const key of ['Tab', 'ArrowLeft', 'ArrowUp', '+', 'Enter']) await page.keyboard.press(key);
    await expectView(page, 7, 23, 0.05);
    expect(await page.evaluate(() => events)).toEqual(['click 3']);
    await page.keyboard.press('0');
    await expectView(page, 15, 15, 30 / 400 / 0.92);
  });

  test('stays fitted as it is resized, and is sharp on a dense screen', async () => {
    const page = await openMap('indexed', { deviceScaleFactor: 2 });
    await expect.poll(async () => (await picture(page)).count(RED), PATIENCE).toBe(200 * 200);
    expect(
      await page.evaluate(() =>
        rowsAt([
          [50.2, 300],
          [49.8, 300],
        ]),
      ),
    ).toEqual([0, null]);

    await page.evaluate(() => map.fit());
    await page.setViewportSize({ width: 300, height: 200 });
    await expectView(page, 15, 15, 30 / 200 / 0.92);
    await expectColors(page, [[[180, 80], BLUE]]);
    expect(await page.evaluate(() => [map.canvas.width, map.canvas.height])).toEqual([600, 400]);
  });

  test('does not grow a canvas that has no CSS size', async () => {
    const page = await openMap('indexed', { deviceScaleFactor: 2 });
    const sizes = await page.evaluate(async () => {
      const { canvas } = new TriMap(document.body.appendChild(document.createElement('canvas')));
      for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
      return [canvas.clientWidth, canvas.clientHeight, canvas.width, canvas.height];
    });
    expect(sizes).toEqual([300, 150, 600, 300]);
  });
});
