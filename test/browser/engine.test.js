// The engine in Chromium, from the unbundled package. Functions given to `evaluate` run in the page.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { installApplication, remove } from '../package/workspace.js';
import { launchChromium, openPage } from './chromium.js';
import { ISOLATION, pageOf, policy, serve } from './server.js';

const PACKAGE = '/node_modules/tesseral';
const WORKER = `${PACKAGE}/dist/web/worker.js`;

let application;
let browser;

beforeAll(async () => {
  application = await installApplication('test/browser/application');
  browser = await launchChromium();
});

afterAll(async () => {
  await browser?.close();
  remove(application);
});

async function visit(headers = {}, routes = {}) {
  const server = await serve(application, headers, { '/index.html': pageOf('/unbundled.js'), ...routes });
  const { page, problems } = await openPage(browser, server.origin);
  onTestFinished(async () => {
    await page.close();
    server.close();
  });
  return { page, problems, server };
}

const errorLike = (code, message) => ({ name: 'TesseralError', code, message: expect.stringMatching(message) });

test('transfer, shared memory and one thread give the same bits', async () => {
  const compute = async (headers, workers) => {
    const { page, problems } = await visit(headers);
    const result = await page.evaluate(async (workers) => {
      const { analyze, createEngine, evaluate, gaussGrid, synthesize } = tesseral;
      const engine = await createEngine({ workers });
      const coefficients = sample(400);
      const field = await synthesize(coefficients, gaussGrid(400), { engine });
      const back = await analyze(field, { engine });
      const sets = [1, 2, 3, 4, 5].map((seed) => sample(127, seed));
      const fields = await synthesize(sets, gaussGrid(127), { engine });
      const backs = await analyze(fields, { engine });
      const lat = Array.from({ length: 3000 }, (_, index) => 90 * Math.sin(index));
      const values = await evaluate(coefficients, { lat, lon: lat.map((_, index) => index) }, { engine });
      const results = [coefficients, field, back, ...sets, ...fields, ...backs, { values }];
      return {
        mode: { workers: engine.usage.workers, shared: !(field.values.buffer instanceof ArrayBuffer) },
        error: back.values.reduce((most, value, at) => Math.max(most, Math.abs(value - coefficients.values[at])), 0),
        digests: await Promise.all(results.map((each) => digestOf(each.values))),
      };
    }, workers);
    expect(problems).toEqual([]);
    expect(result.error).toBeLessThan(1e-11);
    return result;
  };
  const expected = await compute({}, 0);
  expect(await compute({}, 2)).toEqual({ ...expected, mode: { workers: 2, shared: false } });
  expect(await compute(ISOLATION, 3)).toEqual({ ...expected, mode: { workers: 3, shared: true } });
});

test('without shared memory a worker gets a model once, and again when it has changed', async () => {
  const { page } = await visit();
  const { sent, modelBytes, shift } = await page.evaluate(async () => {
    let bytes = 0;
    const bytesIn = (value) => {
      if (ArrayBuffer.isView(value)) return value.buffer.byteLength;
      return Object.values(typeof value === 'object' ? (value ?? {}) : {}).reduce(
        (sum, part) => sum + bytesIn(part),
        0,
      );
    };
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (message, transfer) {
      bytes += bytesIn(message);
      postMessage.call(this, message, transfer);
    };
    const engine = await tesseral.createEngine({ workers: 1 });
    const model = sample(720);
    const sent = [];
    const call = async () => {
      bytes = 0;
      const [value] = await tesseral.evaluate(model, { lat: Array(200).fill(30), lon: 40 }, { engine });
      sent.push(bytes);
      return value;
    };
    await call();
    const before = await call();
    model.set(0, 0, model.get(0, 0) + 5);
    return { sent, modelBytes: model.values.byteLength, shift: (await call()) - before };
  });
  expect(sent.map((bytes) => Math.round((10 * bytes) / modelBytes) / 10)).toEqual([1, 0, 1]);
  expect(shift).toBeCloseTo(5, 10);
});

