import { existsSync } from 'node:fs';
import type { TestContext } from 'vitest';
import { packagePath } from '../base/paths.ts';

/** A file of the reference data, which lies beside the project. */
export function sharedPath(...parts: string[]): string {
  return packagePath('..', 'shared', ...parts);
}

/** The project's own CI has the reference data, and must run every test. Anyone's clone may lack something. */
export function mustRunEverything(): boolean {
  return Boolean(process.env.CI) && existsSync(sharedPath());
}

/** Skips the test, with the reason, when something is missing. In the project's own CI it fails instead. */
export function requireOrSkip(context: Pick<TestContext, 'skip'>, isPresent: boolean, what: string): void {
  if (isPresent) return;
  if (mustRunEverything()) throw new Error(`CI must have ${what}.`);
  context.skip(`needs ${what}`);
}

export function requireShared(context: Pick<TestContext, 'skip'>): void {
  requireOrSkip(context, existsSync(sharedPath('reference')), 'the reference data in ../shared');
}
