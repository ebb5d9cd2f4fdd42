// Arimo has the metrics of Arial and Helvetica, so a figure keeps its layout in editors that ignore embedded fonts.
import { decodeBase64 } from '../core/base64.js';

/** The name of the embedded font. */
export const FONT_FAMILY = 'Arimo';

/** The CSS that embeds the font's Latin letters, 11 kB, in an SVG. A viewer finds other scripts itself. */
export async function fontFace(): Promise<string> {
  const file = await import('@fontsource/arimo/files/arimo-latin-400-normal.woff2?base64');
  return `@font-face{font-family:${FONT_FAMILY};src:url(data:font/woff2;base64,${file.default})}`;
}

/** The whole font in one file, for resvg, which cannot always switch between subsets within a line. */
export async function fontFile(): Promise<Uint8Array> {
  return decodeBase64((await import('@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf?base64')).default);
}
