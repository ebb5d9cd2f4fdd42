// The figure of jobs/scaling.js.
import { cpus } from 'node:os';
import { plotChart } from '../../dist/node/plot.js';

const DEGREE = { label: 'Highest degree', scale: 'log' };

/** SVG documents of one width, one below the other. */
function stack(documents) {
  let height = 0;
  const lengthOf = (svg, name) => Number(new RegExp(` ${name}="(\\d+)"`).exec(svg)[1]);
  const placed = documents.map((svg) => {
    const top = height;
    height += lengthOf(svg, 'height');
    return svg.replace('<svg', `<svg y="${top}"`);
  });
  const width = lengthOf(documents[0], 'width');
  const size = `width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size}>\n${placed.join('\n')}\n</svg>\n`;
}

/** `labels` names the entries of each result's `milliseconds`. */
export async function plotScaling(results, labels) {
  const degrees = [...new Set(results.map(({ lmax }) => lmax))].sort((first, second) => first - second);
  const line = (label, valueOfPair, pen = {}) => ({
    label,
    style: 'line-dots',
    x: degrees,
    y: degrees.map((degree) => valueOfPair(results.filter(({ lmax }) => lmax === degree))),
    ...pen,
  });
  const seconds = (index) => (pair) => pair.reduce((sum, { milliseconds }) => sum + milliseconds[index] / 1000, 0);
  const largest = (kind) => (pair) => Math.max(...pair.map(({ memory }) => memory[kind]));

  const time = await plotChart(
    labels.map((label, index) => line(label, seconds(index), label.startsWith('Tesseral') ? { width: 3 } : {})),
    {
      title: 'Time of a synthesis and an analysis',
      subtitle: `Gauss grid, float64, one thread of ${cpus()[0].model}`,
      x: DEGREE,
      y: { label: 'Time', unit: 's', scale: 'log' },
    },
  );
  const memory = await plotChart(
    [
      line('Peak of the Node process', largest('peak')),
      line('Input and output', largest('data')),
      line('Work space', largest('work')),
    ],
    {
      title: "Tesseral's memory",
      subtitle: 'The larger of synthesis and analysis',
      x: DEGREE,
      y: { label: 'Resident memory', unit: 'MiB', scale: 'log' },
    },
  );
  return stack([time, memory]);
}
