// Makes the files in data/ again from the registries: node scripts/data/make.js [FOLDER]. Needs pip, cargo and tar.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runnerImport } from 'vite';
import { selectPlatform } from '../build/plugins.js';
import { makeTableFiles } from './tables.js';

const folder = process.argv[2] ?? fileURLToPath(new URL('../../data', import.meta.url));

// Loaded through Vite, because the writer is TypeScript and the package cannot be built before its data exist.
const { module } = await runnerImport(fileURLToPath(new URL('models.js', import.meta.url)), {
  plugins: [selectPlatform('node')],
});
for (const [name, bytes] of Object.entries({ ...(await module.makeModelFiles()), ...makeTableFiles() })) {
  writeFileSync(join(folder, name), bytes);
  console.log(`${name}: ${bytes.length} bytes`);
}
