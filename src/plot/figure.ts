// What all figures share: the page, the font, and centred blocks of text.
import { invalidArgument } from '../core/checks.js';
import { escapeXml } from '../core/xml.js';
import { FONT_FAMILY, fontFace } from './fonts.js';
import { element, INK, MUTED, text } from './svg.js';

/** The width of a figure in CSS pixels. */
export const FIGURE_WIDTH = 960;

/** Images in a figure, and PNG files unless told, have this many pixels to one CSS pixel. */
export const PIXEL_DENSITY = 2;

/** A generous mean advance of a character, in ems. Without a DOM, text cannot be measured. */
const CHARACTER_WIDTH = 0.56;

const MAX_LINES = 4;

/** Markup, and the y at which it ends. */
export interface Block {
  readonly markup: string;
  readonly bottom: number;
}

/** A vertical strip of the page. */
export interface Column {
  readonly x: number;
  readonly width: number;
}

/** The whole width of the page. */
export const PAGE: Column = { x: 0, width: FIGURE_WIDTH };

/** The words around a figure. Each has a default from the data; `''` or `[]` leaves it out, as for a paper. */
export interface FigureOptions {
  readonly title?: string;
  /** A line below the title. */
  readonly subtitle?: string;
  /** Paragraphs of small print at the foot. */
  readonly notes?: readonly string[];
}

/** Paragraphs, centred and wrapped to a column, from `top` down. Very long ones end in an ellipsis. */
export function textBlock(paragraphs: readonly string[], top: number, size: number, fill = INK, column = PAGE): Block {
  const lineLength = Math.floor((column.width - 40) / (size * CHARACTER_WIDTH));
  const lines = paragraphs.flatMap((paragraph) => wrap(paragraph, lineLength));
  const leading = 1.4 * size;
  const markup = lines.map((line, index) => text(line, column.x + column.width / 2, top + size + index * leading));
  return { markup: element('g', { 'font-size': size, fill }, ...markup), bottom: top + lines.length * leading };
}

/** About the width of a line of text, from the kinds of its characters. */
export function textWidth(words: string, size: number): number {
  const count = (kind: RegExp): number => words.match(kind)?.length ?? 0;
  const ems =
    0.55 * words.length -
    0.26 * count(/[ fijlrtI.,:;()/'⁻⁰¹²³⁴-⁹-]/g) +
    0.16 * count(/[A-HJ-Z]/g) +
    0.27 * count(/[mwMW\u2e80-\uffff]/g);
  return size * ems;
}

/** Several blocks as one. */
export function joinBlocks(blocks: readonly Block[]): Block {
  return {
    markup: blocks.map(({ markup }) => markup).join('\n'),
    bottom: Math.max(...blocks.map(({ bottom }) => bottom)),
  };
}

/** Accepts a string, or nothing. */
export function checkText(name: string, value: unknown): void {
  if (value !== undefined && typeof value !== 'string') throw invalidArgument(name, 'a string', value);
}

function wrap(paragraph: string, length: number): string[] {
  const pattern = new RegExp(`\\S.{0,${length - 1}}(?= |$)|\\S{${length}}`, 'gu');
  const lines = paragraph.replace(/\s+/g, ' ').trim().match(pattern) ?? [];
  return lines.length > MAX_LINES ? [...lines.slice(0, MAX_LINES - 1), `${lines[MAX_LINES - 1]}…`] : lines;
}

/**
 * A complete SVG document on white, which carries its font and refers to nothing outside itself. `draw` gives what
 * stands between the heading and the notes.
 */
export async function figure(
  options: FigureOptions,
  defaults: FigureOptions,
  draw: (top: number) => Promise<Block>,
): Promise<string> {
  const { title = defaults.title ?? '', subtitle = defaults.subtitle ?? '', notes = defaults.notes ?? [] } = options;
  checkText('title', title);
  checkText('subtitle', subtitle);
  if (!Array.isArray(notes) || notes.some((note) => typeof note !== 'string')) {
    throw invalidArgument('notes', 'an array of strings', notes);
  }
  const heading = textBlock([title], 16, 21);
  const subheading = textBlock([subtitle], heading.bottom, 14, MUTED);
  const body = await draw(Math.round(subheading.bottom + 10));
  const { markup, bottom } = joinBlocks([heading, subheading, body, textBlock(notes, body.bottom + 6, 12, MUTED)]);
  const size = { width: FIGURE_WIDTH, height: Math.ceil(bottom + 12) };
  return element(
    'svg',
    {
      xmlns: 'http://www.w3.org/2000/svg',
      'xmlns:xlink': 'http://www.w3.org/1999/xlink',
      ...size,
      viewBox: `0 0 ${size.width} ${size.height}`,
      role: 'img',
      'font-family': `${FONT_FAMILY}, Arial, Helvetica, sans-serif`,
      'font-size': 14,
      'text-anchor': 'middle',
      fill: INK,
    },
    element('title', {}, escapeXml(title || defaults.title || 'Figure')),
    element('style', {}, await fontFace()),
    element('rect', { ...size, fill: '#fff' }),
    markup,
  );
}
