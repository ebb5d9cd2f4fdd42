// Builds dist/. The declarations need nothing of the bundles, so another core writes them meanwhile.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

async function runTool(name, ...parameters) {
  const child = spawn(process.execPath, [require.resolve(name), ...parameters], { stdio: 'inherit' });
  const [code] = await once(child, 'exit');
  return code === 0;
}

rmSync('dist', { recursive: true, force: true });
const succeeded = await Promise.all([
  runTool('rollup/dist/bin/rollup', '--config', '--silent'),
  // `make check-types` checks the types.
  runTool('typescript/bin/tsc', '--project', 'tsconfig.build.json', '--noCheck'),
]);
if (succeeded.includes(false)) process.exit(1);
await import('./explorer.js');
