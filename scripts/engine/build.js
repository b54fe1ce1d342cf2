// Compiles the trace decoder and the machines' engines to WebAssembly, in dist/engine/. Plain JavaScript, since it is part of the build.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { globSync } from 'tinyglobby';

const root = fileURLToPath(new URL('../..', import.meta.url));
const out = join(root, 'dist', 'engine');
const COMMON_INPUTS = [
  'harness/machines/shared/engine/**',
  'harness/trace/decoded/block.ts',
  'scripts/engine/*.js',
  'package-lock.json',
];
/** A turn that is one function is 4% faster. */
const WHOLE_TURN = { shared: 400, once: 50_000 };
/** Small functions are inlined even if they call others, except for those that seldom run. */
const SMALL_STEPS = {
  shared: 200,
  once: 2000,
  always: 110,
  never: [
    ...['*/storage/allocate<*', '*/spec/Spec#*', '*#restock', '*/prefetchers/prefetch<*', '*Perceptron#*'],
    ...['*#mapSource', '*Registers#map', '*#noteRenamed', '*#forgetNeeds'],
  ],
};
/** `mebibytes` is the first memory. It is roomy, since growing slows every typed array in V8, and unused pages are free. */
const MODULES = [
  { name: 'decoder', folder: 'trace/decoded', entry: 'decoder-module.ts', mebibytes: 12 },
  { name: 'core', folder: 'machines/crc2', entry: 'core-module.ts', mebibytes: 24, inlining: WHOLE_TURN },
  { name: 'shared', folder: 'machines/crc2', entry: 'shared-module.ts', mebibytes: 4, inlining: WHOLE_TURN },
  { name: 'champsim', folder: 'machines/champsim', entry: 'module.ts', mebibytes: 256, inlining: SMALL_STEPS },
];

function digestOf(folder) {
  const hash = createHash('sha256');
  const files = globSync([`harness/${folder}/{engine/**,protocol.ts}`, ...COMMON_INPUTS], { cwd: root });
  for (const file of files.sort()) hash.update(readFileSync(join(root, file)));
  return hash.digest('hex');
}

for (const { name, folder, entry, mebibytes, inlining } of MODULES) {
  const digest = digestOf(folder);
  const stamp = join(out, `${name}.sha256`);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) continue;
  const { compile } = await import('./compile.js');
  mkdirSync(out, { recursive: true });
  writeFileSync(
    join(out, `${name}.wasm`),
    await compile(root, `harness/${folder}/engine/${entry}`, mebibytes, inlining),
  );
  writeFileSync(stamp, digest);
}
