// The pens of lines and dots, in charts and on maps, and the key that names them.
import { interpolateTurbo } from 'd3-scale-chromatic';
import { checkChoice, checkPositive, invalidArgument } from '../core/checks.js';
import { type Block, checkText, FIGURE_WIDTH, textWidth } from './figure.js';
import { type Attributes, element, line, text } from './svg.js';

const STYLES = ['line', 'dashed', 'dots', 'line-dots'] as const;

/** How a series or an overlay is drawn. */
export interface LineOptions {
  /** Its name in the legend. Without one it is not listed. */
  readonly label?: string;
  readonly style?: (typeof STYLES)[number];
  /** A CSS colour such as `#0072b2` or `black`. Default: the next of a palette for colour-blind readers. */
  readonly color?: string;
  /** The width of the line, in pixels. Dots are three times as wide. */
  readonly width?: number;
}

/** `LineOptions` with nothing left open. */
export type Pen = Required<LineOptions>;

/** Okabe and Ito's colours, without their yellow, which is faint on white. */
const PALETTE = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];
const COLOR = /^(#[\da-f]{3,8}|[a-z]+|(rgb|hsl)a?\([\d\s.,%/]+\))$/i;
const SAMPLE_WIDTH = 28;
const MAX_LABEL = 100;

/** The default colour of the line at `index`, out of `count`. */
export function paletteColor(index: number, count: number): string {
  return count <= PALETTE.length ? PALETTE[index] : interpolateTurbo(0.05 + (0.9 * index) / (count - 1));
}

/** Validates the options that `name` gave, and fills in the rest. */
export function penOf(name: string, options: LineOptions, defaults: Omit<Pen, 'label'>): Pen {
  const { label = '', style = defaults.style, color = defaults.color, width = defaults.width } = options;
  checkText(`${name}.label`, label);
  checkChoice(`${name}.style`, style, STYLES);
  checkPositive(`${name}.width`, width);
  if (typeof color !== 'string' || !COLOR.test(color)) {
    throw invalidArgument(`${name}.colour`, 'a CSS colour such as "#0072b2"', color);
  }
  return { label, style, color, width };
}

/** The pattern of a pen's line. */
export function dashes({ style, width }: Pen): string {
  return style === 'dashed' ? `${4 * width} ${3 * width}` : 'none';
}

/** The attributes of a pen's line. */
export function stroke(pen: Pen): Attributes {
  return { fill: 'none', stroke: pen.color, 'stroke-width': pen.width, 'stroke-dasharray': dashes(pen) };
}

/** The radius of a pen's dots; 0 if it draws none. */
export function dotRadius({ style, width }: Pen): number {
  return style.endsWith('dots') ? 1.5 * width : 0;
}

/** The pens that have a label, in centred rows from `top` down. */
export function legend(pens: readonly Pen[], top: number): Block {
  const rows: Pen[][] = [];
  for (const pen of pens.filter(({ label }) => label)) {
    const entry = pen.label.length > MAX_LABEL ? { ...pen, label: `${pen.label.slice(0, MAX_LABEL)}…` } : pen;
    const last = rows.at(-1);
    if (last && widthOf([...last, entry]) < FIGURE_WIDTH - 40) last.push(entry);
    else rows.push([entry]);
  }
  const entries = rows.flatMap((row, rowIndex) =>
    row.map((pen, index) => {
      const x = (FIGURE_WIDTH - widthOf(row)) / 2 + widthOf(row.slice(0, index)) + 12;
      const y = top + 14 + 22 * rowIndex;
      return [
        pen.style === 'dots' ? '' : element('g', stroke(pen), line(x, y, SAMPLE_WIDTH, 0)),
        dotRadius(pen)
          ? element('circle', { cx: x + SAMPLE_WIDTH / 2, cy: y, r: dotRadius(pen), fill: pen.color })
          : '',
        text(pen.label, x + SAMPLE_WIDTH + 7, y + 5),
      ].join('');
    }),
  );
  const markup = element('g', { class: 'legend', 'text-anchor': 'start' }, ...entries);
  return { markup, bottom: top + (rows.length ? 22 * rows.length + 4 : 0) };
}

function widthOf(row: readonly Pen[]): number {
  return row.reduce((sum, { label }) => sum + SAMPLE_WIDTH + 31 + textWidth(label, 14), 0);
}
