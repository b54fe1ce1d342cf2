import type { Reporter, TestCase } from 'vitest/node';
import { mustRunEverything } from './requirements.ts';

/** Fails the project's own CI if a test skipped, in whatever way. */
export const noSkips: Reporter = {
  onTestCaseResult(test: TestCase): void {
    if (test.result().state !== 'skipped' || !mustRunEverything()) return;
    console.error(`CI may skip no test, and skipped: ${test.fullName}`);
    process.exitCode = 1;
  },
};
