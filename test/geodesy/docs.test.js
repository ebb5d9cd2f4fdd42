import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { QUANTITIES } from '../../src/index.js';

// `npx vitest run test/geodesy/docs --update` writes the tables anew.
test.each([
  ['gravity', 'gravity.md'],
  ['magnetic', 'magnetics.md'],
])('the table of %s quantities in docs/%s is that of the code', async (field, page) => {
  const rows = Object.values(QUANTITIES)
    .filter((quantity) => quantity.field === field)
    .map(({ name, customaryUnit, description, components = [] }) => {
      const parts = components.length > 3 ? 'A tensor' : components.map((part) => `\`${part}\``).join(', ');
      return `| \`${name}\` | ${customaryUnit.name} | ${description} | ${parts} |`;
    });
  const table = ['| Name | Unit | Definition | Components |', '| --- | --- | --- | --- |', ...rows].join('\n');
  const path = `../../docs/${page}`;
  const text = readFileSync(new URL(path, import.meta.url), 'utf8');
  expect(text).toContain(`<!-- quantities: ${field} -->`);
  await expect(
    text.replace(/(<!-- quantities: \w+ -->\n).*?(<!-- end -->)/s, `$1\n${table}\n\n$2`),
  ).toMatchFileSnapshot(path);
});
