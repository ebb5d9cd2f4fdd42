// The API reference as Markdown: a page for each entry point, one for the supporting types, and an index.

const NOTICE = '<!-- Made from the doc comments by `make docs`. Edit those, not this page. -->';
const SECTIONS = {
  Functions: ['function'],
  Classes: ['class'],
  Constants: ['const'],
  Types: ['interface', 'type'],
};
const SUPPORTING = {
  name: 'Supporting types',
  file: 'supporting.md',
  summary: 'Types that signatures mention. They cannot be imported, and their names may change.',
};

const fileOf = ({ name }) => `${name.split('/').at(-1)}.md`;
const code = (text) => (text.includes('`') ? `\`\` ${text} \`\`` : `\`${text}\``);
/** Formulas hold characters that Markdown would take for markup. */
const escapeProse = (text) => text.replace(/`[^`]*`|[_*<]/g, (found) => (found.length > 1 ? found : `\\${found}`));
const anchorOf = ({ kind, name }) => `#${kind}-${name.toLowerCase()}`;

function describe({ kind, name, doc, signatures, members, details, mentions }, link) {
  const bullets = [...members, ...details].map(
    (member) => `- ${code(member.text)}${member.doc && ` — ${escapeProse(member.doc)}`}`,
  );
  const isBare = signatures.length === 1 && signatures[0] === `${kind} ${name}`;
  return [
    `### ${kind} ${name}`,
    escapeProse(doc),
    !isBare && ['```ts', ...signatures, '```'].join('\n'),
    bullets.join('\n'),
    mentions.length > 0 && `See ${mentions.map(link).join(', ')}.`,
  ];
}

function page({ name, summary, exports }, pages) {
  const link = (target) => {
    const isTarget = (item) => item.name === target;
    const home = [{ file: '', exports }, ...pages].find((other) => other.exports.some(isTarget));
    return `[${target}](${home.file}${anchorOf(home.exports.find(isTarget))})`;
  };
  const sections = Object.entries(SECTIONS)
    .map(([title, kinds]) => ({ title, items: exports.filter(({ kind }) => kinds.includes(kind)) }))
    .filter(({ items }) => items.length > 0);
  const contents = sections
    .filter(({ title }) => title !== 'Types')
    .map(({ title, items }) => `**${title}:** ${items.map((item) => link(item.name)).join(', ')}`);
  const body = sections.flatMap(({ title, items }) => [
    `## ${title}`,
    ...items.flatMap((item) => describe(item, link)),
  ]);
  return document([`# ${name}`, `${summary} Part of the [API reference](../api.md).`, ...contents, ...body]);
}

const document = (paragraphs) => `${[NOTICE, ...paragraphs].filter(Boolean).join('\n\n')}\n`;

/** The text of each page by its path below docs/. `api` is what `readApi` gives. */
export function referencePages({ entries, supporting }) {
  const pages = [
    ...entries.map((entry) => ({ ...entry, file: fileOf(entry) })),
    { ...SUPPORTING, exports: supporting },
  ];
  const index = document([
    '# API reference',
    'Angles are degrees, and values SI with magnetic fields in nT, unless a name or its comment says otherwise. ' +
      'An option that a function does not know is an error. `tesseral COMMAND --help` describes the command line.',
    pages.map(({ name, file, summary }) => `- [${name}](api/${file}): ${summary}`).join('\n'),
  ]);
  return { 'api.md': index, ...Object.fromEntries(pages.map((each) => [`api/${each.file}`, page(each, pages)])) };
}
