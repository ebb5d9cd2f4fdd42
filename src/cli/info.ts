import { Command } from 'commander';
import { type SeriesFlags, withSeriesFlags } from './coefficients.js';
import { factsOf, formatFacts } from './info-facts.js';
import { modelOptions, openContent, withFileFlags } from './model.js';
import { print, printable } from './terminal.js';

interface Flags extends SeriesFlags {
  readonly json?: true;
}

/** `tesseral info`. */
export function infoCommand(signal: AbortSignal): Command {
  const command = new Command('info')
    .description('check a file and print what it holds')
    .argument('<file>', 'a model, coefficients, a grid or a table; - for stdin; or a name that "tesseral models" lists')
    .option('--json', 'print JSON, in SI units');
  return withSeriesFlags(command).action(async (source: string, flags: Flags) => {
    const content = await openContent(source, { ...modelOptions(flags), lmax: flags.lmax, sigmas: false, signal });
    const facts = { ...factsOf(content, flags.date), notes: content.notes.map(withFileFlags) };
    await print([printable(`${flags.json ? JSON.stringify(facts, null, 2) : formatFacts(facts)}\n`)]);
  });
}
