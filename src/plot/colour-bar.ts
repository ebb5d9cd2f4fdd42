import { scaleLinear } from 'd3-scale';
import type { ColourScale } from './colours.js';
import { type Block, CHARACTER_WIDTH, FIGURE_WIDTH, textBlock } from './figure.js';
import { colouredImage } from './image.js';
import { formatValue } from './labels.js';
import { element, INK, line, text } from './svg.js';

const WIDTH = 520;
const HEIGHT = 14;

/** A centred horizontal colour bar from `top` down. An end is pointed if data lie beyond it. */
export function colourBar(scale: ColourScale, label: string, top: number): Block {
  const { low, high, colours } = scale;
  const box = { x: (FIGURE_WIDTH - WIDTH) / 2, y: top, width: WIDTH, height: HEIGHT };
  const position = scaleLinear([low, high], [box.x, box.x + WIDTH]);
  const values = Float64Array.from(colours, (_, step) => low + ((step + 0.5) * (high - low)) / colours.length);
  const format = (value: number): string => formatValue(value, high - low);
  const fits = (ticks: number[]): boolean =>
    ticks.every((tick) => (format(tick).length + 2) * 14 * CHARACTER_WIDTH < WIDTH / ticks.length);
  const ticks = [8, 5, 3].map((count) => position.ticks(count)).find(fits) ?? [low, high];
  const tip = (x: number, direction: number, step: number): string =>
    element('path', {
      d: `M${x},${top}l${direction * HEIGHT},${HEIGHT / 2}L${x},${top + HEIGHT}`,
      fill: `rgb(${colours.at(step)})`,
    });
  const caption = textBlock([label], top + HEIGHT + 26, 15);
  const parts = [
    colouredImage({ width: values.length, height: 1, values }, scale, box),
    element(
      'g',
      { fill: 'none', stroke: INK, 'stroke-width': 0.8 },
      scale.minimum < low ? tip(box.x, -1, 0) : '',
      scale.maximum > high ? tip(box.x + WIDTH, 1, -1) : '',
      element('rect', box),
      ...ticks.map((tick) => line(position(tick), top + HEIGHT, 0, 4)),
    ),
    ...ticks.map((tick) => text(format(tick), position(tick), top + HEIGHT + 19)),
    caption.markup,
  ];
  return { markup: parts.join(''), bottom: caption.bottom };
}
