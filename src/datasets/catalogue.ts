// The facts of the published models. scripts/data/catalogue.py takes them from pyshtools.
import { decodeBase64 } from '../core/base64.js';
import type { Convention } from '../core/conventions.js';
import { TesseralError } from '../core/errors.js';

/** `loadModel` takes the first two kinds, and `loadShape` the third. */
export type ModelKind = 'gravity' | 'magnetic' | 'shape';

/** A model's file at one resolution. */
export interface PublishedFile {
  readonly lmax: number;
  /** Its name in the cache and on a mirror. */
  readonly fileName: string;
  readonly url: string;
  readonly sha256: string;
}

/** What is known of a model without loading it. */
export interface ModelFacts {
  /** What the literature calls it. */
  readonly title: string;
  readonly kind: ModelKind;
  readonly body: string;
  readonly citations: readonly string[];
}

/** A constant, or where it stands in a file's header and the power of ten that takes it to SI units. */
export type Constant = number | { readonly column: number; readonly factor: number };

/** How a file is laid out. All but `format` is for tables. */
export interface FileLayout extends Partial<Convention> {
  /** `shtools` has rows "l m C S", and `dov` rows "l m value" with negative orders for S. */
  readonly format: 'icgem' | 'igrf' | 'bshc' | 'shtools' | 'dov';
  readonly skipLines?: number;
  /** Lines of constants after the skipped ones. The last one counts. */
  readonly headerLines?: number;
  readonly hasSigmas?: boolean;
  readonly radius?: Constant;
  readonly gm?: Constant;
  /** What takes the coefficients to metres or nT. */
  readonly scale?: Constant;
  /** Whether the mean is 1 before scaling, whatever the file says. */
  readonly hasUnitMean?: boolean;
  /** What is added to the mean, in metres. */
  readonly offset?: number;
}

/** A model that is downloaded. */
export interface PublishedModel extends ModelFacts {
  readonly name: string;
  /** In rad/s. */
  readonly angularVelocity?: number;
  readonly files: readonly PublishedFile[];
  readonly layout: FileLayout;
}

/** A copy of the catalogue. */
export async function loadCatalog(): Promise<PublishedModel[]> {
  const { default: base64 } = await import('../../data/catalogue.json?base64');
  return JSON.parse(new TextDecoder().decode(decodeBase64(base64)));
}

/** The entry of a name that `checkedName` has passed. */
export async function findPublished(name: string): Promise<PublishedModel> {
  const model = (await loadCatalog()).find((entry) => entry.name === name);
  if (model) return model;
  throw new TesseralError(
    'invalid-argument',
    `${name} comes with the package, so it is neither downloaded nor cached.`,
  );
}
