import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { copySite, listSite, serveSite } from '../../src/cli/explorer-site.js';
import { workspace } from './command.js';

/** A small build, with files beside the site that are none of its business. */
function build() {
  const { folder } = workspace({ 'private.txt': 'private' });
  for (const file of ['explorer/index.html', 'web/chunks/a.js', 'web/worker.d.ts', 'assets/b.js', 'node/cli.js']) {
    mkdirSync(dirname(join(folder, 'dist', file)), { recursive: true });
    writeFileSync(join(folder, 'dist', file), file);
  }
  return { folder, dist: join(folder, 'dist') };
}

async function serve(dist) {
  const server = await serveSite(await listSite(dist), 0);
  onTestFinished(() => server.close());
  return server.address();
}

/** Sends the path as it is; fetch would tidy it. */
async function ask(port, path, method = 'GET') {
  const [response] = await once(request({ host: '127.0.0.1', port, path, method, agent: false }).end(), 'response');
  return { status: response.statusCode, headers: response.headers, body: (await response.toArray()).join('') };
}

test('the server answers on loopback with its own files and no others', async () => {
  const { folder, dist } = build();
  const { address, port } = await serve(dist);
  expect(address).toBe('127.0.0.1');
  expect(await ask(port, '/?from=mail')).toMatchObject({ status: 200, body: 'explorer/index.html' });
  expect((await ask(port, '/tesseral/web/chunks/a.js')).headers['content-type']).toMatch(/^text\/javascript/);
  const others = ['/../../private.txt', '/%2e%2e/%2e%2e/private.txt', '/..\\..\\private.txt', `/${folder}/private.txt`];
  for (const path of [...others, '/tesseral/node/cli.js', '/tesseral/web/../node/cli.js', '/tesseral/', '/%']) {
    expect(await ask(port, path), path).toMatchObject({ status: 404, body: 'Not found\n' });
  }
  expect((await ask(port, '/index.html', 'PUT')).status).toBe(405);
});

test('a port in use, and a build without the explorer, are named', async () => {
  const { folder, dist } = build();
  const { port } = await serve(dist);
  await expect(serveSite(new Map(), port)).rejects.toThrow(`Cannot listen on port ${port}: it is in use`);
  await expect(listSite(folder)).rejects.toThrow(/explorer is missing/);
});

test('the site is copied to a new or empty folder, and never over files', async () => {
  const { folder, dist } = build();
  const site = await listSite(dist);
  mkdirSync(join(folder, 'empty'));
  for (const name of ['empty', 'new/site/']) {
    await copySite(site, join(folder, name));
    expect(readFileSync(join(folder, name, 'tesseral/assets/b.js'), 'utf8')).toBe('assets/b.js');
  }
  await expect(copySite(site, dist)).rejects.toThrow(/not empty/);
  await expect(copySite(new Map([['a.js', join(folder, 'gone.js')]]), join(folder, 'half'))).rejects.toThrow(/gone.js/);
  expect(readdirSync(folder).sort()).toEqual(['dist', 'empty', 'new', 'private.txt']);
});

test('the command prints its address, and ends on Ctrl-C', async () => {
  const { child, finished } = workspace().start('explore --port 0');
  // A command that fails prints no address, and its message is then what the test shows.
  const [line] = await Promise.race([once(child.stdout, 'data'), finished.then(({ stderr }) => [stderr])]);
  expect(line).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\n$/);
  expect((await ask(new URL(line).port, '/')).body).toContain('<title>Tesseral explorer</title>');
  child.kill('SIGINT');
  expect((await finished).signal).toBe('SIGINT');
});

test('a port that is none is bad usage', async () => {
  expect(await workspace().run('explore --port 70000')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/0 to 65535/),
  });
});
