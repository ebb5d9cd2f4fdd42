// Scratch applications outside the checkout, with Tesseral installed from its tarball.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

export const root = fileURLToPath(new URL('../..', import.meta.url));

const { TESSERAL_CACHE, XDG_CACHE_HOME } = process.env;
const cache = join(TESSERAL_CACHE || join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'tesseral'), 'package-tests');

const DAY = 86_400_000;

/** A user's shell: without what the test runner has set, and with tools that do not phone home. */
export const environment = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(VITEST|NODE_ENV$|TEST$)/.test(name))),
  NEXT_TELEMETRY_DISABLED: '1',
  NEXT_IGNORE_INCORRECT_LOCKFILE: '1',
  NO_COLOR: '1',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_update_notifier: 'false',
  npm_config_prefer_offline: 'true',
};

/** Runs a program to its end. Unless that is exit code 0, it rejects with all that the program printed. */
export async function run(cwd, [program, ...parameters], env = {}) {
  try {
    const options = { cwd, env: { ...environment, ...env }, timeout: 400_000, maxBuffer: 2 ** 26 };
    return await promisify(execFile)(program, parameters, options);
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

export function scratchFolder(parent = tmpdir()) {
  mkdirSync(parent, { recursive: true });
  return mkdtempSync(join(parent, 'tesseral-'));
}

export function remove(folder) {
  if (folder) rmSync(folder, { recursive: true, force: true });
}

function digestOf(folder, files) {
  const hash = createHash('sha256');
  for (const file of files) hash.update(`${file}\0`).update(readFileSync(join(folder, file)));
  return hash.digest('hex').slice(0, 16);
}

/** The folder `name` in the cache, which `fill` makes the first time. It is there whole or not at all. */
async function cached(name, fill) {
  const target = join(cache, name);
  if (existsSync(target)) return target;
  const draft = scratchFolder(cache);
  try {
    await fill(draft);
    if (!existsSync(target)) renameSync(draft, target);
  } finally {
    remove(draft);
  }
  return target;
}

/** A folder whose node_modules holds the tools of tools/package.json, at the versions of their lock file. */
export function installTools() {
  const source = join(root, 'test/package/tools');
  return cached(`tools-${digestOf(source, ['package-lock.json'])}`, async (folder) => {
    cpSync(source, folder, { recursive: true });
    await run(folder, ['npm', 'ci', '--ignore-scripts']);
  });
}

/** Copies what the package is built from, committed or not, and returns the names of the files. */
export async function copyWorkTree(target) {
  const { stdout } = await run(root, ['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  const files = stdout.split('\0').filter((file) => /^(?!test\/|docs\/)./.test(file) && existsSync(join(root, file)));
  for (const file of files) cpSync(join(root, file), join(target, file));
  return files.sort();
}

/** Makes a git repository of that copy. */
export async function commitWorkTree(repository) {
  await copyWorkTree(repository);
  const git = ['git', '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false'];
  await run(repository, [...git, 'init']);
  await run(repository, [...git, 'add', '.']);
  await run(repository, [...git, 'commit', '--message', 'Copy the work tree']);
}

/** The tarball, built in a copy of the work tree so that the checkout's dist/ plays no part. */
export async function packTarball() {
  const copy = scratchFolder();
  try {
    const folder = await cached(`packed-${digestOf(copy, await copyWorkTree(copy))}`, async (destination) => {
      for (const name of readdirSync(cache).filter((each) => each.startsWith('packed-'))) {
        if (Date.now() - statSync(join(cache, name)).mtimeMs > DAY) remove(join(cache, name));
      }
      symlinkSync(join(root, 'node_modules'), join(copy, 'node_modules'));
      await run(copy, ['npm', 'pack', '--pack-destination', destination]);
    });
    return join(folder, readdirSync(folder)[0]);
  } finally {
    remove(copy);
  }
}

/** A new application with the files of the folder `template`, and no dependencies yet. */
export function createApplication(template, parent) {
  const folder = scratchFolder(parent);
  cpSync(join(root, template), folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ name: 'application', private: true, type: 'module' }));
  return folder;
}

/** The same, with the tarball installed. */
export async function installApplication(template, parent) {
  const tarball = await packTarball();
  const folder = createApplication(template, parent);
  await run(folder, ['npm', 'install', tarball]);
  return folder;
}
