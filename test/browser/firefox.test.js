// Playwright cannot drive a stock Firefox, so the page posts its report to the server.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { installApplication, remove } from '../package/workspace.js';
import { ISOLATION, PUBLIC, pageOf, policy, serve } from './server.js';

const scriptFrom = (origin) => `import * as tesseral from '${origin}/node_modules/tesseral/dist/web/index.js';
  import * as datasets from '${origin}/node_modules/tesseral/dist/web/datasets.js';
  import { computeGeoid } from '/geoid.js';
  const report = await computeGeoid(tesseral, datasets).catch((error) => ({ error: String(error) }));
  const next = await (await fetch('/report', { method: 'POST', body: JSON.stringify(report) })).text();
  if (next) location = next;`;

/** No telemetry and no DNS. Whatever is not for the loopback goes to a test server as proxy, and ends there. */
function preferences(proxy) {
  const { hostname, port } = new URL(proxy);
  return Object.entries({
    'app.normandy.enabled': false,
    'app.update.enabled': false,
    'browser.region.network.url': '',
    'datareporting.healthreport.uploadEnabled': false,
    'datareporting.policy.dataSubmissionEnabled': false,
    'datareporting.usage.uploadEnabled': false,
    'toolkit.telemetry.enabled': false,
    'network.captive-portal-service.enabled': false,
    'network.connectivity-service.enabled': false,
    'network.dns.disabled': true,
    'network.trr.mode': 5,
    'network.proxy.type': 1,
    'network.proxy.http': hostname,
    'network.proxy.http_port': Number(port),
    'network.proxy.ssl': hostname,
    'network.proxy.ssl_port': Number(port),
    'network.proxy.allow_bypass': false,
    'network.proxy.failover_direct': false,
  })
    .map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`)
    .join('');
}

test('Firefox computes the geoid on workers, on a plain page, from a CDN, and isolated', async () => {
  const application = await installApplication('test/browser/application');
  onTestFinished(() => remove(application));
  const reports = [];
  const events = new EventTarget();
  const start = async (headers, next, source = '') => {
    const report = async (request) => {
      reports.push(await json(request));
      if (!next) events.dispatchEvent(new Event('done'));
      return next;
    };
    const routes = { '/index.html': pageOf('/smoke.js'), '/smoke.js': scriptFrom(source), '/report': report };
    const server = await serve(application, headers, routes);
    onTestFinished(() => server.close());
    return server;
  };
  const isolated = await start({ ...ISOLATION, ...PUBLIC, ...policy() }, '');
  const fromCdn = await start({}, isolated.origin, isolated.origin);
  const plain = await start({}, fromCdn.origin);

  const profile = join(application, 'profile');
  mkdirSync(profile);
  writeFileSync(join(profile, 'user.js'), preferences(plain.origin));
  const firefox = spawn('firefox-esr', ['--headless', '--no-remote', '--profile', profile, plain.origin], {
    env: { ...process.env, HOME: profile, MOZ_CRASHREPORTER_DISABLE: '1' },
    stdio: 'ignore',
  });
  const stopped = once(firefox, 'close');
  try {
    await Promise.race([once(events, 'done', { signal: AbortSignal.timeout(180_000) }), stopped]);
  } finally {
    firefox.kill();
    await stopped;
  }

  const digests = Array(3).fill(reports[0]?.digests?.[0]);
  expect(reports).toMatchObject([
    { isolated: false, shared: false, workers: 2, schemes: ['http:'], digests },
    { isolated: false, shared: false, workers: 2, schemes: expect.arrayContaining(['blob:']), digests },
    { isolated: true, shared: true, workers: 2, schemes: ['http:'], digests },
  ]);
  expect(reports[0].misfit).toBeLessThan(2e-3);
});
