// A server of models on the loopback interface, and a cache folder, each for one test.
import { createHash } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

export const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

export function cacheFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'tesseral-cache-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** `answer(request, response, count)` answers the count-th request, from 1. `requests` collects their paths. */
export async function publish(answer) {
  const requests = [];
  const server = createServer((request, response) => answer(request, response, requests.push(request.url)));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return { origin: `http://127.0.0.1:${server.address().port}`, requests };
}
