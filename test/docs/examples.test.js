// The examples that need only Node, against the built package. The folder extended/ runs the others.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { createApplication } from './application.js';
import { BLOCKS, blocksIn, examplesOf, isScript, PAGES, root, suiteOf, textOf, withoutBlocks } from './pages.js';
import { uncheckedResults } from './results.js';
import { createHost, runExample } from './run.js';

let application;
let host;

beforeAll(async () => {
  application = await createApplication();
  host = createHost(application.environment);
});

afterAll(() => {
  host?.close();
  application?.close();
});

test.each(examplesOf('quick'))('%s runs', (_, block) => runExample(block, application, host));

test.each(examplesOf('ci'))('CI runs the commands of %s', (_, { code }) => {
  const commands = (text) => text.split('\n').map((line) => line.replace(/#.*/, '').trim());
  expect(commands(readFileSync(join(root, '.ci/run'), 'utf8'))).toEqual(expect.arrayContaining(commands(code)));
});

test('no block goes without a test', () => {
  expect(BLOCKS.filter((block) => !suiteOf(block)).map(({ title }) => title)).toEqual([]);
  expect(PAGES.filter((page) => /```|\n\n {4}\S/.test(withoutBlocks(textOf(page))))).toEqual([]);
});

test('no comment states a result that is not compared', () => {
  expect(BLOCKS.filter(isScript).flatMap(({ code }) => uncheckedResults(code))).toEqual([]);
});

describe('the runner', () => {
  const blockOf = (info, code) => blocksIn(`\`\`\`${info}\n${code}\n\`\`\`\n`, 'made-up.md')[0];

  test('does not wait for a job in the background', { timeout: 30_000 }, async () => {
    await expect(runExample(blockOf('sh', 'sleep 600 & # a worker\ntrue'), application)).resolves.toBe('');
  });

  test.each([
    ['python', 'print(1)'],
    ['', 'tesseral grid'],
    ['ts skip', 'run();'],
    ['json file=unused.json', '{}'],
  ])('has no suite for the block "%s"', (info, code) => {
    const block = blockOf(info, code);
    expect(suiteOf(block, [block])).toBeUndefined();
  });

  test.each([
    ['ts', 'console.log(45.436); // 45.43 (m)', /was 45.436/],
    ['ts', 'console.log({ up: [1, 2] }); // { up: [1] }', /was up 1 2/],
    ['ts', 'console.log(180.4); // 180', /was 180.4/],
    ['ts', 'if (false) console.log(1); // 1', /never printed/],
    ['js', 'missing();', /missing is not defined/],
    ['sh', 'false\ntrue', /to be \+0/],
    ['sh', 'echo https://host.invalid/model.gfc', /may name example.org/],
    ['console', '$ echo a,1.26\na,1.2', /printed/],
    ['console', '$ echo a; echo b\na', /printed/],
  ])('fails for %s: %s', async (info, code, message) => {
    const error = await runExample(blockOf(info, code), application, host).catch((reason) => reason);
    expect(`${error?.message} ${error?.actual}`).toMatch(message);
  });
});
