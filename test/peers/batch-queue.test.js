// Batch jobs in processes of their own, with Debian's redis-server, while things fail around them.
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readdirSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { dirname, join } from 'node:path';
import { Queue } from 'bullmq';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { contentsOf, job, visible } from '../cli/batch-files.js';
import { CLI, pointMass, workspace } from '../cli/command.js';
import { freePort, startRedis } from '../support/redis.js';

const until = (condition) => vi.waitUntil(condition, { timeout: 120_000, interval: 5 });

/** Three tasks, of which the first is written in bands, and so has a draft for a second or more. */
const LONG_JOB = job({
  lmax: 60,
  quantity: 'height-anomaly',
  regions: [
    { name: 'large', step: '3m', region: '-180/180/-60/60' },
    { name: 'small', step: 2 },
    { name: 'tiny', step: 30 },
  ],
  out: 'grids/{region}.tif',
});
const SHORT = { model: 'a.gfc', quantity: 'potential', step: 90, out: 'grids/a.csv' };

/** A folder and a server, with commands that tell what they have said so far. */
async function cluster(files, ...settings) {
  const space = workspace({ 'a.gfc': pointMass(), ...files });
  const redis = await startRedis(...settings);
  const started = [];
  onTestFinished(async () => {
    for (const { child } of started) child.kill('SIGKILL');
    await Promise.all([redis.remove(), ...started.map(({ finished }) => finished)]);
  });
  const start = (line) => {
    const command = { ...space.start(line), log: '', says: (pattern) => until(() => pattern.test(command.log)) };
    command.child.stderr.on('data', (text) => {
      command.log += text;
    });
    started.push(command);
    return command;
  };
  return {
    ...space,
    redis,
    start,
    submit: (flags = '') => start(`batch job.json --queue ${redis.url} ${flags}`),
    work: (flags = '--root .') => start(`worker --queue ${redis.url} --workers 0 --stall-timeout 3 ${flags}`),
  };
}

function midTask(folder) {
  const drafts = join(folder, 'grids/.tesseral/large.tif.drafts');
  return until(() => existsSync(drafts) && readdirSync(drafts, { recursive: true }).some((name) => /tmp$/.test(name)));
}

async function stop({ child, finished }, signal) {
  child.kill(signal);
  expect((await finished).signal).toBe(signal);
}

const ended = (code, pattern) => ({ code, stderr: expect.stringMatching(pattern) });

test('local, sharded and queued runs give identical files, wherever the folders are mounted', async () => {
  const models = ['../models/a.gfc', 'egm96'].map((model) => ({ model, lmax: model === 'egm96' ? 90 : 1 }));
  const grids = { models, quantities: ['potential', 'gravity-vector'], regions: ['0/40/0/40', { name: 'world' }] };
  const tiles = { command: 'tiles', model: 'wmm2025', quantity: 'declination', dates: [2025, 2027], zoom: '0-5' };
  const { folder, start, work, redis } = await cluster();
  mkdirSync(join(folder, 'models'));
  renameSync(join(folder, 'a.gfc'), join(folder, 'models/a.gfc'));
  for (const way of ['local', 'sharded', 'queued']) {
    mkdirSync(join(folder, way));
    writeFileSync(join(folder, way, 'grids.json'), job({ ...grids, step: 2, out: '{model}/{quantity}-{region}.nc' }));
    writeFileSync(
      join(folder, way, 'tiles.json'),
      job({ ...tiles, tileSize: 16, region: '150/30/0/20', out: '{date}' }),
    );
  }
  symlinkSync(join(folder, 'queued'), join(folder, 'mount-1'));
  symlinkSync(join(folder, 'models'), join(folder, 'mount-2'));
  const workers = [work('--root mount-1 --root mount-2'), work('--root queued --root models --workers 2')];
  for (const name of ['grids.json', 'tiles.json']) {
    const lines = [
      `batch local/${name}`,
      ...[1, 2, 3].map((index) => `batch sharded/${name} --shard ${index}/3 --workers 0`),
      `batch queued/${name} --queue ${redis.url} --root queued --root models`,
    ];
    for (const result of await Promise.all(lines.map((line) => start(line).finished))) {
      expect(result).toMatchObject(ended(0, / 0 failed\n$/));
    }
  }
  const local = contentsOf(folder, 'local');
  expect(Object.keys(visible(local))).toHaveLength(150);
  expect(contentsOf(folder, 'sharded')).toEqual(local);
  expect(contentsOf(folder, 'queued')).toEqual(local);
  const loads = workers.map(({ log }) => log.match(/^loaded .*/gm) ?? []);
  expect(loads.flat().length).toBeGreaterThanOrEqual(3);
  for (const own of loads) expect(own).toEqual([...new Set(own)]);
});

