// Imports the modules named on the command line, and prints what that did to the process.
import { createHook } from 'node:async_hooks';

const effects = [];

// Node sets up some globals when they are first read, and compiles WebAssembly for some of those.
for (const name of Object.getOwnPropertyNames(globalThis)) void globalThis[name];
await new Promise((resolve) => setTimeout(resolve, 200));

for (const name of ['compile', 'compileStreaming', 'instantiate', 'validate', 'Module', 'Instance', 'Memory']) {
  const note =
    (method) =>
    (target, ...rest) => {
      effects.push(`WebAssembly.${name}`);
      return Reflect[method](target, ...rest);
    };
  WebAssembly[name] = new Proxy(WebAssembly[name], { apply: note('apply'), construct: note('construct') });
}

function snapshot() {
  const owners = {
    globalThis,
    Object: Object.prototype,
    Array: Array.prototype,
    Math,
    Symbol,
    environment: process.env,
  };
  const keys = Object.entries(owners).flatMap(([name, owner]) => Reflect.ownKeys(owner).map((key) => [name, key]));
  return [...keys, ...process.eventNames().map((name) => ['listener', name])].map((pair) => pair.map(String).join(' '));
}

const before = snapshot();
const hook = createHook({
  init(_, type) {
    if (/^(Timeout|Immediate|WORKER|MESSAGEPORT|PROCESSWRAP|TCP)/.test(type)) effects.push(type);
  },
}).enable();
for (const specifier of process.argv.slice(2)) await import(specifier);
hook.disable();

effects.push(...snapshot().filter((key) => !before.includes(key)));
console.log(JSON.stringify(effects));