describe.each([
  ['transfer', {}],
  ['shared memory', ISOLATION],
])('with %s', (_, headers) => {
  test.each([0, 2])('and %i workers, a call stops on abort, and the next one is right', async (workers) => {
    const { page, problems } = await visit(headers);
    const result = await page.evaluate(async (workers) => {
      const engine = await tesseral.createEngine({ workers });
      const controller = new AbortController();
      let progress;
      const onProgress = (fraction) => {
        progress = fraction;
        controller.abort();
      };
      const options = { engine, onProgress, signal: controller.signal };
      const { name } = await failureOf(tesseral.synthesize(sample(1023), tesseral.gaussGrid(1023), options));
      return { name, progress, error: await closedFormError(engine) };
    }, workers);
    expect(result.name).toBe('AbortError');
    expect(result.progress).toBeLessThan(1);
    expect(result.error).toBeLessThan(1e-14);
    expect(problems).toEqual([]);
  });

  test.each([0, 2])('and %i workers, the event loop turns during a long call', async (workers) => {
    const { page } = await visit(headers);
    const turns = await page.evaluate(async (workers) => {
      const engine = await tesseral.createEngine({ workers });
      // Only the turns between the first and the last report of progress count.
      const seen = new Set();
      let progress = 0;
      setInterval(() => seen.add(progress));
      const onProgress = (fraction) => {
        progress = fraction;
      };
      await tesseral.synthesize(sample(2159), tesseral.gaussGrid(2159), { engine, onProgress });
      return [...seen].filter((fraction) => fraction > 0 && fraction < 1).length;
    }, workers);
    expect(turns).toBeGreaterThan(10);
  });

  test('a crash rejects the call, and the pool recovers', async () => {
    const crashOnce = `importScripts('${WORKER}');
      let messages = 0;
      postMessage = ((post) => (...message) => ++messages < 3 && post(...message))(postMessage);
      addEventListener('message', () => { if (messages === 3) throw new Error('broken on purpose'); });`;
    const { page, problems } = await visit(headers, { '/crash.js': crashOnce });
    const result = await page.evaluate(async (script) => {
      const scripts = ['/crash.js', script];
      const engine = await tesseral.createEngine({ workers: 1, createWorker: () => new Worker(scripts.shift()) });
      const failure = await failureOf(closedFormError(engine));
      return { failure, error: await closedFormError(engine), workers: engine.usage.workers };
    }, WORKER);
    expect(result).toMatchObject({ failure: errorLike('worker-failed', /crashed.*broken on purpose/), workers: 1 });
    expect(result.error).toBeLessThan(1e-14);
    expect(problems).toEqual([]);
  });
});

describe('a worker that cannot start', () => {
  test("rejects the call if it is the caller's, and the pool recovers", async () => {
    const { page } = await visit();
    const result = await page.evaluate(async (worker) => {
      let script = '/missing.js';
      const engine = await tesseral.createEngine({ workers: 2, createWorker: () => new Worker(script) });
      const failure = await failureOf(closedFormError(engine));
      script = worker;
      return { failure, error: await closedFormError(engine), workers: engine.usage.workers };
    }, WORKER);
    expect(result).toMatchObject({ failure: errorLike('worker-failed', /did not start.*not found/), workers: 2 });
    expect(result.error).toBeLessThan(1e-14);
  });

  test.each([
    ['is missing', null],
    ["is answered with the application's page", '<!doctype html>'],
  ])("gives way to a blob if the package's file %s", async (_, answer) => {
    const { page } = await visit({}, { [WORKER]: answer });
    const { error, workers } = await page.evaluate(async () => {
      const engine = await tesseral.createEngine({ workers: 2 });
      return { error: await closedFormError(engine), workers: engine.usage.workers };
    });
    expect(error).toBeLessThan(1e-14);
    expect(workers).toBe(2);
  });

  test("under worker-src 'none' fails an engine that asks for workers, but not the default one", async () => {
    const { page } = await visit(policy({ workers: "'none'" }));
    const result = await page.evaluate(async () => ({
      errors: [await closedFormError(), await closedFormError()],
      failure: await failureOf(closedFormError(await tesseral.createEngine({ workers: 2 }))),
    }));
    expect(Math.max(...result.errors)).toBeLessThan(1e-14);
    expect(result.failure).toEqual(errorLike('worker-failed', /Content-Security-Policy.*set workers to 0/));
  });
});

