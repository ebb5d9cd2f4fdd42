import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { job } from '../cli/batch-files.js';
import { cells, workspace } from '../cli/command.js';
import { gracePath } from './grace-files.js';

test("a job over GRACE's months shows the Amazon's flood in April, and its low water in October", async () => {
  const months = readdirSync(gracePath('csr-rl06')).filter((name) => name.startsWith('GSM-2_2005'));
  const models = [`${gracePath('csr-rl06')}/GSM-2_2005*`];
  const minus = gracePath(`csr-rl06/${months[0]}`);
  const members = { models, minus, lmin: 3, lmax: 20, quantity: 'water-height', region: '-60/-60/-3/-3' };
  const { run, read } = workspace({ 'job.json': job({ ...members, out: '{model}.csv' }) });
  expect((await run('batch job.json')).stderr).toContain('12 tasks: 12 done');
  const heights = months.map((name) => Number(cells(read(name.replace(/\.gz$/, '.csv')))[1][2]));
  expect(heights[0]).toBe(0);
  // The central basin's storage swings by about half a metre of water.
  expect(heights[3] - heights[9]).toBeGreaterThan(0.3);
  expect(heights[3] - heights[9]).toBeLessThan(1.2);
});
