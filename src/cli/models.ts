import { Command, Option } from 'commander';
import { formatBytes } from '../core/limits.js';
import { type DownloadProgress, downloadModel, type ListedModel, listModels, removeModel } from '../datasets/index.js';
import { checkedName } from '../datasets/names.js';
import { parseCount } from './arguments.js';
import { print, printable, report, showProgress } from './terminal.js';

interface ListFlags {
  readonly body?: string;
  readonly kind?: string;
  readonly cached?: true;
  readonly json?: true;
}

const NAMES_HELP = 'names, as `tesseral models` lists them';

/** `tesseral models`. */
export function modelsCommand(signal: AbortSignal): Command {
  const command = new Command('models').description('list, download and remove named models');
  // Subcommands take their settings when they are made, before the program hands down its own.
  command
    .exitOverride()
    .showHelpAfterError('Add --help for usage.')
    .configureOutput({ outputError: (message, write) => write(printable(message)) });
  command.addHelpText(
    'after',
    '\nTESSERAL_CACHE moves the cache, and TESSERAL_MIRROR sets a mirror, for every command.',
  );
  command
    .command('list', { isDefault: true })
    .description('list the models, or tell all about the named ones')
    .argument('[names...]', NAMES_HELP)
    .option('--body <name>', 'only the models of this body, such as mars')
    .addOption(new Option('--kind <kind>', 'only the models of this kind').choices(['gravity', 'magnetic', 'shape']))
    .option('--cached', 'only the models that need no download')
    .option('--json', 'print JSON')
    .action(list);
  command
    .command('download')
    .description('put models into the cache, and print their paths')
    .argument('<names...>', NAMES_HELP)
    .option('--lmax <degree>', 'the degree that is needed, for a model with several resolutions', parseCount)
    .option('--mirror <url>', 'a folder on a server that has the files')
    .action(async (names: string[], flags: { readonly lmax?: number; readonly mirror?: string }) => {
      for (const name of names.map(checkedName)) {
        await print([`${await downloadModel(name, { ...flags, signal, onDownload: showDownload })}\n`]);
      }
    });
  command
    .command('remove')
    .description('take models out of the cache')
    .argument('<names...>', NAMES_HELP)
    .action(async (names: string[]) => {
      for (const name of names.map(checkedName)) report(`${name}: ${formatBytes(await removeModel(name))} freed`);
    });
  return command;
}

/** The progress bar of a download, for any command that takes a model's name. */
export function showDownload({ fileName, received, total }: DownloadProgress): void {
  // Without a total only the label can move, and each change of it is drawn.
  const size = total ? formatBytes(total) : `${Math.floor(received / 2 ** 20)} MiB so far`;
  showProgress(`downloading ${fileName}, ${size}`, total ? received / total : 0);
}

async function list(given: string[], flags: ListFlags, command: Command): Promise<void> {
  const names = given.map(checkedName);
  const all = await listModels();
  const bodies = [...new Set(all.map(({ body }) => body))];
  const body = flags.body?.toLowerCase();
  if (body !== undefined && !bodies.includes(body)) command.error(`error: --body must be one of ${bodies.join(', ')}.`);
  const models = all.filter(
    (model) =>
      (names.length === 0 || names.includes(model.name)) &&
      model.body === (body ?? model.body) &&
      model.kind === (flags.kind ?? model.kind) &&
      (!flags.cached || stateOf(model) !== ''),
  );
  if (flags.json) await print([`${JSON.stringify(models, null, 2)}\n`]);
  else await print([names.length > 0 ? models.map(details).join('\n') : table(models)]);
}

function stateOf({ files }: ListedModel): string {
  if (files.length === 0) return 'embedded';
  const degrees = files.filter((file) => file.cachedBytes !== undefined).map((file) => file.lmax);
  if (degrees.length === 0) return '';
  return files.length > 1 ? `cached to degree ${Math.max(...degrees)}` : 'cached';
}

function table(models: readonly ListedModel[]): string {
  const rows = [
    ['name', 'body', 'kind', 'lmax', 'state'],
    ...models.map((model) => [model.name, model.body, model.kind, String(model.lmax), stateOf(model)]),
  ];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const format = (row: readonly string[]): string => row.map((cell, column) => cell.padEnd(widths[column])).join('  ');
  return rows.map((row) => `${format(row).trimEnd()}\n`).join('');
}

function details(model: ListedModel): string {
  const { name, title, kind, body, lmax, citations, files } = model;
  const lines = [
    `${name}: ${title}, ${kind} model of ${body} to degree ${lmax}${files.length === 0 ? ', embedded' : ''}`,
    ...citations.map((citation) => `  cite     ${citation}`),
    ...files.flatMap(({ fileName, lmax, url, sha256, cachedBytes }) => [
      `  file     ${fileName}, degree ${lmax}${cachedBytes === undefined ? '' : `, cached, ${formatBytes(cachedBytes)}`}`,
      `  url      ${url}`,
      `  sha256   ${sha256}`,
    ]),
  ];
  return `${lines.join('\n')}\n`;
}
