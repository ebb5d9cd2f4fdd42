// The licences of other people's packages ask that their notices go wherever their code goes.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const PACKAGE_FOLDER = /^(?:\0embedded:|\0)?(.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+)/;

/** For packages that come without a licence file. */
const NOTICES = {
  lerc: 'Copyright 2015-2021 Esri. Under the Apache License 2.0: https://www.apache.org/licenses/LICENSE-2.0',
  '@resvg/resvg-wasm':
    'Included unchanged, under the Mozilla Public License 2.0: https://mozilla.org/MPL/2.0/\n' +
    'The source code, which names the Rust crates compiled into it, is at https://github.com/yisibl/resvg-js',
};

const PREFACE = `Third-party work in dist/

The kernels (wasm/*.wasm, and their copies in dist/assets) contain FFTW: see LICENSE and LICENSES/.
The gravity models are credited in data/README.md. Parts of the following packages are bundled.
`;

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  const text = files.map((file) => readFileSync(join(folder, file), 'utf8').trim()).join('\n\n') || NOTICES[name];
  if (!text) throw new Error(`${name} is bundled but has no licence file. Add its notice to scripts/build/notices.js.`);
  return `${'='.repeat(80)}\n${name} ${version} (${license})\n\n${text}\n`;
}

/** Writes THIRD-PARTY-NOTICES.txt. Give one instance to all builds: the file of the last one then covers them all. */
export function thirdPartyNotices() {
  const folders = new Set();
  return {
    name: 'third-party-notices',
    generateBundle(_, bundle) {
      for (const id of Object.values(bundle).flatMap(({ moduleIds = [] }) => moduleIds)) {
        const folder = PACKAGE_FOLDER.exec(id)?.[1];
        if (folder) folders.add(folder);
      }
      const notices = [...new Set([...folders].map(noticeOf))].sort();
      this.emitFile({ type: 'asset', fileName: 'THIRD-PARTY-NOTICES.txt', source: [PREFACE, ...notices].join('\n') });
    },
  };
}
