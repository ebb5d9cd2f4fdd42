import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const root = new URL('../', import.meta.url);
const PAGES = ['README.md', 'data/README.md', ...readdirSync(new URL('docs', root)).map((name) => `docs/${name}`)];

const prose = (url) => readFileSync(url, 'utf8').replace(/^```.*?^```/gms, '');
const anchorsOf = (url) =>
  [...prose(url).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );

test.each(PAGES.filter((page) => page.endsWith('.md')))('every link in %s leads somewhere', (page) => {
  const url = new URL(page, root);
  const links = [...prose(url).matchAll(/\]\((?!https?:)([^)\s]+)\)/g)].map(([, link]) => new URL(link, url));
  const dead = links.filter(
    (link) => !existsSync(link) || (link.hash && !anchorsOf(link).includes(decodeURIComponent(link.hash.slice(1)))),
  );
  expect(dead.map(({ href }) => href.slice(root.href.length))).toEqual([]);
});
