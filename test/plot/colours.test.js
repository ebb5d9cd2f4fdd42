import { expect, test } from 'vitest';
import { COLOUR_MAPS, colourSteps } from '../../src/plot/index.js';

/** CIE lightness of an sRGB colour. */
function lightness(colour) {
  const [red, green, blue] = colour.map((value) =>
    value > 10 ? ((value / 255 + 0.055) / 1.055) ** 2.4 : value / 3294.6,
  );
  return 116 * Math.cbrt(0.2126 * red + 0.7152 * green + 0.0722 * blue) - 16;
}

const rises = (colours) =>
  colours.every((colour, step) => step < 16 || lightness(colour) > lightness(colours[step - 16]));

test.each(COLOUR_MAPS.slice(0, -4))('%s grows lighter with the value, and darker when reversed', (colours) => {
  expect(rises(colourSteps({ colours }))).toBe(true);
  expect(rises(colourSteps({ colours: `${colours}-reversed` }).reverse())).toBe(true);
});

test.each(COLOUR_MAPS.slice(-4))('%s has its light middle at zero, wherever that lies in the range', (colours) => {
  const middle = colourSteps({ colours, range: [-1, 1] })[127];
  expect(lightness(middle)).toBeGreaterThan(90);
  expect(colourSteps({ colours, range: [-50.5, 204.5] })[50]).toEqual(middle);
});
