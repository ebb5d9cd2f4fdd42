// Makes the files in data/ again from the registries: node scripts/data/make.js. Needs pip, cargo and tar.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runnerImport } from 'vite';
import { root, selectPlatform } from '../build/plugins.js';
import { run } from './packages.js';
import { makeTableFiles } from './tables.js';

// Loaded through Vite, because the writer is TypeScript and the package cannot be built before its data exist.
const { module } = await runnerImport(fileURLToPath(new URL('models.js', import.meta.url)), {
  plugins: [selectPlatform('node')],
});
for (const [name, bytes] of Object.entries({ ...module.modelFiles, ...makeTableFiles() })) {
  writeFileSync(join(root, 'data', name), bytes);
  console.log(`${name}: ${bytes.length} bytes`);
}

const inRoot = (program, ...parameters) => run(program, parameters, { cwd: root }).toString().trim();
inRoot(join(inRoot('scripts/install-peers.sh'), 'bin/python'), 'scripts/data/catalogue.py');
inRoot('node_modules/.bin/biome', 'format', '--write', 'data/catalogue.json', 'src/datasets/published-names.ts');
