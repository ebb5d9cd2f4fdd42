import { expect, test } from 'vitest';
import { COLOR_MAPS, colorSteps } from '../../src/plot/index.js';

/** CIE lightness of an sRGB colour. */
function lightness(color) {
  const [red, green, blue] = color.map((value) =>
    value > 10 ? ((value / 255 + 0.055) / 1.055) ** 2.4 : value / 3294.6,
  );
  return 116 * Math.cbrt(0.2126 * red + 0.7152 * green + 0.0722 * blue) - 16;
}

const rises = (colors) => colors.every((color, step) => step < 16 || lightness(color) > lightness(colors[step - 16]));

test.each(COLOR_MAPS.slice(0, -4))('%s grows lighter with the value, and darker when reversed', (colorMap) => {
  expect(rises(colorSteps({ colorMap }))).toBe(true);
  expect(rises(colorSteps({ colorMap: `${colorMap}-reversed` }).reverse())).toBe(true);
});

test.each(COLOR_MAPS.slice(-4))('%s has its light middle at zero, wherever that lies in the range', (colorMap) => {
  const middle = colorSteps({ colorMap, range: [-1, 1] })[127];
  expect(lightness(middle)).toBeGreaterThan(90);
  expect(colorSteps({ colorMap, range: [-50.5, 204.5] })[50]).toEqual(middle);
});
