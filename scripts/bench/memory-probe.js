// Prints, as JSON, the bytes of one call: input and output, the work space beyond them, and the peak of the process.
// Run it in a fresh process, on Linux.
// Usage: node memory-probe.js CASE LMAX
import { readFileSync, writeFileSync } from 'node:fs';
import * as tesseral from '../../dist/node/index.js';
import { CASES } from './cases.js';

const WARM_UP_DEGREE = 31;
const WARM_UP_TIME = 1000;

const [name, lmax] = process.argv.slice(2);
const peakBytes = () => 1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]);

// The baseline holds the engine, loaded and compiled by tiny jobs
// (V8's compilers alone take 4 MiB), and every page of input and output.
const engine = await tesseral.createEngine({ workers: 0 });
const tiny = await CASES[name].setUp(tesseral, engine, WARM_UP_DEGREE);
for (const end = performance.now() + WARM_UP_TIME; performance.now() < end; ) await tiny.call();
const job = await CASES[name].setUp(tesseral, engine, Number(lmax));
job.output.fill(1);

// This lowers the peak resident size to the present one (proc(5)), so that no peak of start-up can hide the job's.
writeFileSync('/proc/self/clear_refs', '5');
const baseline = peakBytes();
await job.call();
const peak = peakBytes();
const data = [...job.inputs, job.output].reduce((bytes, values) => bytes + values.byteLength, 0);
console.log(JSON.stringify({ data, work: peak - baseline, peak }));
