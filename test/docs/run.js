// Runs one block in a folder of its own, with the input files that it names.
import { fork, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { transform } from 'esbuild';
import { expect, onTestFinished } from 'vitest';
import { scratchFolder } from '../package/workspace.js';
import { INPUTS, inputOf } from './inputs.js';
import { filesFor, isScript, mentions, root } from './pages.js';
import { instrument, statesOutput } from './results.js';

const RESERVED_HOSTS = /https:\/\/(example\.org|\w+\.example)(?=[/'"\s])/g;
const OTHER_HOST = /\b[a-z+]+:\/\/(?!127\.0\.0\.1[:/])[^\s'"]+/;

/** The code with the hosts that are reserved for examples turned to the loopback server. Any other is refused. */
export function localized(code, { origin }) {
  const local = code.replace(RESERVED_HOSTS, origin);
  const [address] = OTHER_HOST.exec(local) ?? [];
  if (address) throw new Error(`An example may name example.org or a host in .example, but not ${address}.`);
  return local;
}

/** A new folder in the application, with all that the block reads. */
export async function prepareFolder(block, application) {
  const folder = scratchFolder(application.folder);
  const write = (name, content) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  };
  const files = filesFor(block);
  const code = [block, ...files].map((each) => each.code).join('\n');
  for (const name of Object.keys(INPUTS)) if (mentions(code, name.split('/')[0])) write(name, await inputOf(name));
  if (mentions(code, 'examples')) cpSync(join(root, 'examples'), join(folder, 'examples'), { recursive: true });
  for (const { file, code } of files) write(file, localized(code, application));
  return folder;
}

function collectOutput(child) {
  const output = { stdout: '', stderr: '' };
  for (const name of Object.keys(output)) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  return output;
}

/** A process for scripts. After one has crashed it, the next gets a new one. */
export function createHost(environment) {
  let child;
  let output;
  return {
    async run(request) {
      if (!child?.connected) {
        child = fork(join(root, 'test/docs/host.js'), { env: environment, execArgv: [], silent: true });
        output = collectOutput(child);
      }
      const done = new AbortController();
      const crashed = once(child, 'close', done).then(([code]) => [[`Exit code ${code}\n${output.stderr}`]]);
      child.send(request);
      const [problems] = await Promise.race([once(child, 'message', done), crashed]);
      done.abort();
      return problems;
    },
    close: () => child?.kill('SIGKILL'),
  };
}

async function runScript(block, folder, application, host) {
  const { code, comments } = instrument(localized(block.code, application));
  const path = join(folder, 'example.js');
  writeFileSync(path, (await transform(code, { loader: block.language })).code);
  expect(await host.run({ folder, path, comments })).toEqual([]);
}

/** Gives what the lines print. What they leave running in the background ends with the test. */
async function runLines(lines, folder, application) {
  const options = { cwd: folder, env: application.environment, detached: true, stdio: ['ignore', 'pipe', 'pipe'] };
  const child = spawn('sh', ['-ec', localized(lines, application)], options);
  onTestFinished(() => {
    try {
      process.kill(-child.pid, 'SIGKILL');
    } catch {
      // Nothing was left.
    }
  });
  const output = collectOutput(child);
  // A job in the background holds the pipes open.
  const [code] = await once(child, /[^&]&\s/.test(lines) ? 'exit' : 'close');
  expect(code, output.stderr).toBe(0);
  // The shell overlooks a failure at the head of a pipe.
  expect(output.stderr).not.toMatch(/^error: /m);
  return output.stdout;
}

/** In a transcript a command follows `$ `, and the lines up to the next are what it prints. */
async function runTranscript({ code }, folder, application) {
  const [before, ...exchanges] = code.split(/^\$ /m);
  expect(before, 'text before the first command').toBe('');
  for (const exchange of exchanges) {
    const [, command, stated] = /^((?:.*\\\n)*.*)\n([\s\S]*)$/.exec(exchange);
    const output = await runLines(command, folder, application);
    expect(statesOutput(stated, output), `${command} printed\n${output.slice(0, 2000)}`).toBe(true);
  }
}

/** Scripts run in `host`, or else in a process of their own. */
export async function runExample(block, application, host) {
  const folder = await prepareFolder(block, application);
  if (block.language === 'console') return runTranscript(block, folder, application);
  if (!isScript(block)) return runLines(block.code, folder, application);
  const own = createHost(application.environment);
  onTestFinished(own.close);
  return runScript(block, folder, application, host ?? own);
}
