import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';

/** The headers that give a page SharedArrayBuffer. */
export const ISOLATION = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

/** The headers of a CDN. */
export const PUBLIC = { 'Access-Control-Allow-Origin': '*', 'Cross-Origin-Resource-Policy': 'cross-origin' };

/** A Content-Security-Policy without eval and inline scripts. */
export function policy({ scripts = "'self'", workers = "'self'", wasm = "'wasm-unsafe-eval'" } = {}) {
  return { 'Content-Security-Policy': `script-src ${scripts} ${wasm}; worker-src ${workers}` };
}

const TYPES = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.wasm': 'application/wasm',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};

/**
 * Serves a folder on a loopback port of its own. `routes` maps a path to the text to send in place of a file, or to
 * null for a file that is missing. `requests` collects the paths asked for, and `missing` those that got a 404.
 */
export async function serve(folder, headers = {}, routes = {}) {
  const requests = [];
  const missing = [];
  const server = createServer(async (request, response) => {
    const url = new URL(request.url, 'http://127.0.0.1');
    const path = url.pathname === '/' ? '/index.html' : url.pathname;
    requests.push(path);
    const route = path in routes ? routes[path] : await readFile(join(folder, path)).catch(() => null);
    const body = typeof route === 'function' ? await route(request) : route;
    if (body === null) missing.push(path);
    const type = TYPES[extname(path)] ?? 'application/octet-stream';
    response.writeHead(body === null ? 404 : 200, { 'Content-Type': type, ...headers }).end(body);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return {
    origin: `http://127.0.0.1:${server.address().port}`,
    requests,
    missing,
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}

/** An empty page that runs a module. The icon spares the server a request. */
export function pageOf(script) {
  return `<!doctype html><link rel="icon" href="data:,"><script type="module" src="${script}"></script>`;
}
