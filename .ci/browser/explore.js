// What a report and the live page must both do with the spiked samples.
import assert from 'node:assert/strict';
import { doubleClick, see, seeDrawing } from './browsers.js';
import { ROW, STREAM } from './samples.js';

/** @typedef {import('playwright-core').Page} Page */

/** Presses Tab until the focus is on this. @param {Page} page @param {string} selector */
async function tabTo(page, selector) {
  for (let presses = 0; await page.locator(`${selector}:focus`).count() === 0; presses++) {
    assert.ok(presses < 30, `Tab never reached ${selector}`);
    await page.keyboard.press('Tab');
  }
}

/** It ends zoomed in on alert 100. @param {Page} page */
export async function explore(page) {
  await see(page, '#name', STREAM);
  await page.locator('#incidents tr', { hasText: 'to 300' }).locator('.wide').click();
  await see(page, '#headline', `${ROW} y rose`);
  await see(page, '#alert-heading', '#130');
  await see(page, '#reasons', ROW);
  await seeDrawing(page, '#suspects canvas');
  await page.locator('#suspects .u-over').first().hover();
  await see(page, '#suspects .reading', /#\d+ .*: [\d.]+, expected [\d.]+, normal from [\d.]+ to [\d.]+/);

  await see(page, '#incident-facts', 'Start2023-11-15 00:23:20 UTC');
  await page.locator('#zone').click();
  await see(page, '#incident-facts', 'Start2023-11-15 09:23:20 GMT+9');
  await page.locator('#zone').click();

  await tabTo(page, '#charts');
  await page.keyboard.press('+');
  await page.locator('#zoom-reset[aria-disabled=false]').waitFor();
  await doubleClick(page, '#charts .u-over');
  await page.locator('#zoom-reset[aria-disabled=true]').waitFor();
  await page.waitForTimeout(800);
  assert.match(await page.locator('#alert-heading').innerText(), /#130/, 'a double-click chose another alert');

  await page.locator('#charts').focus();
  await page.keyboard.press('ArrowLeft');
  await see(page, '#alert-heading', '#100');
  await see(page, '#headline', 'to 900');
  await page.keyboard.press('+');
  await page.locator('#zoom-reset[aria-disabled=false]').waitFor();

  await tabTo(page, '#picture .panels');
  await see(page, '#cell', `[${ROW}, y] observed 900`);
  await page.keyboard.press('ArrowDown');
  await see(page, '#cell', '[c, y] observed');
  assert.deepEqual(await page.locator('#picture figcaption').allTextContents(), ['Observed', 'Expected', 'Outliers (z)']);
  await seeDrawing(page, '#charts canvas');
  await seeDrawing(page, '.panels canvas');
}
