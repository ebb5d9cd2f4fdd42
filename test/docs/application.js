// A folder in which the built package is installed, and a loopback server in place of every host that examples name.
import { cpSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { PUBLIC, serve } from '../browser/server.js';
import { sha256 } from '../datasets/publisher.js';
import { environment, remove, scratchFolder } from '../package/workspace.js';
import { INPUTS, inputOf } from './inputs.js';
import { root } from './pages.js';

/** Gives the catalogue the server's addresses, and the checksums of the files that stand in for the published ones. */
async function redirectCatalogue(installed, origin) {
  const models = JSON.parse(readFileSync(join(root, 'data/catalogue.json'), 'utf8'));
  for (const file of models.flatMap(({ files }) => files)) {
    file.url = `${origin}/${file.fileName}`;
    if (file.fileName in INPUTS) file.sha256 = sha256(await inputOf(file.fileName));
  }
  const module = `export default '${Buffer.from(JSON.stringify(models)).toString('base64')}';\n`;
  const path = join(installed, 'dist/assets/catalogue.json.js');
  // This fails if the build has moved the file, which would leave the real addresses in use.
  rmSync(path);
  writeFileSync(path, module);
}

/** Installs the build in `checkout`. Other packages resolve to those of this one. */
export async function createApplication(checkout = root) {
  const scratch = scratchFolder();
  const folder = join(scratch, 'application');
  const installed = join(folder, 'node_modules/tesseral');
  const commands = join(folder, 'node_modules/.bin');
  symlinkSync(join(root, 'node_modules'), join(scratch, 'node_modules'));
  for (const name of ['package.json', 'dist', 'wasm'])
    cpSync(join(checkout, name), join(installed, name), { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  mkdirSync(commands);
  writeFileSync(join(commands, 'tesseral'), `#!/bin/sh\nexec node '${installed}/dist/node/cli.js' "$@"\n`, {
    mode: 0o755,
  });

  const routes = Object.fromEntries(Object.keys(INPUTS).map((name) => [`/${name}`, () => inputOf(name)]));
  const server = await serve(join(folder, 'node_modules'), PUBLIC, routes);
  await redirectCatalogue(installed, server.origin);

  const { TESSERAL_MIRROR, ...inherited } = environment;
  const PATH = [commands, dirname(process.execPath), inherited.PATH].join(delimiter);
  return {
    folder,
    origin: server.origin,
    environment: { ...inherited, PATH, TESSERAL_CACHE: join(scratch, 'cache'), npm_config_offline: 'true' },
    close() {
      server.close();
      remove(scratch);
    },
  };
}
