// Starts the machine's Chromium and Firefox, and opens pages that fail on any error, dialog or stray request.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { chromium, firefox } from 'playwright-core';

/** @typedef {import('playwright-core').Page} Page */

/** The browser itself logs a request that fails while the service restarts, and the style that a screenshot tries to add. */
const EXPECTED_ERROR = process.env.SCREENSHOTS ? /^Failed to load|style-src-elem/ : /^Failed to load/;

/** @param {string} name */
function program(name) {
  return execFileSync('sh', ['-c', `command -v ${name}`], { encoding: 'utf8' }).trim();
}

/** @param {Page} page */
export function nameOf(page) {
  return page.context().browser()?.browserType().name();
}

/** Both browsers run in a zone that is never UTC, so that local times can be told from the others. */
export function launch() {
  const env = { ...process.env, TZ: 'Asia/Tokyo' };
  return Promise.all([
    chromium.launch({
      env,
      executablePath: process.env.CHROMIUM ?? program('chromium'),
      args: ['--disable-gpu', '--disable-quic', '--no-first-run', '--disable-background-networking', '--disable-component-update', '--disable-sync'],
    }),
    // This channel drives an ordinary Firefox, through WebDriver BiDi.
    firefox.launch({ env, channel: 'moz-firefox', executablePath: process.env.FIREFOX ?? program('firefox-esr') }),
  ]);
}

/**
 * Opens a page in each browser.
 * @param {import('playwright-core').Browser[]} browsers
 * @param {string} url the page, under which all its requests must lie
 * @param {(each: (step: (page: Page) => Promise<void>) => Promise<void>) => Promise<void>} use is given a way to take a step in all of them
 */
export async function visit(browsers, url, use) {
  const pages = await Promise.all(browsers.map(browser => browser.newPage({ viewport: { width: 1360, height: 900 } })));
  /** @type {string[]} */
  const troubles = [];
  for (const page of pages) {
    page.on('console', message => message.type() === 'error' && troubles.push(message.text()));
    page.on('console', message => message.type() === 'warning' && /^(TypeError|ReferenceError|RangeError)(?!.*fetch)/s.test(message.text()) && troubles.push(message.text()));
    page.on('pageerror', error => troubles.push(String(error)));
    page.on('dialog', dialog => { troubles.push(`dialog: ${dialog.message()}`); dialog.dismiss(); });
    page.on('request', request => [url, 'data:'].some(start => request.url().startsWith(start)) || troubles.push(`request: ${request.url()}`));
  }
  try {
    await Promise.all(pages.map(page => page.goto(url)));
    await use(async step => {
      await Promise.all(pages.map(page => step(page).catch(cause => { throw new Error(`It failed in ${nameOf(page)}.`, { cause }); })));
    });
  } finally {
    await Promise.all(pages.map(page => page.close()));
    assert.deepEqual(troubles.filter(trouble => !EXPECTED_ERROR.test(trouble)), []);
  }
}

/** Waits until an element is visible and has this text. @param {Page} page @param {string} selector @param {string | RegExp} hasText */
export function see(page, selector, hasText) {
  return page.locator(selector, { hasText }).first().waitFor({ timeout: 60_000 });
}

/** Fails unless a canvas has been drawn on. @param {Page} page @param {string} selector */
export async function seeDrawing(page, selector) {
  await page.waitForFunction(own => {
    const canvas = /** @type {HTMLCanvasElement | null} */ (document.querySelector(own));
    return canvas?.width && new Set(new Uint32Array(canvas.getContext('2d')?.getImageData(0, 0, canvas.width, canvas.height).data.buffer ?? new ArrayBuffer(0))).size > 20;
  }, selector);
}

/** Double-clicks near an element's corner. An ordinary Firefox takes Playwright's two clicks for single ones, so it is sent the events. @param {Page} page @param {string} selector */
export async function doubleClick(page, selector) {
  const target = page.locator(selector).first();
  if (nameOf(page) === 'chromium') return target.dblclick({ position: { x: 5, y: 5 } });
  for (const [type, detail] of /** @type {const} */ ([['click', 1], ['click', 2], ['dblclick', 2]])) await target.dispatchEvent(type, { detail });
}

/** Narrows the window to a phone's, and waits until nothing sticks out. @param {Page} page */
export async function onPhone(page) {
  await page.setViewportSize({ width: 380, height: 700 });
  await page.waitForFunction(() => document.documentElement.scrollWidth <= innerWidth);
}

/** Saves a picture of the page in the folder that SCREENSHOTS names, if it names one. @param {Page} page @param {string} name */
export async function shoot(page, name) {
  if (!process.env.SCREENSHOTS) return;
  await page.waitForTimeout(400);
  await page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}-${nameOf(page)}.png`, fullPage: true, caret: 'initial' });
}
