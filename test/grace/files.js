// Small files of the formats that tesseral/grace reads, laid out as their descriptions say.
import { C20, month, sequence } from './samples.js';

const mjd = (date) => (date.getTime() / 86_400_000 + 40587).toFixed(1);
const compact = (date) => `${date.toISOString().slice(0, 10).replaceAll('-', '')}.0000`;

/** TN-14, or TN-11, for months from January 2004. C20 rises by 1e-10 a month, and the first month has no C30. */
export function laserNote(count, note = 14) {
  const rows = sequence(count, (index) => {
    const { start, end } = month(index);
    const c30 = note === 11 ? '' : index ? '  9.5716000000000E-07 -0.0476  0.3000' : '   NaN   NaN   NaN';
    return `${mjd(start)} 2004.0000  ${(C20 + index * 1e-10).toExponential(13)}  0.5732  0.1500${c30} ${mjd(end)} 2004.0847\n`;
  });
  return `Title: a sample\n   Column  1: MJD\n        1) 53005 is 2004\nProduct:\n${rows.join('')}`;
}

export function degreeOneNote(count) {
  const rows = sequence(count, (index) => {
    const rest = `+4.4585e-11 +5.0724e-11 ${compact(month(index).start)} ${compact(month(index).end)}\n`;
    return `GRCOF2    1   0 +${index}.000000000e-10 +0.000000000e+00 ${rest}GRCOF2    1   1 +2.500000000e-10 -6.800000000e-11 ${rest}`;
  });
  return `GRACE Technical Note 13\n      key_name : GRCOF2\nend of header ====\n${rows.join('')}`;
}

const rowsOf = (coefficients, format) =>
  sequence(coefficients.lmax + 1, (l) =>
    sequence(l + 1, (m) =>
      format(l, m, coefficients.get(l, m).toExponential(16), coefficients.get(l, -m || 0) * Math.sign(m)),
    ),
  )
    .flat()
    .join('');

export const plainTable = (coefficients) =>
  rowsOf(coefficients, (l, m, cosine, sine) => `${l} ${m} ${cosine} ${sine.toExponential(16)}\n`);

/** A monthly solution with the older header. */
export function gsm({ gm, radius, lmax, span, coefficients, tideSystem }) {
  const tide = tideSystem === 'tide-free' ? 'exclusive' : 'inclusive';
  const dates = `${compact(span.start)} ${compact(span.end)}`;
  const rows = rowsOf(
    coefficients,
    (l, m, cosine, sine) => `GRCOF2 ${l} ${m} ${cosine} ${sine.toExponential(16)} 0.0 0.0 ${dates} nnnn\n`,
  );
  return `FIRST GSM SHM\nEARTH ${gm} ${radius}\nSHM ${lmax} ${lmax} 1.00 fully normalized ${tide} permanent tide\n${rows}`;
}

/** The same with the YAML header of RL06. */
export function yamlGsm(model) {
  const { gm, radius, lmax, span } = model;
  return `header:
  dimensions:
    degree                : ${lmax}
    order                 : ${lmax}
  non-standard_attributes:
    normalization         : fully normalized
    permanent_tide_flag   : inclusive
    earth_gravity_param   :
      value               : ${gm}
    mean_equator_radius   :
      value               : ${radius}
  global_attributes:
    title                 : Not YAML: a second colon, and [ an open bracket
    time_coverage_start   : ${span.start.toJSON().slice(0, 22)}
    time_coverage_end     : ${span.end.toJSON().slice(0, 22)}
# End of YAML header
${gsm(model).replace(/^(?!GRCOF2).*\n/gm, '')}`;
}

/** The same as ICGEM. */
export function gfc({ gm, radius, lmax, span, coefficients }) {
  const [first, last] = [span.start, new Date(span.end - 1)].map((date) => compact(date).slice(0, 8));
  return `product_type gravity_field
modelname month
earth_gravity_constant ${gm}
radius ${radius}
max_degree ${lmax}
errors no
tide_system zero_tide
time_period_of_data: ${first} - ${last}
end_of_head
${plainTable(coefficients).replace(/^(?=.)/gm, 'gfc ')}`;
}

/** Two epochs of four types to degree 2. Each C is the number of its set, times 1e-10. */
export function aod1b() {
  const sets = sequence(8, (index) => {
    const title = `DATA SET ${String(index + 1).padStart(2, '0')}:      6 COEFFICIENTS FOR 2008-07-03 0${3 * (index >> 2)}:00:00`;
    const rows = ['0   0', '1   0', '1   1', '2   0', '2   1', '2   2'].map(
      (term) => `  ${term} 0.${index + 1}00000000E-09 -.250000000E-10\n`,
    );
    return `${title} OF TYPE ${['atm', 'ocn', 'glo', 'oba'][index % 4]}\n${rows.join('')}`;
  });
  return `PRODUCER AGENCY               : GFZ
TIME EPOCH (GPS TIME)         : 2000-01-01 12:00:00
MAXIMUM DEGREE                : 2
COEFF. NORMALIZED (YES/NO)    : YES
CONSTANT GM [M^3/S^2]         : 0.39860044180000E+15
CONSTANT A [M]                : 0.63781366000000E+07
NUMBER OF DATA SETS           : 8
END OF HEADER
${sets.join('')}`;
}

export const featureCollection = (outlines) =>
  JSON.stringify({
    type: 'FeatureCollection',
    features: Object.entries(outlines).map(([name, ring], id) => ({
      type: 'Feature',
      properties: { id, Name: name },
      geometry: { type: 'Polygon', coordinates: [ring] },
    })),
  });

/** A .shp with the rings of each shape, and a .dbf with their names in the Western code page. */
export function shapefile(shapes) {
  const integers = (...values) => Buffer.from(Int32Array.from(values).buffer);
  const records = Object.values(shapes).flatMap((rings, index) => {
    const starts = rings.map((_, ring) => rings.slice(0, ring).flat().length);
    const content = Buffer.concat([
      integers(5),
      Buffer.alloc(32),
      integers(rings.length, rings.flat().length, ...starts),
      Buffer.from(Float64Array.from(rings.flat(2)).buffer),
    ]);
    return [integers(index + 1, content.length / 2).swap32(), content];
  });
  const shp = Buffer.concat([Buffer.alloc(100), ...records]);
  shp.writeInt32BE(9994, 0);
  shp.writeInt32BE(shp.length / 2, 24);
  const field = (name, type, length) =>
    `${name.padEnd(11, '\0')}${type}\0\0\0\0${String.fromCharCode(length).padEnd(16, '\0')}`;
  const rows = Object.keys(shapes).map((name, index) => ` ${name.padEnd(12)}${String(index + 0.5).padStart(6)}`);
  const dbf = Buffer.from(
    `${'\x03'.padEnd(32, '\0')}${field('RIVER_NAME', 'C', 12)}${field('AREA', 'N', 6)}\r${rows.join('')}`,
    'latin1',
  );
  dbf.writeInt32LE(rows.length, 4);
  dbf.writeInt16LE(97, 8);
  dbf.writeInt16LE(19, 10);
  return { shp, dbf };
}
