import { cpSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { createApplication, installTools, packTarball, remove, root, run } from '../package/workspace.js';
import { buildWithNext, buildWithVite, buildWithWebpack, startVite } from './bundlers.js';
import { launchChromium, openPage } from './chromium.js';
import { ISOLATION, PUBLIC, pageOf, policy, serve } from './server.js';

const TEMPLATE = 'test/browser/application';

let tools;
let application;
let pnpmApplication;
let browser;
let cdn;
/** The bits of the geoid, from the unbundled package on a plain page. */
let digest;

beforeAll(async () => {
  tools = await installTools();
  // Below the tools, an application finds React and Next.js.
  application = createApplication(TEMPLATE, tools);
  pnpmApplication = createApplication(TEMPLATE);
  const tarball = await packTarball();
  await run(application, ['npm', 'install', tarball]);
  await run(pnpmApplication, [join(tools, 'node_modules/.bin/pnpm'), 'add', '--store-dir', '.store', tarball]);
  browser = await launchChromium();
  cdn = await serve(join(application, 'node_modules/tesseral'), PUBLIC);
  const server = await serveCdnPage({});
  const { page, runJob } = await open(server);
  [digest] = (await runJob('geoid')).digests;
  await page.close();
  server.close();
});

afterAll(async () => {
  await browser?.close();
  cdn?.close();
  remove(application);
  remove(pnpmApplication);
});

function serveCdnPage(headers) {
  const script = `import * as tesseral from '${cdn.origin}/dist/web/index.js';
    import * as datasets from '${cdn.origin}/dist/web/datasets.js';
    import { computeGeoid, digestOf } from './geoid.js';
    globalThis.jobs = {
      geoid: () => computeGeoid(tesseral, datasets),
      async createWorker() {
        const engine = await tesseral.createEngine({ workers: 2, createWorker: () => new Worker('/stub.js') });
        const grid = tesseral.regularGrid({ step: 0.25 });
        const { values } = await tesseral.gravityGrid(await datasets.loadModel('egm96'), 'geoid', grid, { engine });
        return { digest: await digestOf(values), workers: engine.usage.workers };
      },
    };`;
  const stub = `importScripts('${cdn.origin}/dist/web/worker.js');`;
  return serve(application, headers, { '/index.html': pageOf('/cdn.js'), '/cdn.js': script, '/stub.js': stub });
}

async function open(server) {
  const { page, problems } = await openPage(browser, server.origin);
  await page.waitForFunction(() => globalThis.jobs).catch((error) => expect.fail(`${error}\n${problems.join('\n')}`));
  const runJob = (name) =>
    page.evaluate((job) => globalThis.jobs[job](), name).catch((error) => expect.fail(`${error}\n${problems}`));
  return { page, problems, runJob };
}

/** Opens the server's page for one test. */
async function visit(starting) {
  const server = await starting;
  onTestFinished(() => server.close());
  const { page, problems, runJob } = await open(server);
  onTestFinished(() => page.close());
  return { page, runJob, problems: () => [...problems, ...(server.missing ?? []), ...cdn.missing] };
}

function expectGeoid(report, expected) {
  expect(report).toMatchObject({ shared: expected.isolated, binary: 'relaxed-simd', workers: 2, ...expected });
  expect(report.defaultWorkers).toBeGreaterThan(0);
  expect(report.misfit).toBeLessThan(2e-3);
  expect(report.digests).toEqual([digest, digest, digest]);
}

/** Defines the tests of one way to serve the application, once as it comes and once isolated under a policy. */
function testApplication(start, { strictPolicy = policy(), hasOwnWorker = true } = {}) {
  test.each([
    ['no headers', false, {}],
    ['COOP, COEP and a Content-Security-Policy', true, { ...ISOLATION, ...strictPolicy }],
  ])('with %s', async (_, isolated, headers) => {
    const { runJob, problems } = await visit(start(headers));
    expectGeoid(await runJob('geoid'), { isolated, schemes: ['http:'] });
    expect(await runJob('createWorker')).toEqual({ digest, workers: 2 });
    if (hasOwnWorker) {
      expect(await runJob('ownWorker')).toEqual({ digest, quantity: 'geoid', workers: 2, moved: !isolated });
    }
    if (isolated) expect(await runJob('outputs')).toEqual({ pngWidth: 480, tiff: 'II*' });
    expect(problems()).toEqual([]);
  });
}

function testBuild(build, options) {
  let folder;
  beforeAll(async () => {
    folder = await build();
  });
  testApplication((headers) => serve(folder, headers), options);
}

describe.each(['vite-7', 'vite-8'])('the development server of %s', (vite) => {
  testApplication((headers) => startVite(tools, application, vite, headers));

  test('has pre-bundled the package', () => {
    const { optimized } = JSON.parse(readFileSync(join(application, 'node_modules/.vite/deps/_metadata.json'), 'utf8'));
    expect(optimized).toHaveProperty('tesseral');
  });

  test("with pnpm's layout", async () => {
    const { runJob, problems } = await visit(startVite(tools, pnpmApplication, vite, policy()));
    expectGeoid(await runJob('geoid'), { isolated: false, schemes: ['http:'] });
    expect(problems()).toEqual([]);
  });

  test('in a monorepo, with the package hoisted above the application', async () => {
    const folder = join(application, 'packages', vite);
    mkdirSync(folder, { recursive: true });
    cpSync(join(root, TEMPLATE), folder, { recursive: true });
    cpSync(join(application, 'package.json'), join(folder, 'package.json'));
    const { runJob, problems } = await visit(startVite(tools, folder, vite, {}));
    expectGeoid(await runJob('geoid'), { isolated: false });
    expect(problems()).toEqual([]);
  });
});

describe('a build by vite-7', () => {
  const build = (configuration) => buildWithVite(tools, application, 'vite-7', configuration);
  testBuild(() => build({ root: 'without-own-worker' }), { hasOwnWorker: false });

  // Its default format for workers, iife, cannot hold a dynamic import.
  test("with worker.format 'es' runs the library in the application's own worker", async () => {
    const { runJob, problems } = await visit(serve(await build({ worker: { format: 'es' } }), policy()));
    expect(await runJob('ownWorker')).toEqual({ digest, quantity: 'geoid', workers: 2, moved: true });
    expect(problems()).toEqual([]);
  });
});

describe('a build by vite-8', () => {
  testBuild(() => buildWithVite(tools, application, 'vite-8'));
});

describe('a build by webpack', () => {
  testBuild(() => buildWithWebpack(tools, application));
});

describe('a build by Next.js', () => {
  // Next.js's own scripts are inline.
  testBuild(() => buildWithNext(tools, application), { strictPolicy: policy({ scripts: "'self' 'unsafe-inline'" }) });

  test('has rendered the page on the server', () => {
    expect(readFileSync(join(application, 'out/index.html'), 'utf8')).toContain('<p>360 rows</p>');
  });
});

describe('a module script from a CDN', () => {
  const cdnPolicy = (workers) => policy({ scripts: `'self' ${cdn.origin}`, workers });

  test.each([false, true])('starts workers from a blob; isolated: %s', async (isolated) => {
    const { runJob, problems } = await visit(serveCdnPage(isolated ? { ...ISOLATION, ...cdnPolicy('blob:') } : {}));
    expectGeoid(await runJob('geoid'), { isolated, schemes: ['blob:'] });
    expect(problems()).toEqual([]);
  });

  test("under worker-src 'self', takes a worker of the page's origin that imports the CDN's", async () => {
    const { runJob, problems } = await visit(serveCdnPage(cdnPolicy("'self'")));
    expect(await runJob('createWorker')).toEqual({ digest, workers: 2 });
    expect(problems()).toEqual([]);
  });
});
