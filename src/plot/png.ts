import { decodeBase64 } from '../core/base64.js';
import { checkOptionNames, checkPositive, invalidArgument } from '../core/checks.js';
import { messageOf, TesseralError } from '../core/errors.js';
import { PIXEL_DENSITY } from './figure.js';
import { FONT_FAMILY, fontFile } from './fonts.js';

/** How `renderPng` draws a figure. */
export interface PngOptions {
  /** Pixels to one unit of the SVG, at most 8. The default, 2, makes a figure 1920 pixels wide. */
  readonly scale?: number;
}

const MAX_SCALE = 8;

type Renderer = typeof import('@resvg/resvg-wasm').Resvg;

let renderer: Promise<Renderer> | undefined;

async function loadRenderer(): Promise<Renderer> {
  try {
    const [{ initWasm, Resvg }, wasm] = await Promise.all([
      import('@resvg/resvg-wasm'),
      import('@resvg/resvg-wasm/index_bg.wasm?base64'),
    ]);
    await initWasm(decodeBase64(wasm.default));
    return Resvg;
  } catch (cause) {
    renderer = undefined;
    throw new TesseralError('engine-unavailable', `The PNG renderer did not load: ${messageOf(cause)}`, { cause });
  }
}

/** The bytes of a PNG of a figure. It uses no system font, and so looks the same on every machine. */
export async function renderPng(svg: string, options: PngOptions = {}): Promise<Uint8Array<ArrayBuffer>> {
  checkOptionNames('renderPng', options, ['scale']);
  if (typeof svg !== 'string') throw invalidArgument('svg', 'the text of a figure', svg);
  const { scale = PIXEL_DENSITY } = options;
  checkPositive('scale', scale);
  if (scale > MAX_SCALE) throw invalidArgument('scale', `at most ${MAX_SCALE}`, scale);
  renderer ??= loadRenderer();
  const [Resvg, fontBytes] = await Promise.all([renderer, fontFile()]);
  const font = { fontBuffers: [fontBytes], defaultFontFamily: FONT_FAMILY };
  // At their own density, images need no interpolation, which would take most of the time.
  const imageRendering = scale === PIXEL_DENSITY ? 1 : 0;
  let drawing: InstanceType<Renderer> | undefined;
  let image: ReturnType<InstanceType<Renderer>['render']> | undefined;
  try {
    drawing = new Resvg(svg, { font, imageRendering, fitTo: { mode: 'zoom', value: scale } });
    image = drawing.render();
    return new Uint8Array(image.asPng());
  } catch (cause) {
    throw new TesseralError('invalid-argument', `The SVG cannot be drawn: ${messageOf(cause)}`, { cause });
  } finally {
    image?.free();
    drawing?.free();
  }
}
