// The most multiply-adds that WebAssembly does in a second: a loop of nothing else, assembled here.
import { bestTime } from '../timing.js';

/** Enough independent chains to hide the latency, and few enough to stay in x86's registers with the two constants. */
const CHAINS = 12;
const STEPS_PER_LOOP = 4;
const LOOPS = 100_000;
const FLOPS = LOOPS * STEPS_PER_LOOP * CHAINS * 2 * 2; // two lanes, each with a product and a sum

// The binary format, from the WebAssembly specification.
const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTION = { type: 1, function: 3, export: 7, code: 10 };
const TYPE = { i32: 0x7f, f64: 0x7c, v128: 0x7b, function: 0x60, empty: 0x40 };
const LOOP = [0x03, TYPE.empty];
const REPEAT_IF = [0x0d, 0];
const END = 0x0b;
const local = { get: (index) => [0x20, index], set: (index) => [0x21, index], tee: (index) => [0x22, index] };
const i32 = { one: [0x41, 1], subtract: 0x6b };
const f64x2 = {
  splat: [0xfd, 0x14],
  firstLane: [0xfd, 0x21, 0],
  add: [0xfd, 0xf0, 0x01],
  multiply: [0xfd, 0xf2, 0x01],
  relaxedMultiplyAdd: [0xfd, 0x87, 0x02],
};

const leb128 = (value) => (value < 128 ? [value] : [128 + (value % 128), ...leb128(value >> 7)]);
const list = (...items) => [leb128(items.length), items];
const sized = (...parts) => list(...parts.flat(Number.POSITIVE_INFINITY));
const section = (id, item) => [id, sized(list(item))];

/** `run(loops, a, b)` repeats x ← a·x + b in each chain, and returns the sum of the chains. */
function assemble(isFused) {
  const [loops, scalarA, scalarB, a, b, ...chains] = Array(5 + CHAINS).keys();
  const { get, set, tee } = local;
  const step = (x) =>
    isFused
      ? [get(x), get(a), get(b), f64x2.relaxedMultiplyAdd, set(x)]
      : [get(x), get(a), f64x2.multiply, get(b), f64x2.add, set(x)];
  const body = [
    [get(scalarA), f64x2.splat, set(a), get(scalarB), f64x2.splat, set(b)],
    // Each chain starts at a value of its own, so that no compiler can merge them.
    chains.map((x) => [get(x - 1), get(b), f64x2.add, set(x)]),
    LOOP,
    Array(STEPS_PER_LOOP).fill(chains.map(step)),
    [get(loops), i32.one, i32.subtract, tee(loops), REPEAT_IF],
    END,
    [chains.map(get), Array(CHAINS - 1).fill(f64x2.add), f64x2.firstLane],
    END,
  ];
  const bytes = [
    HEADER,
    section(SECTION.type, [TYPE.function, list(TYPE.i32, TYPE.f64, TYPE.f64), list(TYPE.f64)]),
    section(SECTION.function, 0),
    section(SECTION.export, [list(...new TextEncoder().encode('run')), 0, 0]),
    section(SECTION.code, sized(list([2 + CHAINS, TYPE.v128]), body)),
  ];
  return Uint8Array.from(bytes.flat(Number.POSITIVE_INFINITY));
}

/** Resolves to a function that gives the peak in flops a millisecond, the best over `duration` milliseconds. */
export async function createPeakMeter(isFused) {
  const { run } = (await WebAssembly.instantiate(assemble(isFused))).instance.exports;
  function converge() {
    if (run(LOOPS, 0.5, 1) !== 2 * CHAINS) throw new Error('The chains x ← x/2 + 1 did not all reach 2.');
  }
  return async (duration) => FLOPS / (await bestTime(converge, duration));
}
