// The examples that take long or need other programs. The quick scripts run again, each in a process of its own.
import { afterAll, beforeAll, test } from 'vitest';
import { createApplication } from '../application.js';
import { examplesOf, isScript } from '../pages.js';
import { runExample } from '../run.js';

let application;

beforeAll(async () => {
  application = await createApplication();
});

afterAll(() => application?.close());

const scripts = examplesOf('quick').filter(([, block]) => isScript(block));

test.each([...examplesOf('slow'), ...scripts])('%s runs', (_, block) => runExample(block, application));
