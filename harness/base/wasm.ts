import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { unwatchedSync } from './child/progress.ts';
import { RunError } from './errors.ts';
import { packagePath } from './paths.ts';

type ModuleName = 'decoder' | 'core' | 'shared' | 'champsim';

export interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer };
}

/** TypeScript has its types only in the browser's libraries. */
declare const WebAssembly: {
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: unknown };
};

/**
 * V8's defaults that the engine is faster without. All of it is hot, so it is optimized at once. Its loops are too short
 * to unroll, and it has no recursion to overflow the stack.
 */
const UNWANTED_DEFAULTS = ['liftoff', 'wasm-lazy-compilation', 'wasm-loop-unrolling', 'wasm-stack-checks'];
// From Node 25 on, V8 prepares to fall back to Liftoff's code, and crashes if there is none.
if (Number.parseInt(process.versions.v8, 10) >= 14) UNWANTED_DEFAULTS.push('wasm-deopt');

const compiled = new Map<ModuleName, object>();

/** A fresh instance of one of the modules that the engine folders compile to. `imports` goes by the declaring file's name. */
export function instantiate<Made extends Exports>(name: ModuleName, imports: object): Made {
  const module =
    compiled.get(name) ?? unwatchedSync(() => compile(readFileSync(packagePath('dist', 'engine', `${name}.wasm`))));
  compiled.set(name, module);
  return link(module, imports) as Made;
}

function link(module: object, imports: object): unknown {
  try {
    return new WebAssembly.Instance(module, imports).exports;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new RunError(
      'the engine cannot reserve its address space, which is 10 GB and up to 20 GB more for each core, nearly all unused. ' +
        'Lift `ulimit -v`, or set NODE_OPTIONS=--disable-wasm-trap-handler to run more slowly without it.',
    );
  }
}

function compile(binary: Uint8Array): object {
  for (const flag of UNWANTED_DEFAULTS) setFlagsFromString(`--no-${flag}`);
  try {
    return new WebAssembly.Module(binary);
  } finally {
    for (const flag of UNWANTED_DEFAULTS) setFlagsFromString(`--${flag}`);
  }
}

/** A string of the engine is UTF-16, after its length in bytes. */
export function stringAt({ buffer }: Exports['memory'], address: number): string {
  return Buffer.from(buffer, address, new Uint32Array(buffer, address - 4, 1)[0]).toString('utf16le');
}

export function copyInto({ buffer }: Exports['memory'], address: number, source: ArrayBufferView): void {
  new Uint8Array(buffer, address).set(new Uint8Array(source.buffer, source.byteOffset, source.byteLength));
}
