// Prose and tables cannot be run, but the names in them can be looked up.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PAGES, root, textOf, withoutBlocks } from './pages.js';

/** A name in camel case, or a flag. */
const NAME = /\b[a-z]+[A-Z]\w*|--[a-z][\w-]*/g;
/** Those of other programs, and of files. */
const FOREIGN = ['--no-deps', 'decimalLatitude', 'importScripts', 'createObjectURL', 'setStyle', 'setTerrain'];
/** The code puts these together. */
const COMPOSED = ['eastEast', 'eastUp', 'northNorth', 'northUp', 'upUp'];
/** They speak of other code than the package's. */
const EXEMPT = /^(CONTRIBUTING|data\/|docs\/(api|other-libraries|architecture|performance))/;

const sources = readdirSync(join(root, 'src'), { recursive: true }).filter((name) => name.endsWith('.ts'));
const known = new Set([
  ...FOREIGN,
  ...COMPOSED,
  ...sources.flatMap((name) => readFileSync(join(root, 'src', name), 'utf8').match(NAME)),
]);

test.each(PAGES.filter((page) => !EXEMPT.test(page)))('the names and flags in %s occur in the sources', (page) => {
  const spans = withoutBlocks(textOf(page)).match(/`[^`]+`/g) ?? [];
  expect(spans.flatMap((span) => span.match(NAME) ?? []).filter((name) => !known.has(name))).toEqual([]);
});
