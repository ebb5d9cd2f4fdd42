import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { run } from '../../package/workspace.js';
import { createApplication } from '../application.js';
import { BLOCKS, root, suiteOf } from '../pages.js';

test('the examples in TypeScript compile against the built declarations', async () => {
  const { folder, close } = await createApplication();
  onTestFinished(close);
  const blocks = BLOCKS.filter((block) => block.language === 'ts' && !['recipe', 'generated'].includes(suiteOf(block)));
  const files = blocks.map(({ title, code }) => {
    const name = `${title.replace(/\W/g, '-')}.ts`;
    writeFileSync(join(folder, name), code);
    return name;
  });
  const compilerOptions = {
    strict: true,
    target: 'es2022',
    module: 'preserve',
    moduleDetection: 'force',
    types: ['node', 'vite/client'],
  };
  const configuration = { compilerOptions: { ...compilerOptions, skipLibCheck: true, noEmit: true }, files };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(configuration));
  expect(files.length).toBeGreaterThan(30);
  expect((await run(folder, [join(root, 'node_modules/.bin/tsc')])).stdout).toBe('');
});
