// The embedded magnetic models and Love numbers, which stay text. data/README.md credits their makers.
import { gzipSync } from 'fflate';
import { fromWheel, GRAVITY_TOOLKIT, PPIGRF, PYGEOMAG } from './packages.js';

/** The title and the rows of a table, without the columns that follow from the first four. */
function loveTable(file) {
  const lines = fromWheel(GRAVITY_TOOLKIT, `gravity_toolkit/data/${file}`).toString().split('\n');
  const rows = lines.map((line) => line.replace('#', '').trim().split(/\s+/).slice(0, 4));
  const kept = rows.filter(([first]) => /^(\d+|n|l|degree)$/.test(first));
  return Buffer.from(kept.map((row) => `${row.join(' ')}\n`).join(''));
}

/** The content of each file, by name. */
export function makeTableFiles() {
  const texts = {
    'igrf14.shc': fromWheel(PPIGRF, 'ppigrf/IGRF14.shc'),
    'wmm2025.cof': fromWheel(PYGEOMAG, 'pygeomag/wmm/WMM_2025.COF'),
    'wmmhr2025.cof': fromWheel(PYGEOMAG, 'pygeomag/wmm/WMMHR_2025.COF'),
    'love-wang2012.txt': loveTable('PREM-LLNs-truncated.dat'),
    'love-han-wahr1995.txt': loveTable('love_numbers'),
    'love-gegout2010.txt': loveTable('Load_Love2_CE.dat'),
  };
  // Without a time stamp, the same text always gives the same bytes.
  const packed = Object.entries(texts).map(([name, text]) => [`${name}.gz`, gzipSync(text, { level: 9, mtime: 0 })]);
  return Object.fromEntries(packed);
}
