// The .shc files of Swarm, CHAOS and the IGRF: "lmin lmax epochs order step [start end]", the epochs, and for each
// coefficient "l m" and its value at every epoch. Every step-th epoch is a knot of a spline of that order.
import { checkDegree } from '../../core/limits.js';
import type { MagneticModel, YearSpan } from '../../core/models/magnetic-model.js';
import type { ByteReader } from '../byte-reader.js';
import { forEachRow, isNumber, previewRows, remainingNumbers } from '../number-rows.js';
import { errorAtLine, type Line } from '../tokenizer.js';
import { checkEpochs, checkModelSize, GaussTable, modelOf, type ReadMagneticOptions } from './gauss-table.js';
import { splinePieces } from './splines.js';

const MAX_SPLINE_ORDER = 16;
const NAME_LENGTH = 60;

interface Header {
  readonly lmin: number;
  readonly lmax: number;
  readonly count: number;
  readonly splineOrder: number;
  readonly step: number;
  readonly validity?: YearSpan;
}

/** Whether a file that starts with these bytes is an .shc file. */
export function recognizesShc(start: Uint8Array): boolean {
  const rows = previewRows(start, 8);
  const first = rows.findIndex((fields) => isNumber(fields[0]));
  const [header = [], epochs = [], row] = rows.slice(first);
  return (
    (header.length === 5 || header.length === 7) &&
    header.slice(0, 5).every((field) => /^\d+$/.test(field)) &&
    Number(header[0]) <= Number(header[1]) &&
    Number(header[2]) > 0 &&
    isNumber(epochs[0]) &&
    (row === undefined || epochs.length === Number(header[2]))
  );
}

/** Reads a model with one epoch as static, and any other as its spline. */
export async function readShc(content: ByteReader, options: ReadMagneticOptions = {}): Promise<MagneticModel> {
  let name: string | undefined;
  let header: Header | undefined;
  let body: { readonly epochs: number[]; readonly table: GaussTable } | undefined;
  let lastRow = '';
  let hasNegativeOrders = false;
  const lineCount = await forEachRow(content, {
    comment(text) {
      if (!header && /\w/.test(text)) name ??= text.replace(/[",;\s]+$/, '').slice(0, NAME_LENGTH);
    },
    row(line, fields) {
      if (!header) {
        if (isNumber(fields[0])) header = readHeader(line);
      } else if (!body) {
        body = { epochs: remainingNumbers(line, header.count, 'epochs'), table: new GaussTable(header.count) };
        checkEpochs(line, body.epochs);
      } else {
        const [degree, order] = readTerm(line, header);
        // Some producers mark h by repeating the order of g, in place of negating it.
        const isRepeated = !hasNegativeOrders && order > 0 && lastRow === `${degree} ${order}`;
        lastRow = `${degree} ${order}`;
        hasNegativeOrders ||= order < 0;
        const values = remainingNumbers(line, header.count, 'values after the order');
        body.table.add(line, degree, isRepeated ? -order : order, values);
      }
    },
  });
  if (!header || !body) throw errorAtLine(lineCount, 'the file ends before its line of epochs. It may be cut off.');
  const { epochs, table } = body;
  const { count, splineOrder, step, validity } = header;
  const snapshots = table.finish(lineCount, header, options);
  name ??= 'SHC model';
  if (count === 1) return modelOf({ name, coefficients: snapshots[0] }, options);

  // Epochs after the last knot only continue the model for programs that cannot extrapolate.
  const used = count - ((count - 1) % step);
  const start = Math.max(epochs[0], validity?.start ?? epochs[0]);
  const end = Math.min(epochs[used - 1], validity?.end ?? epochs[used - 1]);
  if (end < start) throw errorAtLine(lineCount, 'the span in the header lies outside the epochs.');
  const pieces = splinePieces(epochs.slice(0, used), snapshots.slice(0, used), splineOrder, step);
  return modelOf({ name, pieces, span: { start, end } }, options);
}

function readHeader(line: Line): Header {
  const [lmin, lmax, count, splineOrder, statedStep] = [
    'the lowest degree',
    'the highest degree',
    'the number of epochs',
    'the order of the spline',
    'the step between knots',
  ].map((name) => line.nextCount(name));
  const [start, end] = line.hasNextToken() ? remainingNumbers(line, 2, 'ends of the span') : [];
  checkDegree('The highest degree in the header', lmax);
  if (lmin > lmax) throw line.error(`the lowest degree, ${lmin}, is above the highest, ${lmax}.`);
  if (count === 0) throw line.error('the number of epochs is 0.');
  checkModelSize(count, lmax);
  const step = splineOrder === 1 ? 1 : Math.max(statedStep, 1);
  if (count > 1) {
    if (splineOrder < 1 || splineOrder > MAX_SPLINE_ORDER) {
      throw line.error(`the order of the spline must be 1 to ${MAX_SPLINE_ORDER}, but is ${splineOrder}.`);
    }
    const pieceCount = Math.floor((count - 1) / step);
    if (pieceCount === 0 || pieceCount * step + 1 < pieceCount + splineOrder - 1) {
      throw line.error(`${count} epochs at a step of ${step} do not determine a spline of order ${splineOrder}.`);
    }
    checkModelSize(pieceCount * splineOrder, lmax);
  }
  return { lmin, lmax, count, splineOrder, step, validity: start === undefined ? undefined : { start, end } };
}

function readTerm(line: Line, { lmin, lmax }: Header): [degree: number, order: number] {
  const degree = line.nextCount('the degree');
  const order = line.nextNumber('the order');
  if (!Number.isInteger(order)) throw line.error(`the order must be a whole number, but is ${order}.`);
  if (degree < lmin || degree > lmax) {
    throw line.error(
      `degree ${degree} is outside the header's ${lmin} to ${lmax}. If a second model begins here, give it a file of its own.`,
    );
  }
  return [degree, order];
}