test("the submitter gives the workers' warnings, each once", async () => {
  const members = { model: 'wmm2025', date: 2040, extrapolate: true, step: 90, out: '{quantity}.csv' };
  const { submit, work } = await cluster({ 'job.json': job({ ...members, quantities: ['declination', 'intensity'] }) });
  work();
  const { code, stderr } = await submit().finished;
  expect([code, stderr.match(/^warning: .*/gm)]).toEqual([0, [expect.stringContaining('Extrapolated')]]);
});

describe('nothing is lost, and no corrupt file is left,', () => {
  const files = { 'job.json': LONG_JOB };
  let expected;
  async function reference() {
    if (expected) return expected;
    const { run, folder } = workspace(files);
    expect((await run('batch job.json')).code).toBe(0);
    expected = contentsOf(folder, 'grids');
    return expected;
  }

  test.each(['SIGKILL', 'SIGTERM'])('when a worker gets %s in mid-task', async (signal) => {
    const { folder, submit, work } = await cluster(files);
    const [submitter, victim] = [submit(), work()];
    await midTask(folder);
    await stop(victim, signal);
    const left = contentsOf(folder, 'grids');
    expect([visible(left), Object.keys(left).length]).toEqual([{}, signal === 'SIGKILL' ? 1 : 0]);
    work();
    expect(await submitter.finished).toMatchObject(ended(0, /3 done/));
    expect(contentsOf(folder, 'grids')).toEqual(await reference());
  });

  test('when a worker hangs, and wakes after another has done its task', async () => {
    const { folder, submit, work } = await cluster(files);
    const [submitter, sleeper] = [submit(), work()];
    await midTask(folder);
    sleeper.child.kill('SIGSTOP');
    work();
    expect(await submitter.finished).toMatchObject(ended(0, /3 done/));
    sleeper.child.kill('SIGCONT');
    await sleeper.says(/^done .*large/m);
    expect(contentsOf(folder, 'grids')).toEqual(await reference());
  });

  test('when Redis crashes and restarts', async () => {
    const { folder, submit, work, redis } = await cluster(files);
    const [submitter, worker] = [submit(), work()];
    await midTask(folder);
    await redis.kill();
    await worker.says(/is lost.*^done .*large/ms);
    await redis.start();
    expect(await submitter.finished).toMatchObject(ended(0, /is lost.*is back.*3 done/s));
    expect(contentsOf(folder, 'grids')).toEqual(await reference());
  });

  test('when Redis comes back empty', async () => {
    const { read, submit, work, redis } = await cluster({ 'job.json': job(SHORT) }, '--appendonly', 'no');
    const submitter = submit();
    await submitter.says(/Queued 1/);
    await redis.kill();
    await redis.start();
    work();
    expect(await submitter.finished).toMatchObject(ended(0, /1 done/));
    expect(read('grids/a.csv')).toMatch(/^lat,lon,potential/);
  });

  test('when the submitter is interrupted and started again, and no task is done twice', async () => {
    const { folder, submit, work } = await cluster(files);
    const first = submit();
    await first.says(/Queued 3 of 3/);
    await stop(first, 'SIGINT');
    const second = submit();
    await second.says(/Queued 3 of 3/);
    const worker = work('--root . --stall-timeout 60');
    await midTask(folder);
    await stop(second, 'SIGKILL');
    expect(await submit().finished).toMatchObject(ended(0, / 0 failed/));
    await worker.says(/^done .*tiny/m);
    expect(worker.log.match(/^started/gm)).toHaveLength(3);
    expect(contentsOf(folder, 'grids')).toEqual(await reference());
  });

  test('when a local run is killed and started again', async () => {
    const { folder, start, run } = workspace(files);
    const victim = start('batch job.json');
    await midTask(folder);
    await stop(victim, 'SIGKILL');
    expect(visible(contentsOf(folder, 'grids'))).toEqual({});
    expect(await run('batch job.json')).toMatchObject(ended(0, /3 done/));
    expect(contentsOf(folder, 'grids')).toEqual(await reference());
  });
});

