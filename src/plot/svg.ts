// SVG as strings, so that no DOM is needed. All text and every attribute pass through escapeXml here.
import { escapeXml } from '../core/xml.js';

type Attributes = Readonly<Record<string, string | number>>;

/** A rectangle in the figure's units, with y downwards. */
export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** The colour of frames, ticks and text. */
export const INK = '#1a1a1a';

/** An element around `children`, which are markup that this module made. */
export function element(name: string, attributes: Attributes, ...children: string[]): string {
  const list = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? Number(value.toFixed(2)) : escapeXml(value)}"`,
  );
  return `<${name}${list.join('')}>${children.join('')}</${name}>`;
}

/** One line of text. `x` is its middle unless `attributes` give another `text-anchor`; `y` is its baseline. */
export function text(content: string, x: number, y: number, attributes: Attributes = {}): string {
  return element('text', { x, y, ...attributes }, escapeXml(content));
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
