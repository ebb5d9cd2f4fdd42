import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, onTestFinished, test } from 'vitest';
import { expectCommand, expectGeoidProgram } from './programs.js';
import { commitWorkTree, createApplication, installTools, remove, run, scratchFolder } from './workspace.js';

let repository;

beforeAll(async () => {
  repository = scratchFolder();
  await commitWorkTree(repository);
});

afterAll(() => remove(repository));

test.each([10, 11])('npm %i installs from git with no compiler, make or Python on the PATH', async (major) => {
  const application = createApplication('test/package/application');
  onTestFinished(() => remove(application));
  const PATH = join(application, 'bin');
  mkdirSync(PATH);
  // Git's own shell scripts need the last three.
  for (const program of ['node', 'git', 'sh', 'basename', 'sed', 'uname']) {
    const candidates = process.env.PATH.split(delimiter).map((folder) => join(folder, program));
    symlinkSync(candidates.find(existsSync), join(PATH, program));
  }
  symlinkSync(join(await installTools(), `node_modules/npm-${major}/bin/npm-cli.js`), join(PATH, 'npm'));

  await run(application, ['npm', 'install', `git+${pathToFileURL(repository)}`], { PATH });
  await expectGeoidProgram(application, ['node', 'geoid.js'], { PATH });
  await expectCommand(application, { PATH });
});
