// Keeps the map, the legend and the address in step with the form.
import type { ColorMap } from 'tesseral/plot';
import {
  adaptTo,
  clear,
  controls,
  fromParameters,
  readColors,
  readSubject,
  type Setting,
  toParameters,
} from './form.js';
import { showLegend } from './legend.js';
import type { FieldMap } from './map.js';
import { addFile, DEFAULT_MODEL, FILE_PREFIX, type OpenModel, openModel } from './models.js';
import { Activity, showError, type Task, tell } from './page.js';
import { Readout } from './readout.js';
import { isSameSubject, type Shown, tilesOf } from './subject.js';

export class Explorer {
  /** What is on the map. */
  shown?: Shown & { readonly colorMap?: ColorMap };
  readonly #map: FieldMap;
  readonly #readout: Readout;
  readonly #activity = new Activity();
  #open?: OpenModel;
  /** The settings of what is on the map. */
  #settings?: URLSearchParams;
  /** A link to a file that the user has yet to open. */
  #waitingLink?: URLSearchParams;

  constructor(map: FieldMap) {
    this.#map = map;
    this.#readout = new Readout(map);
    map.map.on('moveend', () => this.#writeAddress());
  }

  /** Shows what the address asks for. If that fails, the error stands over as much of it as could be followed. */
  followLink(): Promise<void> {
    const link = new URLSearchParams(location.hash.slice(1));
    const key = link.get('model') ?? DEFAULT_MODEL;
    this.#settings = undefined;
    this.#waitingLink = undefined;
    this.#map.setGlobe(link.get('view') === 'globe');
    this.#map.position = link.get('at') ?? '';
    return this.#activity.run('Loading the model…', async (task) => {
      try {
        await this.#choose(key, task, link);
      } catch (error) {
        task.signal.throwIfAborted();
        if (key.startsWith(FILE_PREFIX) && this.#open?.key !== key) this.#waitingLink = link;
        await this.#choose(
          this.#open?.key ?? DEFAULT_MODEL,
          task,
          new URLSearchParams({ view: link.get('view') === 'globe' ? 'globe' : '' }),
        );
        showError(error);
      }
    });
  }

  /** Reads a file and shows it. One that cannot be read changes nothing. */
  openFile(file: File): Promise<void> {
    return this.#activity.run(`Reading ${file.name}…`, async (task) => {
      const key = await addFile(file, task);
      const link = this.#waitingLink?.get('model') === key ? this.#waitingLink : undefined;
      this.#waitingLink = undefined;
      await this.#choose(key, task, link);
    });
  }

  /** Follows a change in the form. */
  change(name: Setting): Promise<void> {
    this.#waitingLink = undefined;
    if (name === 'quantity' || name === 'component') clear('low', 'high');
    return this.#activity.run('Computing…', (task) =>
      controls.model.value === this.#open?.key
        ? this.#draw(this.#open, task)
        : this.#choose(controls.model.value, task),
    );
  }

  async #choose(key: string, task: Task, link?: URLSearchParams): Promise<void> {
    const open = await openModel(key, task);
    task.signal.throwIfAborted();
    const [quantity, isSameBody] = [controls.quantity.value, open.model.body === this.#open?.model.body];
    this.#open = open;
    controls.model.value = key;
    // The band, the date and the range stay where they can, so that models can be compared.
    for (const name of ['lmin', 'lmax'] as const) if (Number(controls[name].value) > open.model.lmax) clear(name);
    adaptTo(open.model);
    if (controls.quantity.value !== quantity || !isSameBody) clear('low', 'high');
    if (link) fromParameters(link, open.model);
    await this.#draw(open, task);
  }

  async #draw({ model, notes }: OpenModel, task: Task): Promise<void> {
    adaptTo(model);
    this.#map.setGlobe(controls.view.value === 'globe');
    const subject = readSubject(model);
    const settings = toParameters();
    const last = this.shown;
    const source = last && isSameSubject(last.subject, subject) ? last.tiles : await tilesOf(subject, task);
    task.signal.throwIfAborted();
    const colors = readColors((map) => source.withColors({ colorMap: map }).legend.range);
    const tiles = source.withColors(colors);
    this.shown = { subject, tiles, colorMap: colors.colorMap };
    this.#map.show(tiles, tiles.metadata.body === 'earth');
    showLegend(this.shown, notes);
    this.#readout.show(this.shown, this.#map.map.getCenter().wrap());
    tell(tiles.metadata.warning ?? '');
    this.#settings = settings;
    this.#writeAddress();
  }

  #writeAddress(): void {
    if (!this.#settings || this.#waitingLink) return;
    history.replaceState(null, '', `#${this.#settings}&at=${this.#map.position}`);
  }
}
