// The explorer, used as a person would use it. Its values are compared with closed forms and published ones.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { fromArrayBuffer } from 'geotiff';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { CLI, GM, pointMass } from '../cli/command.js';
import { launchChromium } from './chromium.js';
import { serve } from './server.js';

const DESKTOP = { width: 820, height: 640 };
const MARKUP = '<img src=x onerror=alert(1)>';

let browser;
let command;
let address;

beforeAll(async () => {
  command = spawn(process.execPath, [CLI, 'explore', '--port', '0']);
  address = String((await once(command.stdout, 'data'))[0]).trim();
  browser = await launchChromium();
});

afterAll(async () => {
  command?.kill();
  await browser?.close();
});

const settled = (page) => page.locator('main[aria-busy="false"]').waitFor();
const textOf = (page, id) => page.locator(`#${id}`).textContent();
const linkOf = (page) => Object.fromEntries(new URLSearchParams(new URL(page.url()).hash.slice(1)));

/** Every visit must pass without an error in the console, a dialog, or a request to another origin. */
async function visit(link, { site = address, ...options } = {}) {
  const page = await browser.newPage({ viewport: DESKTOP, reducedMotion: 'reduce', ...options });
  page.setDefaultTimeout(120_000);
  const problems = [];
  page.on('pageerror', (error) => problems.push(String(error)));
  page.on('dialog', (dialog) => problems.push(dialog.message()));
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  page
    .context()
    .on(
      'request',
      (request) =>
        request.url().includes(new URL(site).origin) ||
        request.url().startsWith('data:') ||
        problems.push(request.url()),
    );
  onTestFinished(async () => {
    await page.close();
    expect(problems).toEqual([]);
  });
  await page.goto(`${site}#${link}`);
  await settled(page);
  return page;
}

async function type(page, label, text) {
  await page.getByLabel(label, { exact: true }).fill(text);
  await page.keyboard.press('Enter');
  await settled(page);
}

async function choose(page, name, value) {
  await page.locator(`select[name="${name}"]`).selectOption(value);
  await settled(page);
}

async function drop(page, name, text) {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await page.dispatchEvent('main', 'drop', { dataTransfer });
  await settled(page);
}

async function readout(page) {
  await page.locator('#value:not(:empty)').waitFor();
  return Number.parseFloat((await textOf(page, 'value')).replace('−', '-'));
}

async function download(page, button) {
  const [file] = await Promise.all([page.waitForEvent('download'), page.getByRole('button', { name: button }).click()]);
  return { name: file.suggestedFilename(), bytes: new Uint8Array(readFileSync(await file.path())) };
}

/** The colour a little off the middle of the map. */
async function colorOnMap(page) {
  const { x, y, width, height } = await page.locator('#map').boundingBox();
  const clip = { x: x + width / 2 + 12, y: y + height / 2 + 12, width: 1, height: 1 };
  return [...decode(await page.screenshot({ clip })).data.subarray(0, 3)];
}

test('shows the geoid, reads it under the cursor and by keyboard, and saves it', async () => {
  // NGA's test point for EGM96: -31.629 m at 38.628155°N 269.779155°E.
  const page = await visit('at=6/38.628155/-90.220845');
  expect(await textOf(page, 'legend-title')).toBe('Geoid height (m)');
  expect(await readout(page)).toBeCloseTo(-31.629, 2);
  const [red, , blue] = await colorOnMap(page);
  expect(blue - red).toBeGreaterThan(30);

  const { x, y, width, height } = await page.locator('#map').boundingBox();
  await page.mouse.move(x + width / 2 + 91, y + height / 2);
  // At zoom 6 the world is 32768 pixels wide.
  await expect.poll(() => textOf(page, 'place'), { timeout: 60_000 }).toBe('38.6282°N 89.2211°W');

  await page.keyboard.press('Tab');
  await page.keyboard.press('ArrowLeft');
  await expect.poll(() => textOf(page, 'place'), { timeout: 60_000 }).toBe('38.6282°N 91.3195°W');
  expect(await page.locator('#crosshair').isVisible()).toBe(true);
  expect(linkOf(page).at).toBe('6/38.6282/-91.3195');

  const { name, bytes } = await download(page, 'Save GeoTIFF');
  expect(name).toBe('EGM96-geoid.tif');
  const image = await (await fromArrayBuffer(bytes.buffer)).getImage();
  const [[west, north], [step]] = [image.getOrigin(), image.getResolution()];
  const [column, row] = [(-90.220845 - west) / step, (north - 38.628155) / step].map(Math.round);
  expect((await image.readRasters())[0][row * image.getWidth() + column]).toBeCloseTo(-31.629, 1);
});

