// The explorer as a list of files, from which it is either served or copied.
import { existsSync } from 'node:fs';
import { cp, mkdir, readdir, readFile, rename, rm, rmdir } from 'node:fs/promises';
import { createServer, type Server } from 'node:http';
import { createRequire } from 'node:module';
import { dirname, extname, join, relative, resolve, sep } from 'node:path';
import { messageOf, TesseralError } from '../core/errors.js';

/** For each path in the site, the file that holds it. */
export type Site = ReadonlyMap<string, string>;

/** Where the folders of dist lie in the site. */
const MOUNTS = { explorer: '', web: 'tesseral/web/', assets: 'tesseral/assets/' };

const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.txt': 'text/plain; charset=utf-8',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
};

const HEADERS = {
  // These two let the workers share memory.
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-cache',
};

/** The address that the server listens on. */
export const LOOPBACK = '127.0.0.1';

/** The site within a build; by default, that of this package. */
export async function listSite(
  dist = join(dirname(createRequire(import.meta.url).resolve('tesseral/package.json')), 'dist'),
): Promise<Site> {
  if (!existsSync(join(dist, 'explorer/index.html'))) {
    throw new TesseralError('file-system', `The explorer is missing from ${dist}. Run "npm run build" there.`);
  }
  const site = new Map<string, string>();
  for (const [name, mount] of Object.entries(MOUNTS)) {
    for (const file of await filesUnder(join(dist, name))) {
      if (extname(file) in TYPES) site.set(mount + relative(join(dist, name), file).replaceAll(sep, '/'), file);
    }
  }
  return site;
}

async function filesUnder(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true });
  const lists = entries.map((entry) =>
    entry.isDirectory() ? filesUnder(join(folder, entry.name)) : [join(folder, entry.name)],
  );
  return (await Promise.all(lists)).flat();
}

/** Serves the site on loopback. A request only picks from its list, so it can name no other file. Port 0 is any. */
export function serveSite(site: Site, port: number): Promise<Server> {
  const server = createServer(async ({ method, url = '' }, response) => {
    if (method !== 'GET' && method !== 'HEAD') return void response.writeHead(405, { Allow: 'GET, HEAD' }).end();
    const file = site.get(url.split('?')[0].slice(1) || 'index.html');
    const body = file && (await readFile(file).catch(() => undefined));
    if (!file || !body)
      return void response.writeHead(404, { ...HEADERS, 'Content-Type': TYPES['.txt'] }).end('Not found\n');
    response
      .writeHead(200, { ...HEADERS, 'Content-Type': TYPES[extname(file)], 'Content-Length': body.length })
      .end(body);
  });
  return new Promise((onListening, onFailure) => {
    server.once('error', (cause: NodeJS.ErrnoException) => {
      const reason = cause.code === 'EADDRINUSE' ? 'it is in use' : cause.message;
      const message = `Cannot listen on port ${port}: ${reason}. Give another --port, or 0 for any that is free.`;
      onFailure(new TesseralError('invalid-argument', message, { cause }));
    });
    server.listen(port, LOOPBACK, () => onListening(server));
  });
}

/** Copies the site to a folder that is new or empty, whole or not at all. */
export async function copySite(site: Site, folder: string): Promise<void> {
  const draft = `${resolve(folder)}.${process.pid}.tmp`;
  try {
    if (existsSync(folder) && (await readdir(folder)).length > 0) throw new Error('it is not empty. Name a new folder');
    await mkdir(draft, { recursive: true });
    for (const [path, file] of site) await cp(file, join(draft, path));
    // Windows renames onto no folder, not even an empty one.
    if (existsSync(folder)) await rmdir(resolve(folder));
    await rename(draft, resolve(folder));
  } catch (cause) {
    await rm(draft, { recursive: true, force: true }).catch(() => {});
    throw new TesseralError('file-system', `Cannot write the site to ${folder}: ${messageOf(cause)}.`, { cause });
  }
}
