// Starts the explorer and connects its controls. Like any application, it uses Tesseral's public entries only.
import { Explorer } from './explorer.js';
import { rangeInView, saveFigure, saveGeoTiff } from './exports.js';
import { controls, form, type Setting } from './form.js';
import { FieldMap } from './map.js';
import { FILE_PREFIX, listEmbeddedModels } from './models.js';
import { Activity, byId, type Task, tell } from './page.js';
import { showSpectrum } from './spectrum.js';

function connectForm(explorer: Explorer): void {
  form.addEventListener('change', ({ target }) => {
    const { name } = target as HTMLInputElement;
    if (name) explorer.change(name as Setting);
  });
  window.addEventListener('hashchange', () => explorer.followLink());
}

function connectFiles(explorer: Explorer): void {
  const picker = byId<HTMLInputElement>('file');
  const open = (files?: FileList | null): void => {
    if (files?.length) explorer.openFile(files[0]);
    if (files && files.length > 1) tell(`Only the first of the ${files.length} files was opened.`);
  };
  byId('open').addEventListener('click', () => picker.click());
  picker.addEventListener('change', () => {
    open(picker.files);
    // Or the same file, once corrected, could not be chosen again.
    picker.value = '';
  });
  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    window.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      document.body.classList.toggle('dropping', type === 'dragover');
      if (type === 'drop') open(event.dataTransfer.files);
    });
  }
}

function connectActions(explorer: Explorer, map: FieldMap): void {
  const connect = (
    id: string,
    label: string,
    act: (shown: NonNullable<Explorer['shown']>, task: Task) => Promise<void>,
  ): void => {
    const activity = new Activity();
    byId(id).addEventListener('click', () => {
      const { shown } = explorer;
      if (shown) activity.run(label, (task) => act(shown, task));
    });
  };
  connect('spectrum', 'Drawing the spectrum…', ({ subject }) => showSpectrum(subject));
  connect('geotiff', 'Computing the grid…', (shown, task) => saveGeoTiff(shown, map.region, task));
  connect('figure', 'Drawing the figure…', (shown, task) => saveFigure(shown, map.region, shown.colorMap, task));
  connect('fit', 'Finding the range…', async (shown, task) => {
    const range = await rangeInView(shown, map.region, task);
    if (shown !== explorer.shown) return;
    [controls.low.value, controls.high.value] = range.map(String);
    await explorer.change('low');
  });
  connect('share', '', async () => {
    try {
      await navigator.clipboard.writeText(location.href);
    } catch {
      throw new Error('The browser did not allow copying. The address of this page is the link to this view.');
    }
    tell(`Link copied.${controls.model.value.startsWith(FILE_PREFIX) ? ' Whoever opens it needs the file too.' : ''}`);
  });
}

await new Activity().run('Starting…', async () => {
  const [map] = await Promise.all([FieldMap.create(), listEmbeddedModels()]);
  const explorer = new Explorer(map);
  connectForm(explorer);
  connectFiles(explorer);
  connectActions(explorer, map);
  await explorer.followLink();
});
