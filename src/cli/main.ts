#!/usr/bin/env node
import { interruptSignal } from './interrupt.js';
import { EXIT_BAD_INPUT, runProgram } from './program.js';
import { report } from './terminal.js';

// A reader that has seen enough, such as `head`, closes the pipe; that is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') report(`error: Cannot write to standard output: ${error.message}.`);
  process.exit(error.code === 'EPIPE' ? 0 : EXIT_BAD_INPUT);
});
// Messages that nobody can read must not stop the work.
process.stderr.on('error', () => {});

// No top-level await: the commands import from this module, and would wait for it to finish.
runProgram(process.argv.slice(2), interruptSignal()).then((code) => {
  if (code === 0) return;
  process.exitCode = code;
  // An open pipe on standard input would keep the process waiting for rows that it no longer wants.
  process.stdin.destroy();
});
