import { scaleLinear } from 'd3-scale';
import type { ColorScale } from './colors.js';
import { type Block, PAGE, textBlock, textWidth } from './figure.js';
import { coloredImage } from './image.js';
import { formatValue, tickFormat } from './labels.js';
import { element, INK, line, powerOfTen, text } from './svg.js';

const MAX_WIDTH = 520;
const HEIGHT = 14;

/**
 * A horizontal colour bar, centred in a column from `top` down. An end is pointed if data lie beyond it. A scale that
 * `isLogarithmic` holds exponents of ten.
 */
export function colorBar(scale: ColorScale, label: string, top: number, column = PAGE, isLogarithmic = false): Block {
  const { low, high, colors } = scale;
  const width = Math.min(MAX_WIDTH, Math.round(0.68 * column.width));
  const box = { x: column.x + (column.width - width) / 2, y: top, width, height: HEIGHT };
  const position = scaleLinear([low, high], [box.x, box.x + width]);
  const values = Float64Array.from(colors, (_, step) => low + ((step + 0.5) * (high - low)) / colors.length);
  const formatOf = (ticks: number[]): ((value: number) => string) =>
    isLogarithmic ? formatExponent : tickFormat(ticks, high - low);
  const fits = (ticks: number[]): boolean =>
    ticks.every((tick) => textWidth(formatOf(ticks)(tick), 14) + 16 < width / ticks.length);
  const ticks = [8, 5, 3]
    .map((count) => position.ticks(isLogarithmic && high - low >= 2 ? Math.min(count, high - low) : count))
    .find(fits) ?? [low, high];
  const tip = (x: number, direction: number, step: number): string =>
    element('path', {
      d: `M${x},${top}l${direction * HEIGHT},${HEIGHT / 2}L${x},${top + HEIGHT}`,
      fill: `rgb(${colors.at(step)})`,
    });
  const caption = textBlock([label], top + HEIGHT + 26, 15, INK, column);
  const parts = [
    coloredImage({ width: values.length, height: 1, values }, scale, box),
    element(
      'g',
      { fill: 'none', stroke: INK, 'stroke-width': 0.8 },
      scale.minimum < low ? tip(box.x, -1, 0) : '',
      scale.maximum > high ? tip(box.x + width, 1, -1) : '',
      element('rect', box),
      ...ticks.map((tick) => line(position(tick), top + HEIGHT, 0, 4)),
    ),
    ...ticks.map((tick) => text(formatOf(ticks)(tick), position(tick), top + HEIGHT + 19)),
    caption.markup,
  ];
  return { markup: parts.join(''), bottom: caption.bottom };
}

function formatExponent(exponent: number): string {
  return Number.isInteger(exponent) ? powerOfTen(exponent) : formatValue(10 ** exponent, 10 ** (exponent + 2));
}
