// The examples that need a queue, each with a Redis server of its own in place of queue.example.
import { expect, onTestFinished, test } from 'vitest';
import { startRedis } from '../../support/redis.js';
import { createApplication } from '../application.js';
import { examplesOf } from '../pages.js';
import { runExample } from '../run.js';

test.each(examplesOf('redis'))('%s runs', async (_, block) => {
  const [application, redis] = await Promise.all([createApplication(), startRedis()]);
  onTestFinished(redis.remove);
  onTestFinished(() => application.close());
  const code = block.code.replaceAll('redis://queue.example', redis.url);
  expect(code).not.toContain('queue.example');
  await runExample({ ...block, code }, application);
});
