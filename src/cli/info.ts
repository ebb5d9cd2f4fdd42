import { Command } from 'commander';
import { FILE_HELP, type FileInputFlags, openFile, withFileInputFlags } from './file-input.js';
import { factsOf, formatFacts } from './info-facts.js';
import { withFileFlags } from './messages.js';
import { print, printable } from './terminal.js';

/** `tesseral info`. */
export function infoCommand(signal: AbortSignal): Command {
  const command = new Command('info')
    .description('check a file and print what it holds')
    .argument('<file>', FILE_HELP)
    .option('--json', 'print JSON, in SI units');
  return withFileInputFlags(command).action(
    async (source: string, flags: FileInputFlags & { readonly json?: true }) => {
      const content = await openFile(source, flags, { sigmas: false, signal });
      const facts = { ...factsOf(content, flags.date), notes: content.notes.map(withFileFlags) };
      await print([printable(`${flags.json ? JSON.stringify(facts, null, 2) : formatFacts(facts)}\n`)]);
    },
  );
}
