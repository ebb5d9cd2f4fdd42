import { existsSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { PAGES, root, textOf, withoutBlocks } from './pages.js';

const base = pathToFileURL(root);

const prose = (url) => withoutBlocks(readFileSync(url, 'utf8'));
const anchorOf = (title) =>
  title
    .toLowerCase()
    .replace(/[^\p{L}\d _-]/gu, '')
    .replaceAll(' ', '-');
const anchors = {};
const anchorsOf = (url) =>
  (anchors[url.pathname] ??= [...prose(url).matchAll(/^#+ (.*)/gm)].map(([, title]) => anchorOf(title)));

test.each(PAGES)('every link in %s leads somewhere', (page) => {
  const url = new URL(page, base);
  const links = [...prose(url).matchAll(/\]\((?!https?:)([^)\s]+)\)/g)].map(([, link]) => new URL(link, url));
  const dead = links.filter(
    (link) => !existsSync(link) || (link.hash && !anchorsOf(link).includes(decodeURIComponent(link.hash.slice(1)))),
  );
  expect(dead.map(({ href }) => href.slice(base.href.length))).toEqual([]);
});

test('the README links to every page of the manual', () => {
  const pages = PAGES.filter((page) => /^docs\/[^/]+$/.test(page));
  expect(pages.filter((page) => !textOf('README.md').includes(`](${page})`))).toEqual([]);
});
