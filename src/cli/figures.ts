// Figures as files.
import { InvalidArgumentError } from 'commander';
import type { Coefficients } from '../core/coefficients.js';
import type { FileContent, PlannedFile } from '../node/atomic-write.js';

export function isFigure(path: string): boolean {
  return /\.(svg|png)$/i.test(path);
}

/** The name of a file to write as a figure. */
export function parseFigurePath(path: string): string {
  if (!isFigure(path)) throw new InvalidArgumentError('A figure is written as .svg or .png.');
  return path;
}

/** A drawing in the format that a name asks for. */
export async function encodeFigure(path: string, svg: string): Promise<string | Uint8Array> {
  return /\.png$/i.test(path) ? (await import('../plot/index.js')).renderPng(svg) : svg;
}

export async function figureFile(path: string, svg: string): Promise<PlannedFile> {
  return { path, content: await encodeFigure(path, svg) };
}

/** The magnitudes of coefficients by degree and order. */
export async function triangleFigure(path: string, coefficients: Coefficients, title?: string): Promise<FileContent> {
  return encodeFigure(path, await (await import('../plot/index.js')).plotTriangle(coefficients, { title }));
}
