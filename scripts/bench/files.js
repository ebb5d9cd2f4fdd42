// Paths, installers, and the files through which results pass between processes.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A path from the benchmark's folder. */
export const beside = (path) => fileURLToPath(new URL(path, import.meta.url));

/** Runs an installer, and returns what it prints. */
export const install = (script, names = []) =>
  execFileSync(beside(script), names, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] }).trim();

export async function withScratchFolder(use) {
  const folder = mkdtempSync(join(tmpdir(), 'tesseral-bench-'));
  try {
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The float64 values in a Buffer, which is copied only if it is not aligned. */
export function toValues(bytes) {
  const { buffer, byteOffset, length } = bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes);
  return new Float64Array(buffer, byteOffset, length / 8);
}
