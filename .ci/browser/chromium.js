// Starts the machine's Chromium, and opens pages that fail on any error, dialog or stray request.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { chromium } from 'playwright-core';

export function launch() {
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim(),
    args: ['--disable-gpu', '--disable-quic', '--no-first-run', '--disable-background-networking', '--disable-component-update', '--disable-sync'],
  });
}

/**
 * @param {import('playwright-core').Browser} browser
 * @param {string} url the page, under which all its requests must lie
 * @param {(page: import('playwright-core').Page) => Promise<void>} use
 */
export async function visit(browser, url, use) {
  const page = await browser.newPage({ viewport: { width: 1360, height: 900 } });
  /** @type {string[]} */
  const troubles = [];
  page.on('console', message => message.type() === 'error' && troubles.push(message.text()));
  page.on('pageerror', error => troubles.push(String(error)));
  page.on('dialog', dialog => { troubles.push(`dialog: ${dialog.message()}`); dialog.dismiss(); });
  page.on('request', request => [url, 'data:'].some(start => request.url().startsWith(start)) || troubles.push(`request: ${request.url()}`));
  try {
    await page.goto(url);
    await use(page);
  } finally {
    await page.close();
    assert.deepEqual(troubles, []);
  }
}
