import { InputError } from '../../base/errors.ts';
import { type Admission, admit } from '../../budget/admit.ts';
import { lineUp } from '../../loaders/lineup.ts';
import type { PolicyRef } from '../../loaders/ref.ts';
import { resolvePolicy } from '../../loaders/resolve.ts';
import { checkWorkload } from '../../simulate/workload.ts';
import { checkTrace } from '../../trace/check.ts';
import { traceDigests } from '../../trace/digests.ts';
import { traceLabels } from '../../trace/find.ts';
import type { TraceFormat } from '../../trace/formats/format.ts';
import { type Experiment, measuredTraces, workloadsOf } from '../experiment.ts';
import { checkRunCount } from '../limits.ts';
import type { TraceContent } from '../store/run-key.ts';

type OnNote = (message: string) => void;

export interface CheckedTrace extends TraceContent {
  readonly label: string;
}

export interface AdmittedPolicy {
  readonly policy: PolicyRef;
  /** One for each of the experiment's configs. */
  readonly admissions: readonly Admission[];
}

/** An experiment whose inputs have all been read and found fit to run. */
export interface CheckedExperiment {
  readonly experiment: Experiment;
  /** LRU first. */
  readonly lineup: readonly AdmittedPolicy[];
  /** By path, training traces included. */
  readonly traces: ReadonlyMap<string, CheckedTrace>;
  /** A trace for each core, on which every profile pass trains, in place of the experiment's `training`. */
  readonly training?: readonly string[];
}

export function checkShape(experiment: Experiment, policies: number): void {
  const { configs, warmup, instructions, seed } = experiment;
  let runs = 0;
  for (const config of configs) {
    if (configs.find(({ name }) => name === config.name) !== config) {
      throw new InputError(`Two of the configs are called "${config.name}". Rename one.`);
    }
    const workloads = workloadsOf(experiment, config);
    if (workloads.length === 0) {
      const needed = config.cores === 1 ? '"traces"' : `"mixes" of ${config.cores} traces`;
      throw new InputError(`${config.name} has nothing to run. Give the experiment ${needed}.`);
    }
    checkWorkload({ config, traces: workloads[0], warmup, instructions, seed });
    runs += policies * workloads.length;
  }
  checkRunCount(runs);
}

export async function checkTraces(
  experiment: Experiment,
  onNote?: OnNote,
  training: readonly string[] = [],
): Promise<Map<string, CheckedTrace>> {
  const measured = measuredTraces(experiment);
  const paths = [...new Set([...measured, ...training, ...Object.values(experiment.training ?? {})])];
  const formats: TraceFormat[] = [];
  for (const path of paths) formats.push((await checkTrace(path, experiment.format)).format);
  const digests = await traceDigests(paths, onNote);
  const labels = traceLabels(measured);
  const traces = new Map<string, CheckedTrace>();
  for (const [index, path] of paths.entries()) {
    traces.set(path, { label: labels.get(path) ?? path, format: formats[index], digest: digests[index] });
  }
  return traces;
}

function checkProgramNames({ weights = {} }: Experiment, traces: ReadonlyMap<string, CheckedTrace>): void {
  const weighted = new Set(Object.values(weights).flatMap(Object.keys));
  for (const [path, { label }] of traces) {
    if (Object.hasOwn(weights, label) && !weighted.has(path)) {
      throw new InputError(`"weights" has a program "${label}", which is also the name of ${path}. Rename it.`);
    }
  }
}

/** Throws if anything would stop a run from starting. */
export async function checkExperiment(experiment: Experiment, onNote?: OnNote): Promise<CheckedExperiment> {
  const baseline = await resolvePolicy('lru');
  const policies = lineUp(baseline, experiment.policies);
  checkShape(experiment, policies.length);
  const traces = await checkTraces(experiment, onNote);
  checkProgramNames(experiment, traces);
  const lineup: AdmittedPolicy[] = [];
  for (const policy of policies) {
    // The baseline must run, also where a config's budget is too small for it.
    const allowOverBudget = policy === baseline || experiment.allowOverBudget;
    const admissions: Admission[] = [];
    for (const config of experiment.configs) admissions.push(await admit(policy, config, { allowOverBudget }));
    lineup.push({ policy, admissions });
  }
  return { experiment, lineup, traces };
}
