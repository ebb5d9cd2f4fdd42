// The commands that install the package, in a new project beside a checkout in which `npm pack` has run.
import { copyFileSync, mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, test } from 'vitest';
import { expectCommand } from '../../package/programs.js';
import { commitWorkTree, createApplication, packTarball, remove, run, scratchFolder } from '../../package/workspace.js';
import { examplesOf } from '../pages.js';

const REPOSITORY = 'https://example.org/tesseral.git';
const LINES = examplesOf('install').flatMap(([, { code }]) => code.trim().split('\n'));

let parent;
let checkout;

beforeAll(async () => {
  parent = scratchFolder();
  checkout = join(parent, 'tesseral');
  mkdirSync(checkout);
  await commitWorkTree(checkout);
  const tarball = await packTarball();
  copyFileSync(tarball, join(checkout, basename(tarball)));
});

afterAll(() => remove(parent));

test.each(LINES)('%s', async (line) => {
  const application = createApplication('test/package/application', parent);
  await run(application, ['sh', '-ec', line.replace(REPOSITORY, pathToFileURL(checkout))]);
  await expectCommand(application);
});
