// The models on offer: those that come with Tesseral, and the user's files.
import type { Model } from 'tesseral';
import { listModels, loadModel } from 'tesseral/datasets';
import { read } from 'tesseral/io';
import { controls } from './form.js';
import type { Task } from './page.js';

/** A model, and what its reader had to say. */
export interface OpenModel {
  /** Its value in the list of models, and in a link. */
  readonly key: string;
  readonly model: Model;
  readonly notes: readonly string[];
}

export const DEFAULT_MODEL = 'egm96';

/** What the key of a file begins with. Its name follows. */
export const FILE_PREFIX = 'file:';

const opened = new Map<string, OpenModel>();

/** Fills the list. Models that would have to be downloaded are left out, since the page asks nothing of other hosts. */
export async function listEmbeddedModels(): Promise<void> {
  for (const { name, title, kind, lmax, files } of await listModels()) {
    if (files.length === 0) controls.model.add(new Option(`${title} · ${kind}, degree ${lmax}`, name));
  }
}

/** The model of a key. */
export async function openModel(key: string, task: Task): Promise<OpenModel> {
  const known = opened.get(key);
  if (known) return known;
  if (key.startsWith(FILE_PREFIX)) {
    throw new Error(`This view was made from the file ${key.slice(FILE_PREFIX.length)}. Open that file to see it.`);
  }
  if (!Array.from(controls.model.options).some(({ value }) => value === key))
    throw new Error(`The explorer has no model “${key}”. Choose one, or open a file.`);
  const entry = { key, model: await loadModel(key, task), notes: [] };
  opened.set(key, entry);
  return entry;
}

/** Reads a file and adds it to the list, in place of one of the same name. Returns its key. */
export async function addFile(file: File, task: Task): Promise<string> {
  const content = await read(file, task).catch((error: Error) => {
    throw new Error(`${file.name}: ${error.message}`);
  });
  if (!('model' in content)) {
    throw new Error(
      content.kind === 'coefficients'
        ? `${file.name} holds coefficients, but not the constants that make them a gravity or magnetic model.`
        : `${file.name} holds no gravity or magnetic model.`,
    );
  }
  const key = FILE_PREFIX + file.name;
  if (!opened.has(key)) controls.model.add(new Option(file.name, key));
  opened.set(key, { key, model: content.model, notes: content.notes });
  return key;
}
