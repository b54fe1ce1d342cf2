import { existsSync } from 'node:fs';
import type { TestContext } from 'vitest';
import { packagePath } from '../base/paths.ts';

/** Skips the test, with the reason, when something is missing. In CI it fails instead. */
export function requireOrSkip(context: Pick<TestContext, 'skip'>, isPresent: boolean, what: string): void {
  if (isPresent) return;
  if (process.env.CI) throw new Error(`CI must have ${what}.`);
  context.skip(`needs ${what}`);
}

/** A file of the reference data, which lies beside the project. */
export function sharedPath(...parts: string[]): string {
  return packagePath('..', 'shared', ...parts);
}

export function requireShared(context: Pick<TestContext, 'skip'>): void {
  requireOrSkip(context, existsSync(sharedPath('reference')), 'the reference data in ../shared');
}
