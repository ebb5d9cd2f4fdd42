import type { AddressInfo } from 'node:net';
import { Command, InvalidArgumentError, Option } from 'commander';
import { parseCount } from './arguments.js';
import { print, report } from './terminal.js';

/** A fixed port keeps links to views valid from one run to the next. */
const DEFAULT_PORT = 8360;

/** `tesseral explore`. */
export function exploreCommand(signal: AbortSignal): Command {
  return new Command('explore')
    .description('serve the explorer, a page of live maps, to this machine')
    .option(
      '--port <number>',
      `the port on 127.0.0.1, or 0 for any (default: ${DEFAULT_PORT}, or any if that is taken)`,
      parsePort,
    )
    .addOption(new Option('--out <folder>', 'write the explorer as a static site instead').conflicts('port'))
    .action(async ({ port, out }: { port?: number; out?: string }) => {
      const { copySite, LOOPBACK, listSite, serveSite } = await import('./explorer-site.js');
      const site = await listSite();
      if (out !== undefined) {
        await copySite(site, out);
        return report(`Wrote ${site.size} files to ${out}. Any web server can host them.`);
      }
      const server = await (port === undefined
        ? serveSite(site, DEFAULT_PORT).catch(() => serveSite(site, 0))
        : serveSite(site, port));
      signal.addEventListener('abort', () => server.close());
      await print([`http://${LOOPBACK}:${(server.address() as AddressInfo).port}/\n`]);
      report('Open that address in a browser. Ctrl-C stops the server.');
    });
}

function parsePort(text: string): number {
  if (parseCount(text) > 65535) throw new InvalidArgumentError('Give a port from 0 to 65535.');
  return Number(text);
}
