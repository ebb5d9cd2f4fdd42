// One small field in each text format, written from the formats' descriptions.
import { read } from '../../src/io/index.js';
import { header, indices, sampleText } from './icgem-samples.js';

const pair = (degree, order) => [sampleText(degree, order), order === 0 ? '0.000e+00' : sampleText(degree, -order)];

/** The rows of degrees 2 and 3, each as `format` spells its degree, order, C, S and their standard deviations. */
export const rows = (format) =>
  indices(3)
    .map(([degree, order]) => `${format([degree, order, ...pair(degree, order), '1.25e-13', '1.50e-13'])}\n`)
    .join('');

const month = rows((cells) => `GRCOF2 ${cells.join(' ')} 20190401.0000 20190501.0000 yynn`);

export const SHM_RECORDS = `FIRST GSM-2_2019091-2019120_0030_TEST SHM TEST 20190605
CMMNT Reported standard deviations are formal (not calibrated)
EARTH 0.3986004415D+15 0.6378136300D+07
SHM     3    3 1.00 fully normalized inclusive permanent tide
${month}`;

export const SHM_YAML = `header:
  dimensions:
    degree : 3
    order  : 3
  non-standard_attributes:
    format_id :
      short_name : SHM
    permanent_tide_flag : inclusive permanent tide
    earth_gravity_param :
      units : m3/s2
      value : 3.9860044150e+14
    mean_equator_radius :
      units : meters
      value : 6.3781363000e+06
  global_attributes:
    title : A month: April
    unused_days : []
    unused_days : [2019-04-02 till 2019-04-03
# End of YAML header
${month}`;

export const SHADR =
  ` 3.3960000000000000E+03, 0.4282837285418775E+05, 0.238E+04,    3,    3,    1, 0.0E+00, 0.0E+00\n${rows((cells) =>
    cells.join(', '),
  )}`.replaceAll('\n', '   \r\n');

export const TABLE = rows((cells) => cells.join(' '));

const STATIC = 'gfc 2 1 1.0e-10 2.0e-10 1.0e-12 1.0e-12\ngfc 2 2 2.0e-06 -1.0e-06 1.0e-12 1.0e-12\n';

export const ICGEM_1 = `${header(2, { errors: 'formal' })}gfct 2 0 -4.8D-04 0.0 3.0e-12 0.0 20050101
trnd 2 0 2.0D-11 0.0 4.0e-12 0.0
acos 2 0 3.0D-11 0.0 0.0 0.0 1.0
asin 2 0 5.0D-11 0.0 0.0 0.0 1.0
acos 2 0 7.0D-11 0.0 0.0 0.0 0.5
${STATIC}`;

export const ICGEM_2 = `${header(2, { format: 'icgem2.0' })}gfct 2 0 -4.8e-04 0.0 1.0e-12 0.0 20010101.0000 20041226.0060
trnd 2 0 2.0e-11 0.0 1.0e-12 0.0 20010101.0000 20041226.0060
asin 2 0 5.0e-11 0.0 1.0e-12 0.0 20010101.0000 20041226.0060 1.0
gfct 2 0 -4.9e-04 0.0 1.0e-12 0.0 20041226.0060 20100101.0000
acos 2 0 3.0e-11 0.0 1.0e-12 0.0 20041226.0060 20100101.0000 2.0
${STATIC}`;

/** The coefficients in a file of any kind that has them. */
export const coefficientsIn = async (source, options) =>
  (await read(source, { ...options, kind: 'coefficients' })).coefficients;
