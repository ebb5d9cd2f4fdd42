// The command lines of the jobs.
import { InvalidArgumentError, program } from 'commander';

function positiveInteger(text) {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError(`"${text}" is not a whole number above zero.`);
  return Number(text);
}

/** A flag that takes some of the keys of `table`. */
export function choiceFlag(name, description, table, defaults = Object.keys(table)) {
  function parse(text) {
    const names = [...new Set(text.split(','))];
    if (names.every((each) => Object.hasOwn(table, each))) return names;
    throw new InvalidArgumentError(`Choose from ${Object.keys(table).join(', ')}.`);
  }
  return [`--${name} <list>`, description, parse, defaults];
}

export function degreesFlag(defaults) {
  const description = defaults ? 'degrees' : "degrees (default: each case's own)";
  return ['--lmax <list>', description, (text) => text.split(',').map(positiveInteger), defaults];
}

export const roundsFlag = (rounds) => ['--rounds <count>', 'the most turns for a contestant', positiveInteger, rounds];

/** Calls `main` with the values of `flags`, each a list of arguments for commander's `option`. */
export async function runJob(description, flags, main) {
  program.description(`${description} Lists are separated by commas.`);
  for (const flag of flags) program.option(...flag);
  await program
    .action(main)
    .parseAsync()
    .catch((error) => program.error(error.message));
}
