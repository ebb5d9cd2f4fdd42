// Modules that the build makes (scripts/build/plugins.js). Import them with `import()`, so that they load on demand.

/** A file's bytes, as base64: `import('../../data/egm96.tsh?base64')`. */
declare module '*?base64' {
  const base64: string;
  export default base64;
}

/** The worker, bundled into one classic script. */
declare module '#worker-source' {
  const source: string;
  export default source;
}

/** The version in package.json. */
declare const TESSERAL_VERSION: string;

/** The address of the same script as a file, in the form that bundlers recognise. */
declare module '#worker-url' {
  export default function workerUrl(): string;
}
