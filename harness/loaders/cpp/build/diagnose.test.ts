import { expect, it } from 'vitest';
import { compileAdvice } from './diagnose.ts';

const adviceOn = (error, isModule) =>
  compileAdvice({ ok: false, stdout: '', stderr: `a.cc:1:2: ${error}\n` }, 'a.json', isModule);

it.for([
  "error: 'const class BLOCK' has no member named 'reuse'",
  "error: 'const BLOCK' {aka 'const struct BLOCK'} has no member named 'reuse'",
  "error: 'const struct champsim::cache_block' has no member named 'reuse'",
  "error: 'class CACHE' has no member named 'sim_stats'",
  "error: no member named 'reuse' in 'champsim::cache_block'",
  "error: out-of-line definition of 'find_victim' does not match any declaration in 'CACHE'",
])('takes this for the sign of a fork, in a module only: %s', (error) => {
  expect(adviceOn(error, true)).toMatch(/so it needs the fork/);
  expect(adviceOn(error, false)).toBeUndefined();
});

it("does not take a slip in the policy's own types for one", () => {
  expect(adviceOn("error: 'struct Line' has no member named 'age'", true)).toBeUndefined();
});

it('says where a missing header can be listed', () => {
  expect(adviceOn('fatal error: own.h: No such file or directory', false)).toMatch(/own.h.*"includes" in a.json\.$/);
});