describe('the binary', () => {
  test("without 'wasm-unsafe-eval' the error names it", async () => {
    const { page } = await visit(policy({ wasm: '' }));
    const failure = await page.evaluate(() => failureOf(tesseral.createEngine()));
    expect(failure).toEqual(errorLike('engine-unavailable', /script-src must allow 'wasm-unsafe-eval'/));
  });

  test.each(['string', 'URL', 'bytes', 'module'])('can be given as %s', async (form) => {
    const { page, server } = await visit(policy());
    const result = await page.evaluate(
      async ([form, string]) => {
        const bytes = await (await fetch(string)).arrayBuffer();
        const wasm = { string, URL: new URL(string, location), bytes, module: await WebAssembly.compile(bytes) }[form];
        const engine = await tesseral.createEngine({ wasm, workers: 2 });
        return { error: await closedFormError(engine), binary: engine.binary, workers: engine.usage.workers };
      },
      [form, `${PACKAGE}/wasm/simd.wasm`],
    );
    expect(result).toMatchObject({ binary: 'custom', workers: 2 });
    expect(result.error).toBeLessThan(1e-14);
    expect(server.requests.filter((path) => path.includes('/assets/'))).toEqual([]);
  });

  test('at a wrong address gets an error with the status', async () => {
    const { page } = await visit();
    const failure = await page.evaluate(() => failureOf(tesseral.createEngine({ wasm: '/missing.wasm' })));
    expect(failure).toEqual(errorLike('engine-unavailable', /missing\.wasm answered with status 404/));
  });
});

test('models, formats and plots are requested when they are used, and a PNG map shows in the page', async () => {
  const { page, problems, server } = await visit(policy());
  const requestsOf = async (step) => {
    const result = await page.evaluate(step);
    const paths = server.requests.splice(0);
    const assets = paths.filter((path) => path.includes('/assets/')).map((path) => path.split('/').pop());
    const code = paths.filter((path) => path.includes('/web/')).map((path) => readFileSync(join(application, path)));
    const functions = ['readGravityModel', 'writeGeoTiff', 'plotMap'];
    return [assets.sort(), functions.filter((name) => code.join().includes(`function ${name}(`)), result];
  };

  expect(await requestsOf(() => {})).toEqual([[], [], undefined]);
  expect(await requestsOf(async () => void (await closedFormError()))).toEqual([['relaxed.wasm.js'], [], undefined]);
  expect(
    await requestsOf(async () => {
      const model = await (await load('datasets')).loadModel('egm96');
      globalThis.geoid = await tesseral.gravityGrid(model, 'geoid', tesseral.regularGrid({ step: 1 }));
    }),
  ).toEqual([['egm96.tsh.js'], ['readGravityModel'], undefined]);
  expect(await requestsOf(async () => void (await load('io')))).toEqual([[], ['writeGeoTiff'], undefined]);
  expect(
    await requestsOf(async () => {
      globalThis.svg = await (await load('plot')).plotMap(geoid);
    }),
  ).toEqual([['arimo-latin-400-normal.woff2.js', 'land-110m.json.js'], ['plotMap'], undefined]);

  const [assets, , picture] = await requestsOf(async () => {
    const png = await (await load('plot')).renderPng(svg);
    const image = document.body.appendChild(new Image());
    image.src = URL.createObjectURL(new Blob([png], { type: 'image/png' }));
    await image.decode();
    const context = new OffscreenCanvas(image.naturalWidth, image.naturalHeight).getContext('2d');
    context.drawImage(image, 0, 0);
    const { data } = context.getImageData(0, image.naturalHeight / 3, image.naturalWidth, 1);
    return { width: image.naturalWidth, colorsInOneRow: new Set(new Uint32Array(data.buffer)).size };
  });
  expect(assets).toEqual(['Arimo_400Regular.ttf.js', 'index_bg.wasm.js']);
  expect(picture.width).toBe(1920);
  expect(picture.colorsInOneRow).toBeGreaterThan(50);
  expect(problems).toEqual([]);
});
