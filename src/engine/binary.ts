import { decodeBase64 } from '../core/base64.js';
import { messageOf, TesseralError } from '../core/errors.js';

/** A `WebAssembly.Module`. Only the DOM library has that name, and its type there says no more than this. */
type CompiledModule = object;

/** A binary of the kernels: compiled, as bytes, or the URL to fetch it from. */
export type WasmSource = CompiledModule | ArrayBuffer | Uint8Array | URL | string;

/** Whether this platform validates a function that puts three zero vectors through the given instructions. */
function accepts(...instructions: number[]): boolean {
  const zero = [0x41, 0, 0xfd, 0x0f]; // i8x16.splat (i32.const 0)
  const body = [0, ...zero, ...zero, ...zero, ...instructions, 0x0b];
  const header = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, 1, 5, 1, 0x60, 0, 1, 0x7b, 3, 2, 1, 0];
  return WebAssembly.validate(Uint8Array.of(...header, 10, body.length + 2, 1, body.length, ...body));
}

/** Whether this platform has fused multiply-add (f64x2.relaxed_madd). */
export function supportsRelaxedSimd(): boolean {
  return typeof WebAssembly === 'object' && accepts(0xfd, 0x87, 0x02);
}

async function readBytes(source: ArrayBuffer | Uint8Array | URL | string): Promise<BufferSource> {
  if (typeof source !== 'string' && !(source instanceof URL)) return new Uint8Array(source);
  const response = await fetch(source);
  if (!response.ok) throw new Error(`${source} answered with status ${response.status}`);
  return response.arrayBuffer();
}

/** @internal Compiles the caller's binary, or else the embedded one of the given kind. */
export async function compileKernels(relaxedSimd: boolean, source?: WasmSource): Promise<WebAssembly.Module> {
  const bitselect = [0xfd, 0x52];
  if (typeof WebAssembly !== 'object' || !accepts(...bitselect)) {
    throw new TesseralError(
      'engine-unavailable',
      'This platform has no WebAssembly SIMD. Tesseral needs Node 20, Chrome 91, Firefox 89, Safari 16.4, or later.',
    );
  }
  try {
    if (source instanceof WebAssembly.Module) return source;
    if (source !== undefined) return await WebAssembly.compile(await readBytes(source as Uint8Array | URL | string));
    const embedded = relaxedSimd
      ? await import('../../wasm/relaxed.wasm?base64')
      : await import('../../wasm/simd.wasm?base64');
    return await WebAssembly.compile(decodeBase64(embedded.default));
  } catch (cause) {
    throw new TesseralError(
      'engine-unavailable',
      `The WebAssembly kernels did not load: ${messageOf(cause)}. ` +
        "On a page with a Content-Security-Policy, script-src must allow 'wasm-unsafe-eval'.",
      { cause },
    );
  }
}
