import { checkChoice, checkInteger, checkOptionNames } from '../core/checks.js';
import { LOVE_FRAMES, type LoveFrame, type LoveNumbers } from '../core/models/love-numbers.js';
import { checkRunOptions } from '../engine/options.js';
import { type EmbeddedFile, unpack } from './embedded.js';

/** The embedded tables, which reach degree 5000, 696 and 1024. */
export type LoveTableName = 'wang2012' | 'han-wahr1995' | 'gegout2010';

const TABLES: Record<LoveTableName, readonly [title: string, load: () => EmbeddedFile]> = {
  wang2012: ['Wang et al. (2012)', () => import('../../data/love-wang2012.txt.gz?base64')],
  'han-wahr1995': ['Han and Wahr (1995)', () => import('../../data/love-han-wahr1995.txt.gz?base64')],
  gegout2010: ['Gegout et al. (2010)', () => import('../../data/love-gegout2010.txt.gz?base64')],
};

/** The names that `loadLoveNumbers` knows. */
export const LOVE_TABLE_NAMES = /* @__PURE__ */ Object.keys(TABLES) as readonly LoveTableName[];

/** The options of `loadLoveNumbers`. */
export interface LoadLoveOptions {
  /** Default `CF`, the frame of GRACE's degree-1 series. */
  readonly frame?: LoveFrame;
  /** Keeps the degrees up to this one. */
  readonly lmax?: number;
  readonly signal?: AbortSignal;
}

/** Load Love numbers h′, k′ and l′ of the Earth model PREM. Each call returns its own copy. */
export async function loadLoveNumbers(
  name: LoveTableName = 'wang2012',
  options: LoadLoveOptions = {},
): Promise<LoveNumbers> {
  checkOptionNames('loadLoveNumbers', options, ['frame', 'lmax', 'signal']);
  checkChoice('The name of the Love numbers', name, LOVE_TABLE_NAMES);
  checkRunOptions(options);
  const { frame = 'CF', lmax, signal } = options;
  checkChoice('frame', frame, LOVE_FRAMES);
  if (lmax !== undefined) checkInteger('lmax', lmax, 0);
  const [title, load] = TABLES[name];
  const [{ readLoveNumbers }, content] = await Promise.all([import('../io/love-numbers.js'), unpack(load(), signal)]);
  return (await readLoveNumbers(content, { name: title, lmax })).inFrame(frame);
}
