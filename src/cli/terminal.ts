// Data go to stdout; messages and progress to stderr.
import { once } from 'node:events';

const BAR_WIDTH = 30;
const REDRAW_MILLISECONDS = 100;
const ERASE_LINE = '\r\x1b[K';
/** Control characters other than tab and newline, and the marks that reorder text. */
const UNPRINTABLE = /(?![\t\n])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;
/** The URL of a queue may be mistyped, so all up to the last `@` counts, unless it plainly ends before that. */
const QUEUE_LOGIN = /(rediss?):(?!\/\/(?:[\w.-]+|\[[\w:]+\])(?::\d+)?(?:\/\d*)?[:,]?\s).*@/gi;

let shown: { label: string; time: number } | undefined;

/** Text from files with what could command a terminal written as `\uXXXX`, which is also valid in JSON. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Masks users and passwords in URLs. */
export function withoutLogins(text: string): string {
  return text
    .replace(QUEUE_LOGIN, '$1://***@')
    .replace(/(:\/\/)[^\s/]*@/g, '$1***@')
    .replace(/([?&]password=)[^\s&']*/gi, '$1***');
}

/** A message on stderr. */
export function report(message: string): void {
  clearProgress();
  process.stderr.write(`${printable(withoutLogins(message))}\n`);
}

/** Data on stdout, as they are, except on a terminal. */
export async function print(pieces: Iterable<string> | AsyncIterable<string | Uint8Array>): Promise<void> {
  const decoder = new TextDecoder();
  for await (const piece of pieces) {
    clearProgress();
    const safe = process.stdout.isTTY
      ? printable(typeof piece === 'string' ? piece : decoder.decode(piece, { stream: true }))
      : piece;
    if (!process.stdout.write(safe)) await once(process.stdout, 'drain');
  }
}

/** Draws a progress bar if stderr is a terminal. The next message or data erase it. */
export function showProgress(label: string, fraction: number): void {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return;
  const time = performance.now();
  if (shown?.label === label && fraction < 1 && time - shown.time < REDRAW_MILLISECONDS) return;
  shown = { label, time };
  const bar = '#'.repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '-');
  const line = `${String(Math.floor(fraction * 100)).padStart(3)}% [${bar}] ${label}`;
  process.stderr.write(ERASE_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
}

/** Erases the progress bar, if one is shown. */
export function clearProgress(): void {
  if (shown) process.stderr.write(ERASE_LINE);
  shown = undefined;
}
