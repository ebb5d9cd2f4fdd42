// The .COF files of the World Magnetic Model: "epoch name date", rows "l m g h ġ ḣ", and lines of nines.
import type { MagneticModel } from '../../core/models/magnetic-model.js';
import type { ByteReader } from '../byte-reader.js';
import { forEachRow, isNumber, previewRows, remainingNumbers } from '../number-rows.js';
import { errorAtLine } from '../tokenizer.js';
import { GaussTable, modelOf, type ReadMagneticOptions } from './gauss-table.js';

/** Each release holds for this many years. The file does not say so. */
const LIFETIME = 5;
/** A spreadsheet rounds the nines to a power of ten. */
const END_MARK = /^(9{5,}|1(\.0*)?e\+?\d\d)$/i;

function isHeader([epoch, name]: readonly string[]): boolean {
  return /^(1[5-9]|2\d)\d\d(\.\d*)?$/.test(epoch) && /^[a-z]/i.test(name ?? '');
}

/** Whether a file that starts with these bytes is a .COF file. */
export function recognizesCof(start: Uint8Array): boolean {
  const rows = previewRows(start, 6);
  const first = rows.findIndex((fields) => fields.every(isNumber));
  return first > 0 && isHeader(rows[first - 1]) && rows[first].length === 6;
}

/** Reads WMM and WMMHR. The model holds for five years from its epoch. */
export async function readCof(content: ByteReader, options: ReadMagneticOptions = {}): Promise<MagneticModel> {
  const table = new GaussTable(2);
  let header: { readonly epoch: number; readonly name: string } | undefined;
  let hasRows = false;
  let isClosed = false;
  const lineCount = await forEachRow(content, {
    row(line, fields) {
      if (!hasRows && !fields.every(isNumber)) {
        if (isHeader(fields)) header = { epoch: line.nextNumber('the epoch'), name: fields[1] };
        if (!header || isHeader(fields)) return;
      }
      if (!header) throw line.error('a .COF file must begin with its epoch and name, such as "2025.0 WMM-2025".');
      if (fields.length === 1 && (END_MARK.test(fields[0]) || (isClosed && /^9+$/.test(fields[0])))) {
        isClosed = true;
        return;
      }
      if (isClosed) throw line.error('more follows the closing line of nines. Give each model a file of its own.');
      hasRows = true;
      const degree = line.nextCount('the degree');
      const order = line.nextCount('the order');
      const [g, h, gRate, hRate] = remainingNumbers(line, 4, 'numbers after the order (g, h and their rates)');
      table.add(line, degree, order, [g, gRate]);
      if (order > 0) table.add(line, degree, -order, [h, hRate]);
      else if (h !== 0 || hRate !== 0) throw line.error('h and its rate must be 0 at order 0.');
    },
  });
  if (!header) throw errorAtLine(lineCount, 'the file has no line with its epoch and name. It may be cut off.');
  const terms = table.finish(lineCount, {}, options);
  if (!isClosed && !options.allowGaps) {
    throw errorAtLine(
      lineCount,
      'the closing line of nines is missing, so the file seems cut off. If it is whole, add that line or set allowGaps.',
    );
  }
  const { epoch, name } = header;
  return modelOf({ name, pieces: [{ epoch, terms }], span: { start: epoch, end: epoch + LIFETIME } }, options);
}
