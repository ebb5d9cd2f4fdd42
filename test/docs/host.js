// A plain Node process that runs scripts as it is sent them. One process for many spares each the start and the warm-up.
import { pathToFileURL } from 'node:url';
import { watchResults } from './results.js';

process.on('message', async ({ folder, path, comments }) => {
  process.chdir(folder);
  const wrongResults = watchResults(comments);
  const problems = await import(pathToFileURL(path)).then(wrongResults, (error) => [error?.stack ?? String(error)]);
  process.send(problems);
});
