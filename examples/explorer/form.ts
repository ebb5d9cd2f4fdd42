// The form holds the settings; the address of the page is a copy of it.
import { decimalYear, MagneticModel, type Model, QUANTITIES, type QuantityName } from 'tesseral';
import { COLOR_MAPS, type ColorMap, type ColorOptions } from 'tesseral/plot';
import { byId } from './page.js';
import type { Subject } from './subject.js';

const NAMES = [
  'model',
  'quantity',
  'component',
  'lmin',
  'lmax',
  'height',
  'date',
  'colorMap',
  'view',
  'low',
  'high',
] as const;

/** The name of a control, and of its parameter in the address. */
export type Setting = (typeof NAMES)[number];

type Controls = Record<Setting, HTMLInputElement & HTMLSelectElement>;

/** What a model shows until told otherwise. */
const FIRST = { gravity: 'geoid', magnetic: 'intensity' };

export const form = byId<HTMLFormElement>('settings');
export const controls = form.elements as unknown as Controls;

for (const name of COLOR_MAPS.flatMap((map) => [map, `${map}-reversed`])) controls.colorMap.add(new Option(name));

/** The settings that differ from their defaults. */
export function toParameters(): URLSearchParams {
  const chosen = NAMES.filter((name) => controls[name].value && !controls[name].disabled);
  return new URLSearchParams(chosen.map((name) => [name, controls[name].value]));
}

/** Takes over the settings of a link, once its model is there. What a control cannot hold is an error. */
export function fromParameters(parameters: URLSearchParams, model: Model): void {
  const refused: string[] = [];
  for (const name of NAMES.filter((each) => each !== 'model')) {
    const value = parameters.get(name) ?? '';
    controls[name].value = value;
    if (controls[name].value !== value) refused.push(`${name} “${value}”`);
    if (controls[name].selectedIndex === -1) controls[name].selectedIndex = 0;
    adaptTo(model);
  }
  if (refused.length > 0)
    throw new Error(`The link asks for ${refused.join(' and ')}, which ${model.name} cannot show.`);
}

/** Empties controls, so that their defaults hold. */
export function clear(...names: Setting[]): void {
  for (const name of names) controls[name].value = '';
}

/** Offers what the model and the chosen quantity allow. */
export function adaptTo(model: Model): void {
  const kind = model instanceof MagneticModel ? 'magnetic' : 'gravity';
  const quantities = Object.entries(QUANTITIES)
    .filter(([, { modelKind }]) => modelKind === kind)
    .sort(([a], [b]) => Number(b === FIRST[kind]) - Number(a === FIRST[kind]));
  offer(
    controls.quantity,
    quantities.map(([name, { title }]) => [name, title]),
  );
  const { components = [], dependsOnHeight, description } = QUANTITIES[controls.quantity.value as QuantityName];
  offer(
    controls.component,
    components.map((name) => [name, name]),
  );
  controls.quantity.title = description;
  byId('component-label').hidden = components.length === 0;
  controls.height.disabled = !dependsOnHeight;
  controls.lmax.placeholder = controls.lmax.max = controls.lmin.max = String(model.lmax);
  const date = defaultDate(model);
  controls.date.disabled = date === undefined;
  controls.date.value = date === undefined ? '' : controls.date.value || date;
}

/** What the form asks to see of the model. */
export function readSubject(model: Model): Subject {
  const [lmin, lmax, height] = (['lmin', 'lmax', 'height'] as const).map(numberOf);
  return {
    model,
    quantity: controls.quantity.value as QuantityName,
    component: controls.component.value || undefined,
    options: { lmin, lmax, height, date: controls.date.value.trim() || undefined },
  };
}

/** The colours that the form asks for. An end of the range that it leaves open is that of `automatic`. */
export function readColors(automatic: (colorMap?: ColorMap) => readonly [number, number]): ColorOptions {
  const colorMap = (controls.colorMap.value || undefined) as ColorMap | undefined;
  const ends = automatic(colorMap);
  [controls.low.placeholder, controls.high.placeholder] = ends.map(String);
  const [low, high] = [numberOf('low') ?? ends[0], numberOf('high') ?? ends[1]];
  if (low >= high) throw new Error(`The lowest value, ${low}, must lie below the highest, ${high}.`);
  return { colorMap, range: [low, high] };
}

function numberOf(name: Setting): number | undefined {
  const { disabled, validity, value, validationMessage, labels } = controls[name];
  if (disabled) return undefined;
  if (!validity.valid) throw new Error(`${labels?.[0].textContent?.trim()}: ${validationMessage}`);
  return value === '' ? undefined : Number(value);
}

/** Keeps the choice if it is still on offer. */
function offer(select: HTMLSelectElement, choices: [value: string, text: string][]): void {
  const { value } = select;
  if (choices.map(([name]) => name).join() === Array.from(select.options, (option) => option.value).join()) return;
  select.replaceChildren(...choices.map(([name, text]) => new Option(text, name, false, name === value)));
}

/** For a magnetic model today, or else the nearer end of its span as a decimal year. None for a static model. */
function defaultDate(model: Model): string | undefined {
  if (!(model instanceof MagneticModel)) return model.timeTerms.length > 0 ? model.epoch?.toFixed(3) : undefined;
  if (!model.span) return undefined;
  const today = new Date().toISOString().slice(0, 10);
  const year = Math.max(model.span.start, Math.min(model.span.end, decimalYear(today)));
  return year === decimalYear(today) ? today : String(year);
}
