// Runs a command from the sources in this process, with a working folder and standard streams of its own.
import { Readable, Writable } from 'node:stream';
import { format } from 'node:util';
import { vi } from 'vitest';
import { runProgram } from '../../src/cli/program.js';

let queue = Promise.resolve();

/** Resolves as a child process would. Calls take turns, since a process has only one folder. */
export function runInProcess(parameters, folder, input) {
  const result = queue.then(() => run(parameters, folder, input));
  queue = result.catch(() => {});
  return result;
}

function collector() {
  const pieces = [];
  const write = (piece, _, done) => {
    pieces.push(Buffer.from(piece));
    done();
  };
  return Object.assign(new Writable({ write }), { text: () => Buffer.concat(pieces).toString() });
}

async function run(parameters, folder, input = '') {
  const [stdout, stderr] = [collector(), collector()];
  const stdin = Readable.from([Buffer.from(input)], { objectMode: false });
  const spies = [
    ...Object.entries({ stdin, stdout, stderr }).map(([name, stream]) =>
      vi.spyOn(process, name, 'get').mockReturnValue(stream),
    ),
    vi.spyOn(console, 'warn').mockImplementation((...values) => stderr.write(`${format(...values)}\n`)),
  ];
  const home = process.cwd();
  process.chdir(folder);
  try {
    const code = await runProgram(parameters, new AbortController().signal);
    return { code, signal: null, stdout: stdout.text(), stderr: stderr.text() };
  } finally {
    process.chdir(home);
    for (const spy of spies) spy.mockRestore();
  }
}
