// One reading for jobs/parse.js, on Linux. Usage: node tesseral.js MODEL yes|no RESULT
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { toLayout } from '../../../dist/node/index.js';
import { read } from '../../../dist/node/io.js';

const [path, sigmas, saved] = process.argv.slice(2);
const peakBytes = () => 1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]);

// This lowers the peak resident size to the present one (proc(5)).
writeFileSync('/proc/self/clear_refs', '5');
const [baseline, start] = [peakBytes(), performance.now()];
const { coefficients } = (await read(path, { sigmas: sigmas === 'yes' })).model;
console.log(JSON.stringify({ milliseconds: performance.now() - start, bytes: peakBytes() - baseline }));

writeFileSync(saved, toLayout(coefficients, 'pyshtools').values);
if (coefficients.sigmas) appendFileSync(saved, toLayout(coefficients.sigmas, 'pyshtools').values);
