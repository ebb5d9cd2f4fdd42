// GDAL's TIFF tag of metadata: XML items of the file and of each band.
import { escapeXml } from '../../../core/xml.js';
import type { Attributes } from '../attributes.js';

/** Items by name. GDAL gives a band's DESCRIPTION, UNITTYPE, SCALE and OFFSET a meaning. */
export interface GdalMetadata {
  readonly file: Attributes;
  readonly bands: readonly Attributes[];
}

const ROLES = ['DESCRIPTION', 'UNITTYPE', 'SCALE', 'OFFSET'];
const CHARACTERS: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

export function formatGdalMetadata({ file, bands }: GdalMetadata): string {
  const items = (attributes: Attributes, band?: number): string[] =>
    Object.entries(attributes).map(([name, value]) => {
      const sample = band === undefined ? '' : ` sample="${band}"`;
      const role = sample && ROLES.includes(name) ? ` role="${name.toLowerCase()}"` : '';
      // GDAL unescapes a value once in parsing the XML, and then once more.
      return `<Item name="${escapeXml(name)}"${sample}${role}>${escapeXml(escapeXml(String(value)))}</Item>`;
    });
  return `<GDALMetadata>${[...items(file), ...bands.flatMap(items)].join('')}</GDALMetadata>`;
}

/** geotiff.js would search the whole text again for each band, and leaves it escaped. */
export function parseGdalMetadata(xml: string, bandCount: number): GdalMetadata {
  const [file, ...bands] = Array.from({ length: bandCount + 1 }, (): Attributes => Object.create(null));
  for (const [, head, value] of xml.matchAll(/<Item\b([^<>]*)>([^<]*)<\/Item>/g)) {
    const name = /\bname="([^"]*)"/.exec(head)?.[1];
    const sample = /\bsample="(\d+)"/.exec(head)?.[1];
    const target = sample === undefined ? file : bands[Number(sample)];
    // Without its role, SCALE may well be that of a printed map.
    const isImpostor = ROLES.includes(name ?? '') && (sample === undefined || !/\brole="/.test(head));
    if (name && target && !isImpostor) target[name] = unescapeXml(unescapeXml(value));
  }
  return { file, bands };
}

function unescapeXml(text: string): string {
  return text.replace(/&(amp|lt|gt|quot|apos);/g, (_, name: string) => CHARACTERS[name]);
}
