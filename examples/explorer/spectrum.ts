// The degree spectrum of the model, in a dialog.
import { gravitySpectrum, lowesSpectrum, MagneticModel } from 'tesseral';
import { plotSpectra } from 'tesseral/plot';
import { byId } from './page.js';
import type { Subject } from './subject.js';

/** Degree amplitudes of the geoid, or the Lowes spectrum of a magnetic field, within the chosen band. */
function plotSubject({ model, options: { lmin = 0, lmax, date } }: Subject): Promise<string> {
  const common = { title: `Spectrum of ${model.name}`, subtitle: date, lmax };
  if (model instanceof MagneticModel) {
    const axis = { label: 'Mean square field at the reference radius', unit: 'nT^2', lmin: Math.max(1, lmin) };
    return plotSpectra([{ label: model.name, ...lowesSpectrum(model, { date }) }], { ...common, ...axis });
  }
  const amplitudes = gravitySpectrum(date === undefined ? model : model.at(date), 'geoid', { kind: 'amplitude' });
  const axis = { label: 'Degree amplitude as geoid height', unit: 'm', lmin: Math.max(2, lmin) };
  return plotSpectra([{ label: model.name, ...amplitudes }], { ...common, ...axis });
}

/** Opens the dialog. As an image, the figure can run no script. */
export async function showSpectrum(subject: Subject): Promise<void> {
  const svg = await plotSubject(subject);
  const image = byId<HTMLImageElement>('spectrum-image');
  URL.revokeObjectURL(image.src);
  image.src = URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' }));
  byId<HTMLAnchorElement>('spectrum-link').href = image.src;
  await image.decode();
  byId<HTMLDialogElement>('spectrum-dialog').showModal();
}
