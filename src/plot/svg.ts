// SVG as strings, so that no DOM is needed. All text and every attribute pass through escapeXml here.
import { escapeXml } from '../core/xml.js';

export type Attributes = Readonly<Record<string, string | number>>;

/** A rectangle in the figure's units, with y downwards. */
export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** The colour of frames, ticks and text. */
export const INK = '#1a1a1a';

/** The colour of subtitles and notes. */
export const MUTED = '#555';

const RAISED = '⁰¹²³⁴⁵⁶⁷⁸⁹';
const EXPONENT = /((?<=10)[⁻⁰¹²³⁴-⁹]+|[⁻⁰¹⁴-⁹][⁰¹²³⁴-⁹]*)/;

/** An element around `children`, which are markup that this module made. */
export function element(name: string, attributes: Attributes, ...children: string[]): string {
  const list = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? Number(value.toFixed(2)) : escapeXml(value)}"`,
  );
  return `<${name}${list.join('')}>${children.join('')}</${name}>`;
}

/** One line of text. `x` is its middle unless `attributes` give another `text-anchor`; `y` is its baseline. */
export function text(content: string, x: number, y: number, attributes: Attributes = {}): string {
  return element('text', { x, y, ...attributes }, textContent(content));
}

/** Text as markup. Fonts lack most superscript digits, so exponents other than those of units are raised by hand. */
export function textContent(content: string): string {
  const [first, ...rest] = escapeXml(content).split(EXPONENT);
  const spans = rest.map((part, index) =>
    index % 2 === 0
      ? element('tspan', { dy: '-0.5em', 'font-size': '0.75em' }, lowered(part))
      : part && element('tspan', { dy: '0.375em' }, part),
  );
  return first + spans.join('');
}

/** 10 to a whole power, as `10⁻³`. */
export function powerOfTen(exponent: number): string {
  return `10${Array.from(String(exponent), (digit) => (digit === '-' ? '⁻' : RAISED[Number(digit)])).join('')}`;
}

function lowered(exponent: string): string {
  return Array.from(exponent, (digit) => (digit === '⁻' ? '−' : RAISED.indexOf(digit))).join('');
}

/** Shows `children` only within `box`. Unlike a clip path it needs no id, which figures in one page would share. */
export function clipped(box: Box, ...children: string[]): string {
  return element('svg', { ...box, viewBox: `${box.x} ${box.y} ${box.width} ${box.height}` }, ...children);
}

/** A straight line from (x, y), by (dx, dy). */
export function line(x: number, y: number, dx: number, dy: number): string {
  return element('line', { x1: x, y1: y, x2: x + dx, y2: y + dy });
}

/** Bytes as a `data:` URL. */
export function dataUrl(type: string, bytes: Uint8Array): string {
  let binary = '';
  for (let start = 0; start < bytes.length; start += 4096) {
    binary += String.fromCharCode(...bytes.subarray(start, start + 4096));
  }
  return `data:${type};base64,${btoa(binary)}`;
}
