import binaryen from 'assemblyscript/binaryen';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { threadJumps } from './thread-jumps.js';

let labels = 0;
const withLabel = (write) => write(`$label${labels++}`);
/** The trail shows which side effects happened, and in what order. */
const mark = (value) =>
  `(global.set $trail (i32.add (i32.mul (global.get $trail) (i32.const 31)) (i32.const ${value})))`;

const { condition } = fc.letrec((tie) => {
  const of = (count, write) =>
    fc.tuple(fc.nat(99), ...Array(count).fill(tie('condition'))).map((parts) => write(...parts));
  return {
    condition: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom('(i32.const 0)', '(i32.const 7)', '(local.get 0)', '(local.get 1)', '(local.get 2)'),
      of(1, (_, inner) => `(i32.eqz ${inner})`),
      of(1, (value, inner) => `(block (result i32) ${mark(value)} ${inner})`),
      of(3, (value, test, yes, no) => `(if (result i32) ${test} (then ${mark(value)} ${yes}) (else ${no}))`),
      of(3, (value, test, early, late) =>
        withLabel(
          (label) => `(block ${label} (result i32) (if ${test} (then (br ${label} ${early}))) ${mark(value)} ${late})`,
        ),
      ),
      of(3, (value, test, early, late) =>
        withLabel(
          (label) => `(block ${label} (result i32) (drop (br_if ${label} ${early} ${test})) ${mark(value)} ${late})`,
        ),
      ),
    ),
  };
});

const moduleText = (first, second) =>
  binaryen
    .parseText(`(module (global $trail (mut i32) (i32.const 0))
      (func (export "run") (param i32 i32 i32) (result i32)
        (if ${first} (then ${mark(100)}) (else ${mark(101)}))
        (block $skip (br_if $skip ${second}) ${mark(102)})
        (global.get $trail)))`)
    .emitText();

function trails(text) {
  const { run } = new WebAssembly.Instance(new WebAssembly.Module(binaryen.parseText(text).emitBinary())).exports;
  return Array.from({ length: 8 }, (_, bits) => run(bits & 1, bits & 2, bits & 4));
}

it('keeps what any condition decides, and its side effects in order', () => {
  const property = fc.property(condition, condition, (first, second) => {
    const text = moduleText(first, second);
    expect(trails(threadJumps(text))).toEqual(trails(text));
  });
  fc.assert(property, { seed: 2017, numRuns: 300 });
});

it('leaves no value between `a && b` and its test', () => {
  const text = moduleText('(if (result i32) (local.get 0) (then (local.get 1)) (else (i32.const 0)))', '(local.get 2)');
  expect(text).toMatch(/\(if \(result i32\)/);
  expect(threadJumps(text)).not.toMatch(/\(if \(result i32\)/);
});
