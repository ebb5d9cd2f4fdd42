// `make docs` rewrites the snapshots and the reference. A line that leaves a snapshot breaks programs.
import { describe, expect, test } from 'vitest';
import { readApi } from '../../scripts/api/declarations.js';
import { referencePages } from '../../scripts/api/reference.js';
import { commandSnapshot, librarySnapshot } from '../../scripts/api/snapshot.js';
import { COMMANDS } from '../../src/cli/program.js';
import { OPTION_NAMES } from '../../src/geodesy/evaluation/options.js';

const api = readApi();
const STALE = 'If the change is meant, run make docs';

const load = ({ name }) => import(/* @vite-ignore */ `../../src${name.slice('tesseral'.length)}/index.ts`);

test('the library is as its snapshot has it', async () => {
  await expect(librarySnapshot(api)).toMatchFileSnapshot('library.txt', STALE);
});

test('the command line is as its snapshot has it', async () => {
  const { signal } = new AbortController();
  const commands = await Promise.all(Object.values(COMMANDS).map(async (loadCommand) => (await loadCommand())(signal)));
  await expect(commandSnapshot(commands)).toMatchFileSnapshot('commands.txt', STALE);
});

test.each(Object.entries(referencePages(api)))('docs/%s is current', async (path, text) => {
  await expect(text).toMatchFileSnapshot(`../../docs/${path}`, STALE);
});

test('no name has two meanings', () => {
  const names = [...api.entries.flatMap(({ exports }) => exports), ...api.supporting].map(({ name }) => name);
  expect(names.filter((name, index) => names.indexOf(name) < index)).toEqual([]);
});

describe.each(api.entries)('$name', (entry) => {
  test('has a doc comment for itself and for every export', () => {
    expect(entry.summary).not.toBe('');
    expect(entry.exports.filter(({ doc }) => !doc).map(({ name }) => name)).toEqual([]);
  });

  test('exports the values that it declares, and no others', async () => {
    const declared = entry.exports.filter(({ kind }) => !['interface', 'type'].includes(kind));
    expect(Object.keys(await load(entry)).sort()).toEqual(declared.map(({ name }) => name).sort());
  });

  test('refuses an unknown option before anything else, and takes just those that are declared', async () => {
    const faults = [];
    for (const { name, call, options } of takersOfOptions(entry, await load(entry))) {
      const message = await refusalOf(() => call(...Array(options.position), { misspelt: 1 }));
      const taken = /no option "misspelt".*It takes (.*)\.$/.exec(message)?.[1].split(', ');
      const missing = options.names.filter((option) => !taken?.includes(option));
      if (missing.length > 0) faults.push(`${name}: ${taken ? `lacks ${missing}` : message}`);
      const hidden = taken?.filter((option) => !options.names.includes(option) && !isShared(option, taken)) ?? [];
      if (hidden.length > 0) faults.push(`${name}: does not declare ${hidden}`);
    }
    expect(faults).toEqual([]);
  });
});

/** Gravity and magnetic functions take each other's options, so that one object can serve a model of either kind. */
const isShared = (option, taken) => taken.includes('geoidMethod') && OPTION_NAMES.includes(option);

/** The functions and methods whose last parameter is `options`. */
function takersOfOptions({ exports }, values) {
  const methodsOf = (owner, members) =>
    members
      .filter(({ name }) => name)
      .map(({ name, options }) => ({
        name: `${owner.name}.${name}`,
        options,
        call: (...given) => (owner[name] ?? owner.prototype[name]).apply(owner, given),
      }));
  return exports
    .flatMap(({ name, kind, options, members }) =>
      kind === 'class' ? methodsOf(values[name], members) : [{ name, options, call: values[name] }],
    )
    .filter(({ options }) => options);
}

async function refusalOf(call) {
  try {
    const result = await call();
    await result?.next?.();
    return 'accepted';
  } catch (error) {
    return error.message;
  }
}
