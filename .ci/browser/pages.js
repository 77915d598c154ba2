// Drives the reports and a forecast as a user would. Its argument is a scratch folder.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { launch, nameOf, onPhone, see, seeDrawing, shoot, visit } from './browsers.js';
import { explore } from './explore.js';
import { ROW, STREAM, spiked } from './samples.js';

/** @typedef {import('playwright-core').Page} Page */

const [work] = process.argv.slice(2);

/** @param {Page} page */
async function checkReport(page) {
  await explore(page);
  await see(page, '#incidents tr.chosen', 'labelled');
  await shoot(page, 'report');
  // Playwright cannot change the colour scheme of an ordinary Firefox.
  if (nameOf(page) === 'chromium') {
    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    const light = await background();
    await page.emulateMedia({ colorScheme: 'dark' });
    assert.notEqual(await background(), light);
    await shoot(page, 'report-dark');
  }
  await onPhone(page);
}

/** @param {Page} page */
async function checkDrill(page) {
  await see(page, '#drill-rows tr', `${ROW}, y`);
  await see(page, '#drill-rows td', '−5%, at once');
}

/** @param {Page} page */
async function checkForecast(page) {
  await see(page, '#name', STREAM);
  await see(page, '#lines', 'is expected to cross upper-limit');
  await page.locator('#filter').fill('img');
  await page.locator('#streams button').nth(1).click();
  await see(page, '#history-heading', `Cell ${ROW}, y`);
  await see(page, '#history-reading', /forecast [\d.]+, from [\d.]+ to [\d.]+/);
  await seeDrawing(page, '#history-chart canvas');
  await shoot(page, 'forecast');
  await onPhone(page);
}

writeFileSync(`${work}/slabs.jsonl`, spiked(0, 140));
writeFileSync(`${work}/labels.csv`, 'seq\n100\n');
execFileSync('./slabwatch', ['backtest', `${work}/slabs.jsonl`, '--stream', STREAM, '--labels', `${work}/labels.csv`, '--out', `${work}/results`], { stdio: 'inherit' });
writeFileSync(`${work}/longer.jsonl`, spiked(140, 500));
for (const command of [['backtest', '--drill'], ['forecast', '--horizon', '30', '--set', 'upper-limit=90']]) {
  execFileSync('./slabwatch', [...command, `${work}/longer.jsonl`, '--stream', STREAM, '--out', `${work}/longer`], { stdio: 'inherit' });
}

const browsers = await launch();
try {
  await visit(browsers, pathToFileURL(`${work}/results/report.html`).href, each => each(checkReport));
  await visit(browsers, pathToFileURL(`${work}/longer/report.html`).href, each => each(checkDrill));
  await visit(browsers, pathToFileURL(`${work}/longer/forecast.html`).href, each => each(checkForecast));
  console.log('The reports and the forecast work.');
} finally {
  await Promise.all(browsers.map(browser => browser.close()));
}
