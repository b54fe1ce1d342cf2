import { readdirSync } from 'node:fs';
import { InputError } from '../base/errors.ts';
import { hasTraceEnding } from '../trace/names.ts';

function namesTraces(word: string): boolean {
  try {
    return readdirSync(word).some(hasTraceEnding);
  } catch {
    return hasTraceEnding(word) || /\.(t?list|txt)$/i.test(word);
  }
}

/** For a command whose arguments are policies. In `-t *.xz`, the shell makes all but the first trace an argument. */
export function refuseTracesAsPolicies(policies: readonly string[]): void {
  const word = policies.find(namesTraces);
  if (word === undefined) return;
  throw new InputError(
    `"${word}" stands where a policy should, since --traces takes one value. ` +
      `Write -t before each, or give a folder, a list or a glob in quotes: -t 'traces/*.xz'.`,
  );
}
