// The files that `tesseral orbit` and `tesseral mission` draw.
import { InvalidArgumentError } from 'commander';
import type { PlannedFile } from '../node/atomic-write.js';

export function isFigure(path: string): boolean {
  return /\.(svg|png)$/i.test(path);
}

/** The name of a file to write as a figure. */
export function parseFigurePath(path: string): string {
  if (!isFigure(path)) throw new InvalidArgumentError('A figure is written as .svg or .png.');
  return path;
}

/** A drawing in the format that its name asks for. */
export async function figureFile(path: string, svg: string): Promise<PlannedFile> {
  return { path, content: /\.png$/i.test(path) ? await (await import('../plot/index.js')).renderPng(svg) : svg };
}
