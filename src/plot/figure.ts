// What all figures share: the page, the font, and centred blocks of text.
import { escapeXml } from '../core/xml.js';
import { FONT_FAMILY, fontFace } from './fonts.js';
import { element, INK, text } from './svg.js';

/** The width of a figure in CSS pixels. */
export const FIGURE_WIDTH = 960;

/** Images in a figure, and PNG files unless told, have this many pixels to one CSS pixel. */
export const PIXEL_DENSITY = 2;

/** A generous mean advance of a character, in ems. Without a DOM, text cannot be measured. */
export const CHARACTER_WIDTH = 0.56;

const MAX_LINES = 4;

/** Markup, and the y at which it ends. */
export interface Block {
  readonly markup: string;
  readonly bottom: number;
}

/** Paragraphs, centred and wrapped to the figure's width, from `top` down. Very long ones end in an ellipsis. */
export function textBlock(paragraphs: readonly string[], top: number, size: number, fill = INK): Block {
  const lineLength = Math.floor((FIGURE_WIDTH - 40) / (size * CHARACTER_WIDTH));
  const lines = paragraphs.flatMap((paragraph) => wrap(paragraph, lineLength));
  const leading = 1.4 * size;
  const markup = lines.map((line, index) => text(line, FIGURE_WIDTH / 2, top + size + index * leading));
  return { markup: element('g', { 'font-size': size, fill }, ...markup), bottom: top + lines.length * leading };
}

function wrap(paragraph: string, length: number): string[] {
  const pattern = new RegExp(`\\S.{0,${length - 1}}(?= |$)|\\S{${length}}`, 'gu');
  const lines = paragraph.replace(/\s+/g, ' ').trim().match(pattern) ?? [];
  return lines.length > MAX_LINES ? [...lines.slice(0, MAX_LINES - 1), `${lines[MAX_LINES - 1]}…`] : lines;
}

/** A complete SVG document on white, which carries its font and refers to nothing outside itself. */
export async function figure(title: string, height: number, parts: readonly string[]): Promise<string> {
  const size = { width: FIGURE_WIDTH, height: Math.ceil(height) };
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
    element('title', {}, escapeXml(title)),
    element('style', {}, await fontFace()),
    element('rect', { ...size, fill: '#fff' }),
    parts.join('\n'),
  );
}