describe('failed tasks', () => {
  test('are tried again if the cause may pass, are summed up, and run anew with the next submission', async () => {
    const quantities = ['potential', 'declination', 'gravitation'];
    const members = { ...SHORT, quantities, out: 'grids/{quantity}.csv' };
    const { folder, submit, work } = await cluster({ 'job.json': job(members) });
    const obstacle = join(folder, 'grids/gravitation.csv');
    mkdirSync(obstacle, { recursive: true });
    const worker = work();
    const { code, stderr } = await submit('--retries 1').finished;
    expect(code).toBe(1);
    expect(stderr).toMatch(
      /error: 2 of 3 tasks failed:\n.*declination.csv: On .* magnetic field.*\.\n.*folder. \(2 attempts\)/,
    );
    expect(worker.log.match(/^started.*declination/gm)).toHaveLength(1);
    renameSync(obstacle, join(folder, 'moved'));
    expect(await submit().finished).toMatchObject(ended(1, /1 done, 1 finished before, 1 failed/));
  });

  test('a submission with other settings replaces the tasks that wait', async () => {
    const { folder, read, submit, work } = await cluster({ 'job.json': job(SHORT) });
    const first = submit();
    await first.says(/Queued/);
    first.child.kill('SIGSTOP');
    writeFileSync(join(folder, 'job.json'), job({ ...SHORT, quantity: 'gravitation' }));
    const second = submit();
    await second.says(/Queued/);
    first.child.kill('SIGCONT');
    work();
    expect(await first.finished).toMatchObject(ended(1, /later submission/));
    expect((await second.finished).code).toBe(0);
    expect(read('grids/a.csv')).toMatch(/^lat,lon,gravitation/);
  });

  test('finished files are not overwritten by the tasks of a submission that was taken back', async () => {
    const { folder, run, submit, work } = await cluster({ 'job.json': job(SHORT) });
    await run('batch job.json');
    const finished = contentsOf(folder, 'grids');
    writeFileSync(join(folder, 'job.json'), job({ ...SHORT, quantity: 'gravitation' }));
    const mistake = submit();
    await mistake.says(/Queued/);
    await stop(mistake, 'SIGINT');
    writeFileSync(join(folder, 'job.json'), job(SHORT));
    const again = submit();
    await again.says(/Queued|1 task:/);
    await work().says(/^(done|skipped) /m);
    expect([(await again.finished).code, contentsOf(folder, 'grids')]).toEqual([0, finished]);
  });

  test('one that succeeds at a later attempt counts as done', async () => {
    const { folder, submit, work } = await cluster({ 'job.json': job(SHORT) });
    mkdirSync(join(folder, 'grids/a.csv'), { recursive: true });
    const submitter = submit('--retries 5');
    await work().says(/^failed/m);
    renameSync(join(folder, 'grids/a.csv'), join(folder, 'moved'));
    expect(await submitter.finished).toMatchObject(ended(0, /1 done/));
  });

  test('a worker refuses an input that has changed since the submission', async () => {
    const { folder, submit, work } = await cluster({ 'job.json': job(SHORT) });
    const submitter = submit('--retries 0');
    await submitter.says(/Queued/);
    writeFileSync(join(folder, 'a.gfc'), pointMass({ name: 'OTHER' }));
    work();
    expect(await submitter.finished).toMatchObject(ended(1, /a.gfc is not as it was/));
    expect(contentsOf(folder, 'grids')).toEqual({});
  });

  test('a worker stays in its folders', async () => {
    const { folder, start, work, redis, list } = await cluster();
    for (const name of ['root', 'elsewhere', 'empty']) mkdirSync(join(folder, name));
    symlinkSync(join(folder, 'a.gfc'), join(folder, 'root/a.gfc'));
    symlinkSync(join(folder, 'elsewhere'), join(folder, 'root/link'));
    const submit = (change) => {
      writeFileSync(join(folder, 'root/job.json'), job({ ...SHORT, model: 'egm96', lmax: 1, ...change }));
      return start(`batch root/job.json --queue ${redis.url} --retries 0`).finished;
    };
    const astray = work('--root empty');
    expect(await submit({})).toMatchObject(ended(1, /Is --root the folder that it shares/));
    await stop(astray, 'SIGTERM');

    const worker = work('--root root');
    expect(await submit({ model: '../a.gfc' })).toMatchObject(ended(1, /workers cannot reach it. Give --root/));
    expect(await submit({ model: 'a.gfc' })).toMatchObject(ended(1, /a.gfc leads outside this worker's folders/));
    expect(await submit({ out: 'link/a.csv' })).toMatchObject(ended(1, /a.csv leads outside/));
    const queue = new Queue('tesseral', { connection: { host: '127.0.0.1', port: redis.port } });
    const out = { root: 0, path: '../up.csv' };
    await queue.add('grid', { version: 1, command: 'grid', settings: {}, inputs: {}, sha256: {}, out });
    await queue.close();
    await worker.says(/up.csv leads outside/);
    expect([contentsOf(folder, 'elsewhere'), contentsOf(folder, 'empty')]).toEqual([{}, {}]);
    expect(list()).toEqual(['a.gfc', 'elsewhere', 'empty', 'root']);
  });
});

describe('clear errors come of', () => {
  test('a full disk', async () => {
    const { folder } = workspace({ 'job.json': LONG_JOB });
    const disk = join(folder, 'grids');
    mkdirSync(disk);
    // Where mounting is forbidden, a limit on the size of files stands in.
    const isMounted = spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=1m', 'tmpfs', disk]).status === 0;
    try {
      const script = `${isMounted ? '' : 'ulimit -f 2048; '}exec "$0" "$1" batch job.json`;
      const { status, stderr } = spawnSync('sh', ['-c', script, process.execPath, CLI], { cwd: folder });
      const cause = isMounted ? 'no space left on device' : 'file too large';
      expect([status, `${stderr}`]).toEqual([1, expect.stringContaining(`${join(disk, 'large.tif')}: ${cause}.`)]);
      expect(`${stderr}`).toContain(isMounted ? '1 failed, 2 not begun' : '2 done');
      expect(Object.keys(contentsOf(disk)).filter((name) => name.includes('large'))).toEqual([]);
    } finally {
      if (isMounted) spawnSync('umount', [disk]);
    }
  });

  test('a queue that stays away', async () => {
    const { submit, work, redis } = await cluster({ 'job.json': job(SHORT) });
    const submitter = submit('--queue-timeout 1');
    await submitter.says(/Queued/);
    const worker = work(`--root . --queue-timeout 1 --queue ${redis.url}/1`);
    await worker.says(/Waiting for tasks/);
    await redis.kill();
    for (const { finished } of [submitter, worker]) {
      expect(await finished).toMatchObject(ended(1, /\nerror: The queue at \S+ did not come back: .*\n$/));
    }
  });

  test('a server that never answers', async () => {
    const server = createServer((socket) => socket.resume()).listen(0, '127.0.0.1');
    onTestFinished(() => server.close());
    await once(server, 'listening');
    const { run } = workspace({ 'job.json': job({ out: 'a.tif' }) });
    const result = await run(`batch job.json --queue redis://127.0.0.1:${server.address().port}`);
    expect(result).toMatchObject(ended(1, /^error: Cannot reach the queue .* no answer within 10 s/));
  });

  test('a wrong password or database, and no password is printed', async () => {
    const password = 'hunter@/2';
    const { start, redis } = await cluster({ 'job.json': job(SHORT) }, '--requirepass', password);
    const url = (login, database = '') => `redis://${login}127.0.0.1:${redis.port}${database}`;
    const right = `:${encodeURIComponent(password)}@`;
    const logs = [];
    for (const [address, message] of [
      [url(':hunter3@'), /WRONGPASS/],
      [url(''), /NOAUTH/],
      [url(right, '/99'), /DB index is out of range/],
    ]) {
      const result = await start(`batch job.json --queue ${address}`).finished;
      expect(result).toMatchObject(ended(1, message));
      logs.push(result.stderr);
    }
    vi.stubEnv('TESSERAL_QUEUE_PASSWORD', password);
    const worker = start(`worker --root . --queue ${url('', '/2')}`);
    vi.unstubAllEnvs();
    const result = await start(`batch job.json --queue ${url(right, '/2')}`).finished;
    expect(result).toMatchObject(ended(0, /1 done/));
    expect([...logs, result.stderr, worker.log].join()).not.toMatch(/hunter|\n\s+at /);
  });

  test('a server that is out of memory', async () => {
    const { submit } = await cluster({ 'job.json': job(SHORT) }, '--maxmemory', '1');
    expect(await submit().finished).toMatchObject(ended(1, /^error: The queue at \S+ failed: .*OOM/m));
  });

  test('BullMQ being absent, which local runs do not mind', async () => {
    const { folder } = workspace({ 'a.gfc': pointMass(), 'job.json': job(SHORT), 'package.json': '{"type":"module"}' });
    const project = join(dirname(CLI), '../..');
    cpSync(join(project, 'dist'), join(folder, 'dist'), { recursive: true });
    mkdirSync(join(folder, 'node_modules'));
    for (const name of ['comlink', 'commander', 'geographiclib-geodesic', 'papaparse']) {
      symlinkSync(join(project, 'node_modules', name), join(folder, 'node_modules', name));
    }
    const options = { cwd: folder, encoding: 'utf8' };
    const run = (...flags) => spawnSync(process.execPath, ['dist/node/cli.js', 'batch', 'job.json', ...flags], options);
    const { status, stderr } = run('--queue', `redis://127.0.0.1:${await freePort()}`);
    expect([status, stderr]).toEqual([1, expect.stringContaining('npm install bullmq ioredis')]);
    expect(run().status).toBe(0);
  });
});
