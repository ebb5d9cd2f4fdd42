import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

/** The text of a job file. */
export const job = (members) => JSON.stringify({ version: 1, ...members }, undefined, 2);

/** A digest of every file within a folder, hidden ones too, by its path. */
export function contentsOf(...parts) {
  const folder = join(...parts);
  const names = readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());
  const digest = (name) => createHash('sha256').update(readFileSync(join(folder, name)));
  return Object.fromEntries(names.sort().map((name) => [name, digest(name).digest('hex')]));
}

/** Those that a user sees. */
export const visible = (contents) =>
  Object.fromEntries(Object.entries(contents).filter(([name]) => !name.includes('.tesseral')));
