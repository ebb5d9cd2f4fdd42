import { randomBytes } from 'node:crypto';
import { appendFileSync, cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { createApplication, installTools, packTarball, remove, root, run } from './workspace.js';

let tools;
let tarball;
let application;
let installed;

beforeAll(async () => {
  tools = await installTools();
  tarball = await packTarball();
  application = createApplication('test/package/application');
  await run(application, ['npm', 'install', tarball]);
  installed = join(application, 'node_modules/tesseral');
});

afterAll(() => remove(application));

const read = (file) => readFileSync(join(installed, file), 'utf8');

test('publint finds nothing', async () => {
  const { stdout } = await run(application, [join(tools, 'node_modules/.bin/publint'), '--strict', tarball]);
  expect(stdout).toContain('All good');
});

test('attw finds nothing', async () => {
  const command = [join(tools, 'node_modules/.bin/attw'), tarball, '--profile', 'esm-only'];
  const { stdout } = await run(application, [...command, '--no-definitely-typed']);
  expect(stdout).toContain('"tesseral/worker"');
});

test.each([
  ['a page', { module: 'preserve', lib: ['es2022', 'dom'], types: [] }],
  ['a worker', { module: 'preserve', lib: ['es2022', 'webworker'], types: [] }],
  ['Node', { module: 'nodenext', lib: ['es2022'], types: ['node'], typeRoots: [join(root, 'node_modules/@types')] }],
])('the declarations of every entry compile in a strict application for %s', async (platform, options) => {
  const entries = Object.entries(JSON.parse(read('package.json')).exports)
    .filter(([path, { types }]) => types && (platform === 'Node' || path !== './node'))
    .map(([path], index) => `export * as entry${index} from 'tesseral${path.slice(1)}';\n`);
  writeFileSync(join(application, 'entries.ts'), entries.join(''));
  const strict = {
    strict: true,
    skipLibCheck: false,
    exactOptionalPropertyTypes: true,
    noUncheckedIndexedAccess: true,
  };
  const compilerOptions = { ...strict, ...options, target: 'es2022', noEmit: true };
  const files = ['consumer.ts', 'entries.ts'];
  writeFileSync(join(application, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
  expect((await run(application, [join(root, 'node_modules/.bin/tsc')])).stdout).toBe('');
});

test.each(['simd', 'relaxed'])('the embedded binary %s comes as a file too', async (name) => {
  const { stdout } = await run(application, ['node', '--print', `require.resolve('tesseral/wasm/${name}.wasm')`]);
  const [, embedded] = read(`dist/assets/${name}.wasm.js`).split("'");
  expect(readFileSync(stdout.trim()).equals(Buffer.from(embedded, 'base64'))).toBe(true);
});

test('the licences come with it', () => {
  expect(read('LICENSE')).toMatch(/MIT.*FFTW|FFTW.*MIT/s);
  expect(read('LICENSES/GPL-2.0-or-later.txt')).toContain('GNU GENERAL PUBLIC LICENSE');
});

test.each([
  ['comlink', 'Apache License'],
  ['d3-geo', 'Mike Bostock'],
  ['world-atlas', 'Michael Bostock'],
  ['@resvg/resvg-wasm', 'Mozilla Public License'],
  ['@fontsource/arimo', 'Open Font License'],
  ['@expo-google-fonts/arimo', 'Open Font License'],
])('the bundled package %s has its notice', (name, phrase) => {
  const notices = read('dist/THIRD-PARTY-NOTICES.txt').split(/^={80}\n/m);
  expect(notices.find((notice) => notice.startsWith(`${name} `))).toContain(phrase);
});

test('the license field names the licence of every bundled package', () => {
  const stated = JSON.parse(read('package.json')).license.split(' AND ');
  const headings = [...read('dist/THIRD-PARTY-NOTICES.txt').matchAll(/^={80}\n\S+ \S+ \(+(?!SEE )(.*?)\)+$/gm)];
  expect(headings.length).toBeGreaterThan(20);
  expect(stated).toEqual(expect.arrayContaining(headings.flatMap(([, terms]) => terms.split(' AND '))));
});

test('the size check passes, and fails once the engine reaches a large module', async () => {
  const dist = join(application, 'dist');
  cpSync(join(installed, 'dist'), dist, { recursive: true });
  const check = () => run(root, ['node', 'scripts/check-size.js', dist]);
  expect((await check()).stdout).toMatch(/^Engine download: [\d.]+ kB gzipped/);
  writeFileSync(join(dist, 'web/large.js'), `export default '${randomBytes(450_000).toString('base64')}';`);
  appendFileSync(join(dist, 'web/index.js'), "export const large = () => import('./large.js');");
  await expect(check()).rejects.toThrow('over its budget');
});
