// IAGA's table of the IGRF: a title row "g/h n m 1900.0 … 2025.0 2025-30", then a row for each g and h.
import type { MagneticModel } from '../../core/models/magnetic-model.js';
import type { ByteReader } from '../byte-reader.js';
import { forEachRow, isNumber, previewRows, remainingNumbers } from '../number-rows.js';
import { errorAtLine, type Line, quote } from '../tokenizer.js';
import { checkEpochs, GaussTable, modelOf, type ReadMagneticOptions } from './gauss-table.js';
import { splinePieces } from './splines.js';

/** The years for which the secular variation in the last column is predicted. */
const FORECAST = 5;

function isTitle(fields: readonly string[]): boolean {
  return fields[0]?.toLowerCase() === 'g/h' && isNumber(fields[3]);
}

/** Whether a file that starts with these bytes is an IGRF table. */
export function recognizesIgrfTable(start: Uint8Array): boolean {
  return previewRows(start, 10).some(isTitle);
}

/** Reads the table of any generation. The field is linear between epochs, and follows the rates after the last. */
export async function readIgrfTable(content: ByteReader, options: ReadMagneticOptions = {}): Promise<MagneticModel> {
  let body: { readonly epochs: number[]; readonly table: GaussTable } | undefined;
  let name = 'IGRF';
  let statedDegree: number | undefined;
  const readRemark = (text: string): void => {
    const generation = /(\d+)\w\w Generation/i.exec(text.slice(0, 200));
    const degrees = /degree n=1[,.](\d+)/i.exec(text);
    if (generation) name = `IGRF-${generation[1]}`;
    // The second remark gives the lower degree of the secular variation.
    if (degrees) statedDegree ??= Number(degrees[1]);
  };
  const lineCount = await forEachRow(content, {
    comment: readRemark,
    row(line, fields) {
      if (body) return readRow(line, body.epochs.length + 1, body.table);
      if (!isTitle(fields)) return;
      const epochs = epochsOf(line, fields);
      body = { epochs, table: new GaussTable(epochs.length + 1) };
    },
  });
  if (!body) throw errorAtLine(lineCount, 'the file has no title row "g/h n m 1900.0 …". It may be cut off.');
  const { epochs, table } = body;
  const columns = table.finish(lineCount, { lmax: statedDegree }, options);
  const epoch = epochs[epochs.length - 1];
  const pieces = [...splinePieces(epochs, columns.slice(0, -1), 2, 1), { epoch, terms: columns.slice(-2) }];
  return modelOf({ name, pieces, span: { start: epochs[0], end: epoch + FORECAST } }, options);
}

function epochsOf(line: Line, fields: readonly string[]): number[] {
  const last = fields[fields.length - 1];
  if (!/^(SV|\d{4}-\d+)$/i.test(last)) {
    throw line.error(`the last column must be the secular variation, such as "2025-30", but is ${quote(last)}.`);
  }
  for (let skipped = 0; skipped < 3; skipped++) line.nextToken();
  const epochs = fields.slice(3, -1).map(() => line.nextNumber('each epoch'));
  checkEpochs(line, epochs);
  return epochs;
}

function readRow(line: Line, columnCount: number, table: GaussTable): void {
  line.nextToken();
  const isSine = line.tokenIs('h');
  if (!isSine && !line.tokenIs('g')) throw line.error(`a row must begin with g or h, not ${quote(line.token)}.`);
  const degree = line.nextCount('the degree');
  const order = line.nextCount('the order');
  if (isSine && order === 0) throw line.error('there is no h of order 0.');
  table.add(line, degree, isSine ? -order : order, remainingNumbers(line, columnCount, 'values after the order'));
}
