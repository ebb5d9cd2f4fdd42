import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { cacheFolder, publish } from '../datasets/publisher.js';
import { workspace } from './command.js';

afterEach(() => vi.unstubAllEnvs());

async function setUp() {
  const cache = cacheFolder();
  const mirror = await publish((_, response) => response.writeHead(404).end());
  vi.stubEnv('TESSERAL_CACHE', cache);
  vi.stubEnv('TESSERAL_MIRROR', mirror.origin);
  mkdirSync(join(cache, 'models'));
  writeFileSync(join(cache, 'models', 'gmm3_120_sha.tab'), 'cut');
  return { run: workspace().run, mirror };
}

test('models lists, tells of one, and removes', async () => {
  const { run } = await setUp();
  expect((await run('models --cached --kind gravity')).stdout.split('\n')).toEqual([
    'name         body   kind     lmax  state',
    'egm96        earth  gravity  360   embedded',
    'egm2008-360  earth  gravity  360   embedded',
    'mars-gmm3    mars   gravity  120   cached',
    '',
  ]);
  expect((await run('models mars-gmm3')).stdout).toMatch(/cite +Genova.*gmm3_120_sha.tab.*sha256 +[\da-f]{64}/s);
  expect((await run('models remove mars-gmm3')).stderr).toBe('mars-gmm3: 3 bytes freed\n');
  expect(JSON.parse((await run('models --cached --body Mars --json')).stdout)).toEqual([]);
});

test('a failed download is bad input, and an unknown body bad usage', async () => {
  const { run, mirror } = await setUp();
  expect(await run('models download mars-gmm3')).toMatchObject({ code: 1, stderr: expect.stringContaining('404') });
  expect(mirror.requests).toEqual(['/gmm3_120_sha.tab']);
  expect(await run('models --body pluto')).toMatchObject({ code: 2, stderr: expect.stringContaining('mercury') });
});
