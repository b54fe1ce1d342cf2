// Compiles harness/machines/crc2/engine/ to WebAssembly, in dist/engine/. Plain JavaScript, since it is part of the build.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { globSync } from 'tinyglobby';

const root = fileURLToPath(new URL('../..', import.meta.url));
const out = join(root, 'dist', 'engine');
const INPUTS = [
  'harness/machines/*/engine/**',
  'harness/trace/decoded/block.ts',
  'scripts/engine/*.js',
  'package-lock.json',
];
/** Each module's first memory, in MiB. It is roomy for the kit's configs, since growing slows every typed array in V8. */
const MODULES = { core: 24, shared: 4 };

const hash = createHash('sha256');
for (const file of globSync(INPUTS, { cwd: root }).sort()) hash.update(readFileSync(join(root, file)));
const digest = hash.digest('hex');
const stamp = join(out, 'inputs.sha256');

if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== digest) {
  const { compile } = await import('./compile.js');
  mkdirSync(out, { recursive: true });
  for (const [name, mebibytes] of Object.entries(MODULES)) {
    writeFileSync(
      join(out, `${name}.wasm`),
      await compile(root, `harness/machines/crc2/engine/${name}-module.ts`, mebibytes),
    );
  }
  writeFileSync(stamp, digest);
}
