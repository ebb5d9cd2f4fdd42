import { defineConfig } from 'vitest/config';
import { embedFiles, selectPlatform } from './scripts/build/plugins.js';

// These need more than Node: real data, Python and Debian peers, browsers, or the package registry.
const EXTENDED = ['realdata', 'peers', 'package', 'browser'].map((folder) => `test/${folder}/**/*.test.{js,ts}`);

export default defineConfig({
  plugins: [embedFiles(), selectPlatform('node')],
  test: {
    server: { deps: { inline: [/embedded:/] } },
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 600_000,
    projects: [
      { extends: true, test: { name: 'unit', isolate: false, include: ['test/**/*.test.{js,ts}'], exclude: EXTENDED } },
      { extends: true, test: { name: 'extended', include: EXTENDED, testTimeout: 600_000 } },
    ],
  },
});
