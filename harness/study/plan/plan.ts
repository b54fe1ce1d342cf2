import type { Admission } from '../../budget/admit.ts';
import type { Judgement } from '../../budget/verdict.ts';
import type { PolicyRef } from '../../loaders/ref.ts';
import { modelOf } from '../../machines/models.ts';
import type { Config } from '../../policy/config.ts';
import type { Run } from '../executors/executor.ts';
import { type Experiment, type Mix, workloadsOf } from '../experiment.ts';
import type { Contender } from '../score/scores.ts';
import { runKey } from '../store/run-key.ts';
import type { CheckedExperiment, CheckedTrace } from './check.ts';

export interface PlannedRun extends Run {
  readonly contender: Contender;
  readonly workload: string;
  /** The label of each core's trace. */
  readonly labels: readonly string[];
  /** Why it cannot start, if that is known already. */
  readonly fault: string | undefined;
}

/** One policy on one config. */
export interface Series {
  readonly contender: Contender;
  readonly judgement: Judgement;
  /** One for each of the config's workloads, in the same order for every policy. */
  readonly runs: readonly PlannedRun[];
}

/** All that runs for one config. */
export interface Track {
  readonly config: Config;
  /** LRU first. */
  readonly series: readonly Series[];
  /** For each core of a multi-core config, its traces' runs alone, by path. Cores that are alike have the same map. */
  readonly alone: readonly ReadonlyMap<string, PlannedRun>[];
}

export interface Plan {
  readonly experiment: Experiment;
  readonly tracks: readonly Track[];
  /** The runs as the CSVs list them. Several may have one key: a trace that is in two folders, say. */
  readonly listed: readonly PlannedRun[];
  /** One for each key, in the order in which to start them. */
  readonly distinct: readonly PlannedRun[];
}

type Entry = { config: Config; policy: PolicyRef } & Admission;

function planSeries(
  { experiment, traces, training: commonTraining }: CheckedExperiment,
  { config, policy, judgement, fault }: Entry,
  workloads: readonly Mix[],
): Series {
  const { warmup, instructions, seed, format } = experiment;
  const contender = { config: config.name, policy: policy.label, verdict: judgement.verdict };
  const traceAt = (path: string): CheckedTrace => traces.get(path) as CheckedTrace;
  const trainers = experiment.training;
  const trainingOf = (mix: Mix): Mix | undefined =>
    commonTraining ?? (trainers && mix.map((trace) => trainers[trace] ?? trace));
  const runs = workloads.map((mix) => {
    const training = judgement.needs.includes('profile pass') ? trainingOf(mix) : undefined;
    const request = { config, policy, traces: mix, warmup, instructions, seed, format, training };
    const labels = mix.map((trace) => traceAt(trace).label);
    const workload = labels.join('+');
    const name = `${policy.label} on ${config.name} with ${workload}`;
    return { key: runKey(request, traceAt), name, request, contender, workload, labels, fault };
  });
  return { contender, judgement, runs };
}

function planAlone(checked: CheckedExperiment, baseline: Entry, mixes: readonly Mix[]): Track['alone'] {
  const { config } = baseline;
  const machines = Array.from({ length: config.cores }, (_, core) =>
    modelOf(config).aloneConfig(config, checked.experiment.configs, core),
  );
  const byName = new Map<string, Map<string, PlannedRun>>();
  for (const machine of machines) {
    if (byName.has(machine.name)) continue;
    const traces = new Set(mixes.flatMap((mix) => mix.filter((_, core) => machines[core].name === machine.name)));
    const { runs } = planSeries(
      checked,
      { ...baseline, config: machine },
      [...traces].map((trace) => [trace]),
    );
    byName.set(machine.name, new Map(runs.map((run) => [run.request.traces[0], run])));
  }
  return machines.map(({ name }) => byName.get(name) as Map<string, PlannedRun>);
}

function planTrack(checked: CheckedExperiment, config: Config, index: number): Track {
  const workloads = workloadsOf(checked.experiment, config);
  const entries = checked.lineup.map(({ policy, admissions }) => ({ config, policy, ...admissions[index] }));
  return {
    config,
    series: entries.map((entry) => planSeries(checked, entry, workloads)),
    alone: config.cores === 1 ? [] : planAlone(checked, entries[0], workloads),
  };
}

function firstOfEach(runs: readonly PlannedRun[], identify: (run: PlannedRun) => string): PlannedRun[] {
  const firsts = new Map<string, PlannedRun>();
  for (const run of runs) {
    const identity = identify(run);
    if (!firsts.has(identity)) firsts.set(identity, run);
  }
  return [...firsts.values()];
}

/** The longest runs go first, so that no job is left waiting for one at the end. Runs of a workload stay together. */
function startingOrder(tracks: readonly Track[]): PlannedRun[] {
  return tracks
    .toSorted((a, b) => b.config.cores - a.config.cores)
    .flatMap(({ series }) => series[0].runs.flatMap((_, workload) => series.map(({ runs }) => runs[workload])));
}

/** Every run that the experiment needs. It reads no file of the user's. */
export function planRuns(checked: CheckedExperiment): Plan {
  const tracks = checked.experiment.configs.map((config, index) => planTrack(checked, config, index));
  const asked = tracks.flatMap(({ series }) => series.flatMap(({ runs }) => runs));
  const alone = tracks.flatMap((track) => [...new Set(track.alone)].flatMap((runs) => [...runs.values()]));
  return {
    experiment: checked.experiment,
    tracks,
    listed: firstOfEach([...asked, ...alone], ({ name, key }) => name + key),
    distinct: firstOfEach([...startingOrder(tracks), ...alone], ({ key }) => key),
  };
}
