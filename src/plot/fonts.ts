// Arimo has the metrics of Arial and Helvetica, so a figure keeps its layout in editors that ignore embedded fonts.

/** The name of the embedded font. */
export const FONT_FAMILY = 'Arimo';

const SUBSETS = [
  {
    range: 'U+0-FF,U+2000-206F,U+2212',
    characters: /^/,
    load: () => import('@fontsource/arimo/files/arimo-latin-400-normal.woff2?base64'),
  },
  {
    range: 'U+100-2BA,U+1E00-1E9F',
    characters: /[\u0100-\u02ba\u1e00-\u1e9f]/,
    load: () => import('@fontsource/arimo/files/arimo-latin-ext-400-normal.woff2?base64'),
  },
  {
    range: 'U+370-3FF',
    characters: /[\u0370-\u03ff]/,
    load: () => import('@fontsource/arimo/files/arimo-greek-400-normal.woff2?base64'),
  },
  {
    range: 'U+400-45F',
    characters: /[\u0400-\u045f]/,
    load: () => import('@fontsource/arimo/files/arimo-cyrillic-400-normal.woff2?base64'),
  },
];

/** The parts of the font that `content` needs: WOFF2 files as base64, with their CSS `unicode-range`. */
export function loadFonts(content: string): Promise<{ range: string; base64: string }[]> {
  const needed = SUBSETS.filter(({ characters }) => characters.test(content));
  return Promise.all(needed.map(async ({ range, load }) => ({ range, base64: (await load()).default })));
}
