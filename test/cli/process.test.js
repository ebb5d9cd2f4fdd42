import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { CLI, workspace } from './command.js';

test('is a script that knows its version', async () => {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect(readFileSync(CLI, 'utf8')).toMatch(/^#!\/usr\/bin\/env node\n/);
  expect(await workspace().run('--version')).toMatchObject({ code: 0, stdout: `${version}\n` });
});

test.each([
  ['grid --help', 0, 'stdout', /gravity \(mGal\)/],
  ['', 2, 'stderr', /Usage: tesseral/],
  ['gird', 2, 'stderr', /Did you mean grid/],
  ['info', 2, 'stderr', /missing required argument/],
])('tesseral %s exits with %i', async (line, code, stream, text) => {
  expect(await workspace().run(line)).toMatchObject({ code, [stream]: expect.stringMatching(text) });
});

test('a terminal gets a progress bar, which is erased', async () => {
  const { stderr } = await workspace().run('grid --step 10 --out g.tif', { terminal: true });
  expect(stderr).toMatch(/100% \[#+\] geoid/);
  expect(stderr).toContain('\r\x1b[Kgeoid in m');
});

test.each(['SIGINT', 'SIGTERM'])('%s while writing leaves the old file and no other', async (signal) => {
  const { start, list, read } = workspace({ 'out.csv': 'old' });
  const { child, finished } = start('points --lmax 2 --out out.csv');
  child.stdin.write(`lat,lon\n${'10,20\n'.repeat(40000)}`);
  await vi.waitFor(() => expect(list()).toHaveLength(2), 60_000);
  child.kill(signal);
  expect(await finished).toMatchObject({ signal, stderr: '' });
  expect([list(), read('out.csv')]).toEqual([['out.csv'], 'old']);
});

test.each([0, 2])('Ctrl-C stops a computation with %i workers midway', async (workers) => {
  const { start, list } = workspace();
  const { child, finished } = start(`grid --quantity gravity --step 3m --workers ${workers} --out g.tif`, {
    terminal: true,
  });
  await once(child.stderr, 'data');
  child.kill('SIGINT');
  const { signal, stderr } = await finished;
  expect([signal, list()]).toEqual(['SIGINT', []]);
  expect(stderr).not.toContain('100%');
});
