// Each tool as a user runs it: with no configuration that concerns Tesseral.
import { spawn } from 'node:child_process';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { environment, run, scratchFolder } from '../package/workspace.js';

const libraryOf = (tools, vite) => join(tools, 'node_modules', vite, 'dist/node/index.js');

/** Builds with `vite-7` or `vite-8`, and returns the folder to serve. */
export async function buildWithVite(tools, application, vite, configuration = {}) {
  const outDir = scratchFolder(application);
  const options = JSON.stringify({ ...configuration, build: { outDir } });
  const script = `await (await import(process.argv[1])).build(${options});`;
  await run(application, ['node', '--input-type=module', '--eval', script, libraryOf(tools, vite)]);
  return outDir;
}

export async function buildWithWebpack(tools, application) {
  const script = `require(process.argv[1])({ mode: 'production', entry: './main.js', performance: false }, (error, stats) => {
    if (error || stats.hasErrors() || stats.hasWarnings()) throw error ?? new Error(stats.toString('errors-warnings'));
  });`;
  await run(application, ['node', '--eval', script, join(tools, 'node_modules/webpack')]);
  copyFileSync(join(application, 'index.html'), join(application, 'dist/index.html'));
  return join(application, 'dist');
}

export async function buildWithNext(tools, application) {
  await run(application, ['node', join(tools, 'node_modules/next/dist/bin/next'), 'build']);
  return join(application, 'out');
}

/** Starts the development server of `vite-7` or `vite-8`, which sends `headers` with every file. */
export async function startVite(tools, application, vite, headers) {
  // Vite 7 does not scan workers for imports, and would reload the page in mid-test on meeting `tesseral/worker`.
  const script = `const { createServer } = await import(process.argv[1]);
    const options = { host: '127.0.0.1', port: 0, headers: ${JSON.stringify(headers)} };
    const optimizeDeps = { entries: ['index.html', 'pool-worker.js'] };
    const server = await createServer({ logLevel: 'warn', server: options, optimizeDeps });
    await server.listen();
    process.send(server.httpServer.address().port);`;
  const child = spawn('node', ['--input-type=module', '--eval', script, libraryOf(tools, vite)], {
    cwd: application,
    env: environment,
    stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
  });
  const port = await new Promise((resolve, reject) => {
    child.on('message', resolve).on('exit', (code) => reject(new Error(`Vite stopped with code ${code}`)));
  });
  return { origin: `http://127.0.0.1:${port}`, close: () => child.kill() };
}
