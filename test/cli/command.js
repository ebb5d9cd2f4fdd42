// Runs the command in a folder of its own. TESSERAL_CLI points the tests at another build.
import { spawn } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inject, onTestFinished } from 'vitest';
import { runInProcess } from './in-process.js';

export const CLI = process.env.TESSERAL_CLI ?? fileURLToPath(new URL('../../dist/node/cli.js', import.meta.url));

export const GM = 3.986004418e14;

/** A point mass, whose attraction is GM/r², as an ICGEM file. */
export const pointMass = ({ name = 'POINT', gm = GM, radius = 6378137 } = {}) => `product_type gravity_field
modelname ${name}
earth_gravity_constant ${gm}
radius ${radius}
max_degree 1
errors no
tide_system tide_free
end_of_head
gfc 0 0 1.0 0.0
gfc 1 0 0.0 0.0
gfc 1 1 0.0 0.0
`;

const wordsOf = (line) => line.split(' ').filter(Boolean);

/** A folder with `files` in it, removed after the test. */
export function workspace(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'tesseral-cli-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);

  /** Starts the built command. `line` is split at spaces. `terminal` makes stdout and stderr claim to be one. */
  function start(line, { terminal = false } = {}) {
    const pretend = 'data:text/javascript,process.stdout.isTTY=process.stderr.isTTY=true';
    const parameters = [...(terminal ? ['--import', pretend] : []), CLI, ...wordsOf(line)];
    const child = spawn(process.execPath, parameters, { cwd: folder, env: { ...process.env, TERM: 'xterm' } });
    onTestFinished(() => child.kill('SIGKILL'));
    const output = { stdout: '', stderr: '' };
    for (const name of Object.keys(output)) {
      child[name].setEncoding('utf8').on('data', (text) => {
        output[name] += text;
      });
    }
    child.stdin.on('error', () => {});
    const finished = new Promise((resolve) =>
      child.on('close', (code, signal) => resolve({ code, signal, ...output })),
    );
    return { child, finished };
  }

  return {
    folder,
    start,
    /** Starting Node costs more than most commands, so `make test` spares it. `make test-all` does not. */
    run(line, { input, ...options } = {}) {
      if (inject('commandsInProcess') && !options.terminal) return runInProcess(wordsOf(line), folder, input);
      const { child, finished } = start(line, options);
      child.stdin.end(input);
      return finished;
    },
    list: () => readdirSync(folder).sort(),
    read: (name, encoding = 'utf8') => readFileSync(join(folder, name), encoding),
  };
}

/** The cells of CSV without quotes. */
export const cells = (text) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => line.split(','));
