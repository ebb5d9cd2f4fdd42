import { defineConfig } from 'vitest/config';
import manifest from './package.json' with { type: 'json' };
import { embedFiles, selectPlatform } from './scripts/build/plugins.js';

const testsIn = (...folders) => folders.map((folder) => `test/${folder}/**/*.test.{js,ts}`);

// These need more than Node: real data, Python and Debian peers, browsers, or the package registry.
const EXTENDED = testsIn('realdata', 'peers', 'package', 'browser', 'docs/extended');

export default defineConfig({
  plugins: [embedFiles(), selectPlatform('node')],
  define: { TESSERAL_VERSION: JSON.stringify(manifest.version) },
  test: {
    server: { deps: { inline: [/embedded:/] } },
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 600_000,
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          isolate: false,
          include: ['test/**/*.test.{js,ts}'],
          exclude: EXTENDED,
          provide: { commandsInProcess: !process.env.TESSERAL_CLI },
        },
      },
      // The commands' tests run again, each command now in a process of its own.
      { extends: true, test: { name: 'extended', include: [...EXTENDED, ...testsIn('cli')], testTimeout: 600_000 } },
    ],
  },
});
