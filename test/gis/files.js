import { readdirSync } from 'node:fs';
import { sep } from 'node:path';

/** The paths of all files within a folder. */
export const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.includes('.'))
    .map((name) => name.replaceAll(sep, '/'))
    .sort();
