import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';
import { threadJumps } from './thread-jumps.js';

const PAGES_PER_MIB = 16;
const { BulkMemory, BulkMemoryOpt, MutableGlobals, NontrappingFPToInt, SignExt, SIMD128 } = binaryen.Features;
const FEATURES = BulkMemory | BulkMemoryOpt | MutableGlobals | NontrappingFPToInt | SignExt | SIMD128;
/**
 * The largest function to inline: `shared` if it has several callers and calls nothing, `once` if it has one caller,
 * and `always` in any case. `never` has patterns of names.
 */
const USUAL_INLINING = { shared: 200, once: 2000 };

/** From AssemblyScript to an optimized binary. Function names stay in it, for profilers. */
export async function compile(root, entry, mebibytes, inlining = USUAL_INLINING) {
  const optimized = optimize(binaryen.readBinary(await translate(root, entry, mebibytes)), inlining);
  const threaded = binaryen.parseText(threadJumps(optimized.emitText()));
  threaded.setFeatures(FEATURES);
  if (!threaded.validate()) throw new Error(`threading the jumps of ${entry} gave an invalid module`);
  return threaded.emitBinary();
}

async function translate(root, entry, mebibytes) {
  let binary;
  const files = [entry, '--baseDir', root, '--outFile', 'module.wasm'];
  const memory = ['--runtime', 'stub', '--initialMemory', `${mebibytes * PAGES_PER_MIB}`];
  const { error } = await asc.main(
    [...files, ...memory, '--enable', 'simd', '--use', 'abort=', '--exportTable', '--debug'],
    {
      stderr: process.stderr,
      writeFile(_, contents) {
        binary = contents;
      },
    },
  );
  if (error) throw error;
  return binary;
}

/** It inlines far more than the compiler would, which is what turns the parts' addresses into constants. */
function optimize(module, { shared, once, always = 12, never = [] }) {
  module.setFeatures(FEATURES);
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setDebugInfo(true);
  binaryen.setTrapsNeverHappen(true);
  binaryen.setAlwaysInlineMaxSize(always);
  binaryen.setFlexibleInlineMaxSize(shared);
  binaryen.setOneCallerInlineMaxSize(once);
  binaryen.setAllowInliningFunctionsWithLoops(true);
  // What runs once or seldom is not worth copying: V8 would compile each copy at every start.
  for (const pattern of never) {
    binaryen.setPassArgument('no-inline', pattern);
    module.runPasses(['no-inline']);
  }
  module.optimize();
  module.optimize();
  return module;
}
