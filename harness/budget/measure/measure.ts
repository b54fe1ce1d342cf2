import { basename } from 'node:path';
import { remembered } from '../../base/built-files.ts';
import { inChildProcess } from '../../base/child/in-child.ts';
import { RunError } from '../../base/errors.ts';
import { buildKey, runLibrary } from '../../loaders/cpp/compile.ts';
import type { StateRow } from '../../loaders/cpp/manifest.ts';
import type { Recipe } from '../../loaders/cpp/recipe.ts';
import type { Config } from '../../policy/config.ts';
import type { LedgerRow } from '../../policy/ledger.ts';
import type { JudgeOptions } from '../kinds/kind.ts';
import { forEachGroup, keyOfSamples, type Sample, samplesFor } from '../samples.ts';
import { probeOf } from './probe.ts';
import type { Measurement, TrialRequest } from './trial.ts';

/** The entry crashed, hung or chose an illegal way while it was measured. */
export class TrialError extends RunError {}

const TRIAL = new URL('./trial.js', import.meta.url);

async function storedRunLibrary(recipe: Recipe): Promise<string> {
  return basename(await runLibrary(recipe), '.bin');
}

/** The tables that an entry takes from the ledger's header. It is started, but not measured. */
export async function tablesOfEntry(recipe: Recipe, config: Config): Promise<LedgerRow[]> {
  const request = { runLibrary: await storedRunLibrary(recipe), config };
  return remembered(['tables', request], () => inChildProcess(TRIAL, 'readTables', request, { subject: 'it' }));
}

async function trial(request: TrialRequest): Promise<Measurement> {
  try {
    return await inChildProcess(TRIAL, 'runTrial', request, { subject: 'it' });
  } catch (error) {
    throw error instanceof RunError ? new TrialError(error.message) : error;
  }
}

/** What changes in an entry while it runs on synthetic accesses and then on traces: once for each group of traces. */
export async function measureEntry(
  recipe: Recipe,
  rows: readonly StateRow[],
  config: Config,
  options: JudgeOptions,
): Promise<Measurement[]> {
  const code = buildKey(recipe, 'budget/measure/trial');
  const isDrafting = options.isDrafting ?? false;
  const builds = { probe: await probeOf(recipe), runLibrary: await storedRunLibrary(recipe) };
  const measure = async (samples: readonly Sample[]): Promise<Measurement> =>
    remembered([code, builds.probe, rows, config, isDrafting, await keyOfSamples(samples)], () =>
      trial({ ...builds, config, samples, rows, isDrafting, isToldInstructions: recipe.interface !== 'crc2' }),
    );
  const samples = samplesFor(config, options);
  return samples.length === 0 ? [await measure([])] : forEachGroup(samples, options, measure);
}
