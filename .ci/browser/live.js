// Drives the live page with 50 streams. Arguments: the service's address and its broker.
// Halfway it prints "restart", and waits for a line, by which time the service must be back without its local state.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { launch, onPhone, see, seeDrawing, shoot, visit } from './browsers.js';
import { explore } from './explore.js';
import { SERVICES, STREAM, frames, shop, spiked } from './samples.js';

/** @typedef {import('playwright-core').Page} Page */

const [http, broker] = process.argv.slice(2);

/** @param {string} stream @param {string} input */
function send(stream, input) {
  execFileSync('kcat', ['-b', broker, '-P', '-t', 'slabs', '-k', stream], { input });
}

/** One service's requests fall at slab 240, and another's latency rises 20 slabs later. @type {Parameters<typeof shop>[2]} */
const twoFaults = (seq, service, measure) =>
  (seq >= 240 && service === 'checkout' && measure === 0 ? 0.1 : seq >= 260 && service === SERVICES[3] && measure === 1 ? 1.5 : 1);

function sendEstate() {
  const [at, until] = [150, 180].map(seq => new Date(JSON.parse(shop(seq, seq + 1, () => 1)).time).toISOString());
  execFileSync('./slabwatch', ['quiet', 'moved', '--at', at, '--until', until, '--comment', 'planned', '--bootstrap-server', broker], { stdio: 'ignore' });
  for (let n = 0; n < 46; n++) send(`shop-${n}`, shop(0, 60, () => 1));
  send('woken', shop(0, 270, twoFaults));
  send('moved', shop(0, 330, (seq, service, measure) => (seq >= 200 && service === 'cart' && measure === 2 ? 2 : 1)));
  send('camera', frames(60));
}

/** @param {Page} page @param {string} fragment */
function go(page, fragment) {
  return page.evaluate(own => { location.hash = own; }, fragment);
}

/** @param {Page} page */
async function checkHome(page) {
  await go(page, '');
  await see(page, '#home-text', '50 streams');
  await see(page, '#wrong li:first-child', /woken open.*checkout requests fell 90%, from 1\d\d to 1[\d.]+ per second/);
  await see(page, '#streams li:first-child', /woken▲ open incident · .* ago/);
  // The last slab of this one was normal, but its incident is not over.
  await see(page, '#streams li:nth-child(2)', `${STREAM}▲ open incident`);
  await see(page, '#ended', /moved not recovered.*cart memory rose .* and stays at \d+ million bytes/);
}

/** @param {Page} page */
async function checkAddresses(page) {
  await shoot(page, 'home');
  await page.locator('#wrong a').first().click();
  await see(page, '#suspects li:nth-child(2)', `${SERVICES[3]} latency rose`);
  await seeDrawing(page, '#suspects li:nth-child(2) canvas');
  await shoot(page, 'incident');
  await page.locator('#suspects li:nth-child(2) a').click();
  await page.reload();
  await see(page, '#suspects [aria-current=true]', 'latency rose');
  await page.evaluate(() => history.go(-2));
  await see(page, '#home-title', '2 open incidents');
  await page.locator('#filter').fill('MOV');
  await page.waitForFunction(() => document.querySelectorAll('#streams li').length === 1);
  await page.locator('#streams a').click();
  await see(page, '#ending-note', 'has not recovered');
  await shoot(page, 'adapted');
  await page.locator('#filter').fill('');
  for (const [fragment, text] of [['stream=nope', 'no stream “nope”'], ['stream=woken&incident=7', 'no incident “7”'], ['stream=woken&incident=240&cell=x', 'Cell “x” is not']]) {
    await go(page, fragment);
    await see(page, '#unknown', text);
  }
  await go(page, 'stream=camera');
  await see(page, '#newest-facts', '#59');
  assert.equal(await page.locator('#newest img').count(), 3);
  await shoot(page, 'video');
  await go(page, 'stream=woken');
}

/** @param {Page} page */
async function checkCommands(page) {
  await go(page, 'stream=moved');
  await see(page, '#headline', 'cart memory rose');
  await page.locator('#steer-token').fill('wrong');
  await page.locator('#steer-real').click();
  await see(page, '#steer-result', 'the token is wrong');
  await page.locator('#steer-token').fill('open-sesame');
  await page.locator('#steer-cells').fill('cart,*');
  await page.locator('#steer-comment').fill('<b>a release</b>');
  await page.locator('#steer-quiet').click();
  await see(page, '#command-rows', /Quiet \(cart,\*\) until .*the page<b>a release<\/b>/);
  await see(page, '#status', 'quiet');
  await page.locator('#steer-expected').click();
  await see(page, '#command-rows', 'Marked incident #200 as expected');
  await page.locator('#steer-relearn').click();
  await see(page, '#command-rows', 'Relearn (cart,*)');
  await shoot(page, 'commands');
  await go(page, 'stream=woken');
}

/** @param {Page} page */
async function checkAfterRestart(page) {
  await see(page, '#state', 'Live');
  await see(page, '#no-scores', 'only by the instance');
  await see(page, '#headline', 'checkout requests fell 90%');
  await seeDrawing(page, '#suspects li:nth-child(2) canvas');
  assert.ok(await page.locator('#steer').isHidden(), 'the buttons are shown without a token file');
  await shoot(page, 'restarted');
}

/** @param {Page} page */
async function checkPhone(page) {
  await go(page, 'stream=woken');
  await onPhone(page);
  await page.waitForFunction(() => {
    const box = document.getElementById('headline')?.getBoundingClientRect();
    return box && box.height > 0 && box.top >= 0 && box.bottom < innerHeight && box.right <= innerWidth;
  });
  await shoot(page, 'phone');
}

const browsers = await launch();
try {
  await visit(browsers, `${http}/`, async each => {
    await each(page => see(page, '#home-title', 'Waiting for slabs'));
    send(STREAM, spiked(0, 10));
    await each(page => see(page, '#warming', 'warming up'));
    send(STREAM, spiked(10, 140));
    await each(page => see(page, '#totals', 'Slabs140'));
    await each(explore);

    send(STREAM, spiked(140, 150));
    sendEstate();
    await each(async page => {
      await see(page, '#totals', 'Slabs150');
      await see(page, '#alert-heading', '#100');
      await see(page, '#cell', '[c, y] observed');
      assert.equal(await page.locator('#zoom-reset').getAttribute('aria-disabled'), 'false', 'new slabs undid the zoom');
    });
    await each(checkHome);
    await each(checkAddresses);
    await each(checkCommands);

    console.log('restart');
    await each(page => see(page, '#state', 'No answer'));
    await once(process.stdin, 'data');
    await each(checkAfterRestart);
    await each(checkHome);
    send('woken', shop(270, 280, twoFaults));
    await each(checkPhone);
    await each(page => see(page, '#incident-facts', 'Alerts40'));
  });
} finally {
  await Promise.all(browsers.map(browser => browser.close()));
  process.stdin.destroy();
}
