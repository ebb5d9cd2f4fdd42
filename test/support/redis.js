// A Redis server of one's own: Debian's redis-server on a free port of loopback, with persistence on.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A port of loopback on which nothing listens. */
export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** `kill` ends the server as a crash would, `start` brings it back with its data, and `remove` clears up. */
export async function startRedis(...settings) {
  const port = await freePort();
  const folder = mkdtempSync(join(tmpdir(), 'tesseral-redis-'));
  const fixed = ['--bind', '127.0.0.1', '--port', `${port}`, '--dir', folder, '--save', ''];
  let server;
  const redis = {
    port,
    url: `redis://127.0.0.1:${port}`,
    start() {
      server = spawn('redis-server', [...fixed, '--appendonly', 'yes', '--appendfsync', 'always', ...settings]);
      let log = '';
      return new Promise((resolve, reject) => {
        server.on('error', reject).on('exit', () => reject(new Error(`redis-server stopped:\n${log}`)));
        server.stdout.on('data', (text) => {
          log += text;
          if (log.includes('Ready to accept connections')) resolve();
        });
      });
    },
    async kill() {
      if (server.kill('SIGKILL')) await once(server, 'exit');
    },
    async remove() {
      await redis.kill();
      rmSync(folder, { recursive: true });
    },
  };
  await redis.start();
  return redis;
}
