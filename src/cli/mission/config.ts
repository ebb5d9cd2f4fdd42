// A mission as JSON: what `analyzeMission` takes, with a name, one body for all orbits, and constellations.
// The library checks the values. This checks the keys, since a misspelt one would change the result unnoticed.
import { checkObject, invalidArgument, show } from '../../core/checks.js';
import { TesseralError } from '../../core/errors.js';
import { formatBytes } from '../../core/limits.js';
import { parseJson } from '../../io/grace/json.js';
import { type NamedSource, type SourceOptions, withContent } from '../../io/source.js';
import { LOWEST_DEGREE } from '../../mission/design/kite.js';
import { checkMission } from '../../mission/design/mission.js';
import {
  type BodyOptions,
  type ConstellationParameters,
  constellationOrbits,
  type Mission,
  type RepeatOrbit,
  type RepeatOrbitParameters,
  repeatOrbit,
} from '../../mission/index.js';
import { naming } from '../../mission/observation/sensor.js';
import { resolveBody } from '../../mission/orbit/body.js';

const MAX_BYTES = 2 ** 24;

/** A mission, and what its results are called. */
export interface NamedMission extends Mission {
  readonly name?: string;
}

type Entry = Omit<Mission['observations'][number], 'orbit'> & {
  readonly orbit?: RepeatOrbitParameters & Partial<Pick<RepeatOrbit, (typeof DERIVED)[number]>>;
  readonly constellation?: ConstellationParameters;
};

interface Config extends Omit<NamedMission, 'observations'>, BodyOptions {
  readonly description?: string;
  readonly observations: readonly Entry[];
}

/** The keys that an object, or each object of a list, may have, with those of what lies below them. */
interface Keys {
  readonly [key: string]: Keys;
}

const keys = (...names: string[]): Keys => Object.fromEntries(names.map((name) => [name, {}]));
const DENSITY = keys('density', 'frequency', 'exponent', 'frequencies', 'densities');
const NOISE = { ...DENSITY, radial: DENSITY, alongTrack: DENSITY, crossTrack: DENSITY };
const BODY = keys('gm', 'radius', 'j2', 'angularVelocity');
/** What follows from the rest of an orbit. */
const DERIVED = ['height', 'nodalPeriod', 'repeatPeriod', 'trackSpacing'] as const;
/** With those that `tesseral orbit --json` adds, so that its output can be pasted. */
const ORBIT = {
  ...keys('revolutions', 'days', 'inclination', 'nodeLongitude', 'argumentOfLatitude', 'semiMajorAxis', 'eccentricity'),
  ...keys(...DERIVED),
  body: BODY,
  rates: keys('meanMotion', 'meanAnomaly', 'argumentOfPeriapsis', 'node'),
};
const CONFIG: Keys = {
  ...keys('name', 'description', 'lmax', 'duration', 'kaula'),
  body: BODY,
  constraints: keys('degree', 'order', 'sigma'),
  observations: {
    ...keys('observable', 'separation'),
    orbit: ORBIT,
    constellation: keys('revolutions', 'days', 'inclinations', 'tracks'),
    noise: NOISE,
    accelerometer: NOISE,
  },
};

export function readMission(source: NamedSource, options: SourceOptions): Promise<NamedMission> {
  return withContent(source, options, async (content) => {
    const bytes = await content.read(MAX_BYTES + 1);
    if (bytes.length > MAX_BYTES) {
      throw new TesseralError(
        'limit-exceeded',
        `The file is larger than ${formatBytes(MAX_BYTES)}, so it is no mission.`,
      );
    }
    const config = parseJson(bytes, 'a mission in JSON');
    if (Array.isArray(config)) throw invalidArgument('The mission', 'an object with lmax and observations', config);
    checkObject('The mission', config);
    checkKeys('', config, CONFIG);
    return expand(config as Config);
  });
}

function checkKeys(path: string, value: unknown, allowed: Keys): void {
  if (typeof value !== 'object' || value === null || Object.keys(allowed).length === 0) return;
  if (Array.isArray(value)) {
    for (const [index, item] of value.entries())
      if (!Array.isArray(item)) checkKeys(`${path}[${index}]`, item, allowed);
    return;
  }
  for (const [key, item] of Object.entries(value)) {
    if (!Object.hasOwn(allowed, key)) {
      throw new TesseralError(
        'invalid-file',
        `${path || 'The mission'} has the unknown key ${show(key.slice(0, 40))}. It takes ${Object.keys(allowed).join(', ')}.`,
      );
    }
    checkKeys(path ? `${path}.${key}` : key, item, allowed[key]);
  }
}

function expand({ observations: entries, body, description: _, ...mission }: Config): NamedMission {
  if (mission.name !== undefined && typeof mission.name !== 'string')
    throw invalidArgument('name', 'text', mission.name);
  if (!Array.isArray(entries)) throw invalidArgument('observations', 'a list', entries);
  const members = entries.map((entry: Entry, index) => {
    const name = `observations[${index}]`;
    checkObject(name, entry);
    const { orbit, constellation, ...observation } = entry;
    if (!orbit === !constellation) {
      throw new TesseralError('invalid-file', `${name} needs either an orbit or a constellation.`);
    }
    const orbits = constellation
      ? naming(`${name}.constellation`, () => constellationOrbits({ ...constellation, body }))
      : [naming(`${name}.orbit`, () => orbitOf(orbit, body))];
    return orbits.map((each) => ({ ...observation, orbit: each })) as Mission['observations'];
  });
  // With one member for each entry, errors count the observations as the file does.
  checkMission({ lmax: LOWEST_DEGREE, observations: members.map(([first]) => first) });
  return { ...mission, observations: members.flat() };
}

function orbitOf(given: Entry['orbit'], body: BodyOptions['body']): RepeatOrbit {
  checkObject('The orbit', given);
  const orbit = repeatOrbit({ body, ...(given as RepeatOrbitParameters) });
  for (const key of DERIVED) {
    if (given?.[key] === undefined || Math.abs(given[key] / orbit[key] - 1) < 1e-3) continue;
    throw new TesseralError(
      'incompatible',
      `${key} follows from the repeat and the inclination, and is ${orbit[key].toPrecision(7)}, not ` +
        `${show(given[key])}. Leave it out; tesseral orbit --heights-km finds the repeats near a height.`,
    );
  }
  if (body !== undefined && JSON.stringify(resolveBody(body)) !== JSON.stringify(orbit.body)) {
    throw new TesseralError('incompatible', "Its body differs from the mission's. Give one of the two.");
  }
  return orbit;
}
