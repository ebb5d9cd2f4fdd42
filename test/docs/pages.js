// The pages of the manual and their blocks. CONTRIBUTING.md tells authors what the words after a fence mean.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

const markdownIn = (folder) =>
  readdirSync(join(root, folder), { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `${folder}/${name}`);

export const PAGES = ['README.md', 'CONTRIBUTING.md', ...['data', 'docs', 'examples'].flatMap(markdownIn)];

const FENCED = /^( *)(```+|~~~+)(.*)\n([\s\S]*?)^ *\2 *$/gm;

export const textOf = (page) => readFileSync(join(root, page), 'utf8');

export const withoutBlocks = (text) => text.replace(FENCED, '');

/** Each has a `language`, its `code`, the `file` that it is if any, and the `marks` that follow the language. */
export function blocksIn(text, page) {
  return [...text.matchAll(FENCED)].map(({ 1: indent, 3: info, 4: code, index }) => {
    const [language, ...words] = info.trim().split(/\s+/);
    const line = text.slice(0, index).split('\n').length;
    return {
      page,
      title: `${page}:${line}`,
      language: language || 'text',
      code: code.replace(new RegExp(`^${indent}`, 'gm'), ''),
      file: words.find((word) => word.startsWith('file='))?.slice('file='.length),
      marks: words.filter((word) => !word.startsWith('file=')),
    };
  });
}

export const BLOCKS = PAGES.flatMap((page) => blocksIn(textOf(page), page));

export const isScript = ({ language }) => language === 'ts' || language === 'js';
export const isShell = ({ language }) => language === 'sh' || language === 'console';

/** Whether `code` has the name of a file as a whole word. */
export const mentions = (code, name) =>
  code
    .split(/[^\w./-]+/)
    .some((word) => word.replace(/^\.\//, '').startsWith(`${name}/`) || word.replace(/^\.\//, '') === name);

/** The files that blocks of the same page give, and that a block names, directly or through another of them. */
export function filesFor(block, blocks = BLOCKS) {
  const offered = blocks.filter(({ page, file }) => page === block.page && file);
  const found = new Set([block]);
  for (const { code } of found) for (const other of offered) if (mentions(code, other.file)) found.add(other);
  return [...found].slice(1);
}

const LOOKS_LIKE_CODE = /^\s*(\$ |(tesseral|npm|npx|node|make|import|const|await) )/m;

/** The suite that runs a block; `none` for a drawing or a formula, and undefined for one that has been forgotten. */
export function suiteOf(block, blocks = BLOCKS) {
  const { language, marks, file, code, page } = block;
  const [mark, ...further] = marks;
  const isRunnable = isScript(block) || isShell(block);
  if (further.length > 0) return undefined;
  // The reference's blocks are declarations, which its own test compares with the sources.
  if (page.startsWith('docs/api/')) return 'generated';
  if (mark === 'recipe') return isRunnable ? mark : undefined;
  if (file) {
    const users = blocks.filter((other) => !other.file && filesFor(other, blocks).includes(block));
    return users.length > 0 && [undefined, 'browser'].includes(mark) ? 'file' : undefined;
  }
  if (mark === 'browser') return isScript(block) ? mark : undefined;
  if (mark === 'ci' || mark === 'install') return language === 'sh' ? mark : undefined;
  if (mark === 'slow' || mark === 'redis') return isRunnable ? mark : undefined;
  if (mark) return undefined;
  if (language === 'html') return 'browser';
  if (language === 'diff') return /^\+\+\+ /.test(code) ? 'diff' : undefined;
  if (language === 'http')
    return blocks.some((other) => other.page === page && other.marks.includes('browser')) ? 'headers' : undefined;
  if (language === 'text') return LOOKS_LIKE_CODE.test(code) ? undefined : 'none';
  return isRunnable ? 'quick' : undefined;
}

/** The blocks of a suite, as the rows of `test.each`. */
export const examplesOf = (suite) =>
  BLOCKS.filter((block) => suiteOf(block) === suite).map((block) => [block.title, block]);
