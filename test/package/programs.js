import { expect } from 'vitest';
import { run } from './workspace.js';

/** NGA's EGM96 geoid height at 0° N 0° E (WW15MGH.GRD), in metres. */
const PUBLISHED_HEIGHT = 17.162;

/** Runs application/geoid.js, or a bundle of it, checks its report, and returns the binary that it ran on. */
export async function expectGeoidProgram(folder, command, env) {
  const { stdout, stderr } = await run(folder, command, env);
  const { heights, workers, binary } = JSON.parse(stdout);
  expect({ stderr, workers }).toEqual({ stderr: '', workers: 2 });
  expect(Math.abs(heights[0] - PUBLISHED_HEIGHT)).toBeLessThan(2e-3);
  expect(heights[1]).toBe(heights[0]);
  return binary;
}

/** Runs the installed command `tesseral` with the `node` on the PATH. */
export async function expectCommand(folder, env) {
  const { stdout } = await run(folder, ['node_modules/.bin/tesseral', 'points', '--in', 'points.csv'], env);
  expect(Math.abs(stdout.trim().split(',').pop() - PUBLISHED_HEIGHT)).toBeLessThan(2e-3);
}
