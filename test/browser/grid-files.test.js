// The libraries behind the grid formats, from a plain server and under a policy without eval.
import { expect, onTestFinished, test } from 'vitest';
import { launchChromium, openPage } from './chromium.js';
import { pageOf, policy, serve } from './server.js';

test('a page writes and reads every binary format, and loads a library only when it needs it', async () => {
  const server = await serve('dist', policy(), { '/index.html': pageOf('/web/io.js') });
  const browser = await launchChromium();
  onTestFinished(async () => {
    await browser.close();
    server.close();
  });
  const { page, problems } = await openPage(browser, server.origin);
  // As text, because the test runner rewrites import().
  const roundTrip = (writer, options) =>
    page.evaluate(`(async () => {
      const [{ Field, regularGrid }, io] = await Promise.all([import('/web/index.js'), import('/web/io.js')]);
      const field = new Field(regularGrid({ step: 90 }), new Float64Array(12).map((_, node) => node / 4), { unit: 'µm' });
      const { values, metadata } = await io.readField(new Blob([await io.${writer}(field, ${JSON.stringify(options)})]));
      return [values[11], metadata.unit];
    })()`);
  const libraries = () => server.requests.filter((path) => /^\/assets\/(h5wasm|geotiff)/.test(path));

  expect([await roundTrip('writeNetCdf'), await roundTrip('writeGridNpz')]).toEqual(Array(2).fill([2.75, 'µm']));
  expect(libraries()).toEqual([]);
  expect(await roundTrip('writeGeoTiff')).toEqual([2.75, 'µm']);
  expect(await roundTrip('writeNetCdf', { format: 'netcdf4' })).toEqual([2.75, 'µm']);
  expect([libraries(), problems]).toEqual([['/assets/geotiff.js', '/assets/h5wasm.js'], []]);
});
