import { remembered } from '../../base/built-files.ts';
import { inChildProcess } from '../../base/child/in-child.ts';
import { RunError } from '../../base/errors.ts';
import { buildKey } from '../../loaders/cpp/compile.ts';
import type { StateRow } from '../../loaders/cpp/manifest.ts';
import type { Recipe } from '../../loaders/cpp/recipe.ts';
import type { Config } from '../../policy/config.ts';
import { traceDigest } from '../../trace/digest.ts';
import { claimsOf } from '../cpp/claims.ts';
import { probeOf } from './probe.ts';
import type { Trial, TrialRequest } from './trial.ts';
import type { Usage } from './usage.ts';

export interface Measurement {
  readonly usages: readonly Usage[];
  /** The symbols that are declared as statistics, but that decisions depend on. */
  readonly steering: readonly string[];
  /** The rules that the entry breaks whatever its manifest says, a sentence each. */
  readonly faults: readonly string[];
}

/** The entry crashed, hung or chose an illegal way while it was measured. */
export class TrialError extends RunError {}

async function trial(request: TrialRequest): Promise<Trial> {
  try {
    return await inChildProcess<Trial>(new URL('./trial.js', import.meta.url), 'runTrial', request, { subject: 'it' });
  } catch (error) {
    throw error instanceof RunError ? new TrialError(error.message) : error;
  }
}

async function examine(request: TrialRequest, rows: readonly StateRow[]): Promise<Measurement> {
  const { decisions, usages, hasWrittenToLines } = await trial(request);
  const faults = hasWrittenToLines ? ['It writes to the BLOCKs that it is given, which are not its storage.'] : [];
  const statistics = claimsOf(rows, usages).filter((claim) => claim.rows[0]?.kind === 'statistics' && claim.usages[0]);
  const decidesAlikeWithout = async (claims: typeof statistics): Promise<boolean> => {
    const reset = claims.flatMap((claim) => claim.usages.map(({ symbol }) => symbol));
    try {
      return (await trial({ ...request, reset })).decisions === decisions;
    } catch (error) {
      if (error instanceof TrialError) return false;
      throw error;
    }
  };
  if (await decidesAlikeWithout(statistics)) return { usages, steering: [], faults };
  if (statistics.length === 0 || !(await decidesAlikeWithout([]))) {
    faults.push('Two runs on the same accesses decide differently: look for a file that it reads, or a wild pointer.');
    return { usages, steering: [], faults };
  }
  const culprits: typeof statistics = [];
  for (const claim of statistics) if (!(await decidesAlikeWithout([claim]))) culprits.push(claim);
  return { usages, steering: (culprits.length > 0 ? culprits : statistics).map(({ symbol }) => symbol), faults };
}

/** What changes in an entry while it runs on synthetic accesses and on those of the traces. */
export async function measureEntry(
  recipe: Recipe,
  rows: readonly StateRow[],
  config: Config,
  traces: readonly string[],
): Promise<Measurement> {
  const code = ['budget/measure/measure', 'budget/measure/trial'].map((module) => buildKey(recipe, module));
  const key = [code, rows, config, await Promise.all(traces.map((trace) => traceDigest(trace)))];
  return remembered(key, async () => examine({ probe: await probeOf(recipe), config, traces }, rows));
}