test('a link brings back the quantity, band, height, colours and view', async () => {
  // Without a graphics card, each pixel of the globe takes its time.
  const small = { viewport: { width: 700, height: 360 } };
  const page = await visit('lmax=30&at=3/20/80', small);
  await choose(page, 'quantity', 'gravity-anomaly');
  await type(page, 'From degree', '10');
  await type(page, 'Height (m)', '250000');
  await choose(page, 'colorMap', 'grays');
  await page.getByRole('button', { name: 'Fit the colours' }).click();
  await settled(page);
  await choose(page, 'view', 'globe');
  expect(await textOf(page, 'legend-source')).toBe('EGM96 · degrees 10–30 · at 250000 m');
  expect(linkOf(page)).toMatchObject({
    quantity: 'gravity-anomaly',
    view: 'globe',
    low: expect.stringMatching(/^-\d/),
  });
  const color = await colorOnMap(page);
  expect(new Set(color).size).toBe(1);

  const other = await visit(new URL(page.url()).hash.slice(1), small);
  expect(linkOf(other)).toEqual(linkOf(page));
  expect(await colorOnMap(other)).toEqual(color);
});

test('a magnetic model follows the date, and has a spectrum and a figure', async () => {
  // NOAA's test values for WMM2025 at 80°N 0°E: the declination is 1.28° in 2025.0 and 2.59° in 2027.5.
  const page = await visit('model=wmm2025&quantity=declination&date=2025&at=3/80/0');
  expect(await readout(page)).toBeCloseTo(1.28, 2);
  await type(page, 'Date', '2027.5');
  expect(await readout(page)).toBeCloseTo(2.59, 2);
  await type(page, 'Date', '1990-01-01');
  expect(await textOf(page, 'error')).toMatch(/2025.*2030/);
  expect(linkOf(page).date).toBe('2027.5');

  // And the downward component is 54791.5 nT in 2025.0.
  await type(page, 'Date', '2025-01-01');
  await choose(page, 'quantity', 'magnetic-vector');
  await choose(page, 'component', 'down');
  expect(await textOf(page, 'error')).toBe('');
  expect(Math.abs((await readout(page)) - 54791.5)).toBeLessThan(0.6);

  await page.getByRole('button', { name: 'Spectrum' }).click();
  await page.getByRole('dialog').waitFor();
  const [file] = await Promise.all([page.waitForEvent('download'), page.getByRole('link', { name: 'as SVG' }).click()]);
  expect(readFileSync(await file.path(), 'utf8')).toContain('Spectrum of WMM');
  await page.keyboard.press('Escape');
  expect(decode((await download(page, 'Save figure')).bytes).width).toBe(1920);
});

test('a dropped file is shown with its names as text, and a bad one changes nothing', async () => {
  const name = `${MARKUP}.gfc`;
  const page = await visit(
    `${new URLSearchParams({ model: `file:${name}`, quantity: 'gravitation', height: 1e6 })}&at=1/0/0`,
  );
  expect(await textOf(page, 'error')).toContain(`made from the file ${name}`);
  await drop(page, name, pointMass({ name: '<b>bold</b>' }));
  expect(await textOf(page, 'error')).toBe('');
  expect(await readout(page)).toBeCloseTo((1e5 * GM) / 7378137 ** 2, 1);
  expect(await textOf(page, 'legend-source')).toContain('<b>bold</b>');

  const buffer = Buffer.from(pointMass().replace('gfc 1 0 0.0', `gfc 1 0 ${MARKUP}`));
  await page.locator('#file').setInputFiles({ name: `${MARKUP}.txt`, mimeType: 'text/plain', buffer });
  await settled(page);
  expect(await textOf(page, 'error')).toMatch(/^<img.*\.txt: .*line 10/i);
  expect(await page.locator('select[name="model"] :checked').textContent()).toBe(name);
  expect(await page.locator('b, img[src="x"]').count()).toBe(0);

  await type(page, 'To degree', '7');
  expect(await textOf(page, 'error')).toMatch(/^To degree: .*1/);
});

test('the static site works in a folder of any host, without headers, on a phone', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'tesseral-site-'));
  execFileSync(process.execPath, [CLI, 'explore', '--out', join(folder, 'maps')], { stdio: 'pipe' });
  const server = await serve(folder);
  onTestFinished(() => {
    server.close();
    rmSync(folder, { recursive: true });
  });
  const phone = { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true };
  const page = await visit('quantity=none&at=far', { site: `${server.origin}/maps/index.html`, ...phone });
  expect(await textOf(page, 'error')).toContain('The link asks for quantity “none”');
  expect(await textOf(page, 'legend-title')).toBe('Geoid height (m)');
  const before = await readout(page);
  await page.touchscreen.tap(259, 250);
  await expect.poll(() => readout(page), { timeout: 60_000 }).not.toBe(before);
  // The world is as high as the map, 397 pixels, and the tap is 79 to the right of its middle.
  expect(await textOf(page, 'place')).toMatch(/ 71\.\d+°E$/);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  expect(server.missing).toEqual([]);
});
