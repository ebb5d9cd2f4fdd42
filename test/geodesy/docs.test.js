import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { QUANTITIES } from '../../src/index.js';

// `make docs` writes the tables anew.
test.each([
  ['gravity', 'gravity.md'],
  ['magnetic', 'magnetics.md'],
])('the table of %s quantities in docs/%s is that of the code', async (field, page) => {
  const rows = Object.values(QUANTITIES)
    .filter((quantity) => quantity.modelKind === field)
    .map(({ name, customaryUnit, description, components = [] }) => {
      const parts = components.length > 3 ? 'A tensor' : components.map((part) => `\`${part}\``).join(', ');
      return [`\`${name}\``, customaryUnit.name, description, parts];
    });
  // Padded, as the formatter leaves a table.
  const header = ['Name', 'Unit', 'Definition', 'Components'];
  const widths = header.map((title, column) => Math.max(title.length, ...rows.map((row) => row[column].length)));
  const table = [header, widths.map((width) => '-'.repeat(width)), ...rows]
    .map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`)
    .join('\n');
  const path = `../../docs/${page}`;
  const text = readFileSync(new URL(path, import.meta.url), 'utf8');
  expect(text).toContain(`<!-- quantities: ${field} -->`);
  await expect(
    text.replace(/(<!-- quantities: \w+ -->\n).*?(<!-- end -->)/s, `$1\n${table}\n\n$2`),
  ).toMatchFileSnapshot(path);
});
