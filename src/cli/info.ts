import { Command } from 'commander';
import type { GravityModel } from '../core/gravity-model.js';
import { allowGapsOption, MODEL_HELP, openModel } from './model.js';
import { print, printable } from './terminal.js';

/** `tesseral info`. */
export function infoCommand(signal: AbortSignal): Command {
  return new Command('info')
    .description('check a model and print its constants')
    .argument('<model>', MODEL_HELP)
    .option('--json', 'print JSON, in SI units')
    .addOption(allowGapsOption())
    .action(async (source: string, { json, allowGaps }: { readonly json?: true; readonly allowGaps?: true }) => {
      const facts = factsOf(await openModel(source, { allowGaps, signal }));
      await print([printable(`${json ? JSON.stringify(facts, null, 2) : formatFacts(facts)}\n`)]);
    });
}

interface Facts extends Pick<GravityModel, 'name' | 'lmax' | 'gm' | 'radius' | 'tideSystem'> {
  readonly c20: number;
  readonly geoidRecipe: string | null;
}

function factsOf({ name, lmax, gm, radius, coefficients, tideSystem, geoidRecipe }: GravityModel): Facts {
  const c20 = lmax >= 2 ? coefficients.get(2, 0) : 0;
  return { name, lmax, gm, radius, c20, tideSystem, geoidRecipe: geoidRecipe?.name ?? null };
}

function formatFacts({ name, lmax, gm, radius, c20, tideSystem, geoidRecipe }: Facts): string {
  return [
    `name          ${name}`,
    `lmax          ${lmax}`,
    `GM            ${gm.toExponential()} m^3/s^2`,
    `radius        ${radius} m`,
    `C20           ${c20.toExponential()} (4pi-normalised)`,
    `tide system   ${tideSystem}`,
    `geoid recipe  ${geoidRecipe ?? 'none'}`,
  ].join('\n');
}
