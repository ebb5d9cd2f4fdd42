// The value under the cursor. It is summed at that very point, not read from a pixel.
import { formatUnit, formatValue } from './legend.js';
import type { FieldMap } from './map.js';
import { byId, showError } from './page.js';
import { type Shown, valueAt } from './subject.js';

interface Place {
  readonly lat: number;
  readonly lng: number;
}

/** Follows the pointer, and the middle of the map when the keyboard moves that. */
export class Readout {
  #shown?: Shown;
  #place?: Place;
  #isStale = false;
  #isComputing = false;

  constructor({ map }: FieldMap) {
    for (const type of ['mousemove', 'click'] as const) {
      map.on(type, ({ lngLat, point }) => {
        // Beside the globe, MapLibre gives the nearest place on its rim.
        if (map.project(lngLat).dist(point) < 1) this.#moveTo(lngLat.wrap());
      });
    }
    const followMiddle = (): void => {
      if (map.getCanvas().matches(':focus-visible')) this.#moveTo(map.getCenter().wrap());
    };
    map.on('moveend', followMiddle);
    map.getCanvas().addEventListener('focus', followMiddle);
  }

  /** Reads from another subject. `fallback` is the place to begin with. */
  show(shown: Shown, fallback: Place): void {
    this.#shown = shown;
    byId('value').textContent = '';
    this.#moveTo(this.#place ?? fallback);
  }

  /** The value belongs to the place as it is printed. */
  #moveTo({ lat, lng }: Place): void {
    this.#place = { lat: Number(lat.toFixed(4)), lng: Number(lng.toFixed(4)) };
    this.#isStale = true;
    if (!this.#isComputing) this.#catchUp().catch(showError);
  }

  /** One point at a time; places that the pointer has left meanwhile are skipped. */
  async #catchUp(): Promise<void> {
    this.#isComputing = true;
    try {
      while (this.#isStale && this.#shown && this.#place) {
        this.#isStale = false;
        const [shown, { lat, lng }] = [this.#shown, this.#place];
        const value = await valueAt(shown.subject, lat, lng);
        if (shown !== this.#shown) continue;
        const { factor, unit, range } = shown.tiles.legend;
        byId('value').textContent = `${formatValue(factor * value, range[1] - range[0])} ${formatUnit(unit)}`;
        byId('place').textContent = `${formatAngle(lat, 'N', 'S')} ${formatAngle(lng, 'E', 'W')}`;
      }
    } finally {
      this.#isComputing = false;
    }
  }
}

function formatAngle(angle: number, positive: string, negative: string): string {
  return `${Math.abs(angle).toFixed(4)}°${angle < 0 ? negative : positive}`;
}
