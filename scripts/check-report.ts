/** Opens reports in headless Chromium, as a partner would. Given a folder, it leaves screenshots there. */
import assert from 'node:assert/strict';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium, type Page } from 'playwright-core';
import { oneshape } from '../harness/cli.js';
import { configText, root, writeProject } from '../harness/scratch.js';

const MARKUP = `</pre></style><img src=//example.invalid/x onerror=alert(1)><script>alert(1)</script>"'&amp;`;
const FILE_NAME = '<img src=x onerror=alert(1)>.ndjson';
const WIDTHS = { wide: 1100, narrow: 360 };

const [screenshots] = process.argv.slice(2);

function findChromium(): string {
  const candidates = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)));
  const found = process.env.CHROMIUM ?? candidates.find((path) => existsSync(path));
  assert.ok(found, 'Install Chromium, or give its path in CHROMIUM.');
  return found;
}

function writeReport(cwd: string, input: string): string {
  const file = join(writeProject(), 'report.html');
  const { status, stderr } = oneshape(['run', input, '--report', file], {
    cwd,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  assert.equal(status, 1, stderr);
  return file;
}

function reportOn(name: string, lines: string): string {
  const record = `c.object({ n: c.int(), ${JSON.stringify(MARKUP)}: c.string().optional(), more: c.map(c.int()).optional() })`;
  const config = configText(`export default defineFeed({ name: 'a', record: ${record} });`);
  return writeReport(writeProject({ 'oneshape.config.ts': config, [name]: lines }), name);
}

const browser = await chromium.launch({
  executablePath: findChromium(),
  args: ['--disable-quic', '--disable-background-networking', '--disable-component-update', '--disable-sync'],
});

/** Checks what holds of every report, in each width and colour scheme, and then whatever else. */
async function check(name: string, file: string, more: (page: Page) => Promise<void>): Promise<void> {
  const page = await browser.newPage({ offline: true });
  const url = pathToFileURL(file).href;
  const surprises: string[] = [];
  page.on('request', (request) => request.url() === url || surprises.push(request.url()));
  page.on('dialog', (dialog) => surprises.push(dialog.message()));
  page.on('console', (message) => surprises.push(message.text()));
  await page.goto(url);

  const backgrounds = new Set<unknown>();
  for (const colorScheme of ['light', 'dark'] as const) {
    await page.emulateMedia({ colorScheme });
    backgrounds.add(await page.evaluate('getComputedStyle(document.body).backgroundColor'));
    for (const [size, width] of Object.entries(WIDTHS)) {
      await page.setViewportSize({ width, height: 800 });
      assert.equal(
        await page.evaluate('document.documentElement.scrollWidth'),
        width,
        `${name} scrolls sideways`,
      );
      if (screenshots)
        await page.screenshot({
          path: join(screenshots, `${name}-${size}-${colorScheme}.png`),
          fullPage: true,
        });
    }
  }
  assert.equal(backgrounds.size, 2, `${name} has no dark mode`);

  for (const cause of await page.locator('details').all()) {
    const wasOpen = await cause.getAttribute('open');
    await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
    assert.notEqual(await cause.getAttribute('open'), wasOpen, `${name} does not work by keyboard`);
  }
  await more(page);
  assert.deepEqual(surprises, []);
  await page.close();
  console.log(
    `The report on ${name} asks for nothing, fits both widths, has a dark mode and works by keyboard.`,
  );
}

try {
  await check('orders', writeReport(root, 'examples/orders/drops'), async (page) => {
    assert.equal(await page.locator('mark').count(), 1);
  });

  const records = [
    { n: '1', [MARKUP]: MARKUP, [`other${MARKUP}`]: 1 },
    { n: MARKUP },
    { n: 1, [MARKUP]: [1, 2] },
    { n: 1, more: { [MARKUP]: MARKUP } },
  ];
  const drop = `${records.map((record) => JSON.stringify(record)).join('\n')}\n{"n": ${MARKUP}\n`;
  await check('markup', reportOn(FILE_NAME, drop), async (page) => {
    assert.equal(await page.locator('img, script, body style').count(), 0);
    const text = (await page.locator('body').textContent())!;
    for (const shown of [FILE_NAME, JSON.stringify(records[1])]) assert.ok(text.includes(shown), shown);
  });

  const million = reportOn('many.ndjson', Array.from({ length: 1e6 }, (_, i) => `{"n":"<${i}>"}\n`).join(''));
  assert.ok(readFileSync(million, 'utf8').includes('1,000,000 times'));
  assert.ok(statSync(million).size < 2e6);
  console.log(`The report on a million rejects takes ${statSync(million).size} bytes.`);
} finally {
  await browser.close();
}
