// The recipes of CONTRIBUTING.md, followed in a copy of the work tree.
import { existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { copyWorkTree, remove, run, scratchFolder } from '../../package/workspace.js';
import { createApplication } from '../application.js';
import { examplesOf, root } from '../pages.js';
import { runExample } from '../run.js';

let copy;
let application;

/** Each hunk follows `+++ path`. One without lines to keep or remove goes to the end of its file, which may be new. */
function applyDiff(diff) {
  for (const hunk of diff.split(/^\+\+\+ /m).slice(1)) {
    const [name, ...lines] = hunk.trimEnd().split('\n');
    const path = join(copy, name);
    const without = (sign) => lines.flatMap((line) => (line.startsWith(sign) ? [] : [`${line.slice(1)}\n`])).join('');
    const [before, after] = [without('+'), without('-')];
    const text = existsSync(path) ? readFileSync(path, 'utf8') : '';
    if (before) expect(text.split(before), `the place for the change of ${name}`).toHaveLength(2);
    writeFileSync(path, before ? text.replace(before, () => after) : text + after);
  }
}

beforeAll(async () => {
  copy = scratchFolder();
  await copyWorkTree(copy);
  symlinkSync(join(root, 'node_modules'), join(copy, 'node_modules'));
  for (const [, { code }] of examplesOf('diff')) applyDiff(code);
  await Promise.all([run(copy, ['node_modules/.bin/tsc']), run(copy, ['npm', 'run', 'build'])]);
  application = await createApplication(copy);
});

afterAll(() => {
  application?.close();
  remove(copy);
});

test.each(examplesOf('recipe'))('%s runs after the changes', (_, block) => runExample(block, application));
