import { readFileSync } from 'node:fs';
import { packagePath } from '../../base/paths.ts';
import type { PolicyRef } from '../../loaders/ref.ts';
import { formatPolicySpec } from '../../loaders/spec.ts';
import { champsim } from '../../machines/champsim/model.ts';
import { crc2 } from '../../machines/crc2/model.ts';
import { configToJson } from '../../machines/load-config.ts';
import { TO_THE_END } from '../../machines/model.ts';
import type { Recorded } from '../experiment.ts';
import type { CheckedExperiment } from '../plan/check.ts';
import type { ExperimentJson } from './contents.ts';

const MANIFEST_VERSION = 1;

function specOf({ source, params }: PolicyRef): string {
  return formatPolicySpec(source, params);
}

function record({ experiment, lineup, traces }: CheckedExperiment): Recorded {
  return {
    cachecup: JSON.parse(readFileSync(packagePath('package.json'), 'utf8')).version,
    engine: crc2.version,
    champsimEngine: experiment.configs.some(({ simulator }) => simulator) ? champsim.version : undefined,
    compiler: lineup.find(({ policy }) => policy.compiler)?.policy.compiler,
    digests: Object.fromEntries([
      ...lineup.map(({ policy }) => [specOf(policy), policy.digest]),
      ...[...traces].map(([path, { digest }]) => [path, digest]),
    ]),
  };
}

/** An experiment file with nothing left to expand or draw, and with a hash of each input. */
export function manifestOf(checked: CheckedExperiment): ExperimentJson {
  const { configs, policies, traces, mixes, timeoutSeconds, recorded: _earlier, ...settings } = checked.experiment;
  const isRun = (cores: number): boolean => configs.some((config) => config.cores === cores);
  return {
    version: MANIFEST_VERSION,
    ...settings,
    instructions: settings.instructions === TO_THE_END ? 'all' : settings.instructions,
    timeout: timeoutSeconds,
    policies: policies.map(specOf),
    configs: configs.map((config) => configToJson(config)),
    traces: isRun(1) ? traces : [],
    mixes: mixes.filter((mix) => isRun(mix.length)),
    recorded: record(checked),
  };
}

/** For an experiment read from a manifest, a sentence for each thing that is not what it was then. */
export function changesSinceManifest(checked: CheckedExperiment): string[] {
  const then = checked.experiment.recorded;
  if (!then) return [];
  const now = record(checked);
  const changed = Object.keys(now.digests).filter(
    (name) => name in then.digests && then.digests[name] !== now.digests[name],
  );
  const runsCrc2 = checked.experiment.configs.some(({ simulator }) => !simulator);
  if (runsCrc2 && then.engine !== now.engine) changed.push(`The engine of cachecup ${then.cachecup}`);
  if (then.champsimEngine && now.champsimEngine && then.champsimEngine !== now.champsimEngine) {
    changed.push(`The ChampSim engine of cachecup ${then.cachecup}`);
  }
  if (then.compiler && now.compiler && then.compiler !== now.compiler) {
    changed.push(`The compiler (then ${then.compiler})`);
  }
  return changed.map((name) => `${name} has changed since the manifest was written, so the results may differ.`);
}
