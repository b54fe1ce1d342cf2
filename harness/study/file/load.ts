import { dirname, resolve } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { parseCount } from '../../base/input/count.ts';
import { parseDuration } from '../../base/input/duration.ts';
import { readJsonFile } from '../../base/input/json-file.ts';
import { checkSchema } from '../../base/input/schema.ts';
import { packagePath } from '../../base/paths.ts';
import type { PolicyRef } from '../../loaders/ref.ts';
import { resolvePolicy } from '../../loaders/resolve.ts';
import { expandSweep } from '../../loaders/spec.ts';
import { configFromJson, loadConfig } from '../../machines/load-config.ts';
import type { Config } from '../../policy/config.ts';
import { DEFAULT_INSTRUCTIONS, DEFAULT_WARMUP } from '../../simulate/request.ts';
import { parseInstructions } from '../../simulate/to-the-end.ts';
import { findTracesAndMixes } from '../../trace/find.ts';
import { type Experiment, workloadsOf } from '../experiment.ts';
import { checkRunCount } from '../limits.ts';
import type { ExperimentJson, OneOrMore } from './contents.ts';
import { resolveMixes } from './mixes.ts';
import { TraceNames } from './trace-names.ts';
import { readWeights } from './weights/weights.ts';

function listOf<T>(value: OneOrMore<T> | undefined): T[] {
  return [value ?? []].flat() as T[];
}

async function loadConfigs(
  json: ExperimentJson,
  file: string,
  onWarning: (message: string) => void,
): Promise<Config[]> {
  const options = { simulator: json.simulator, onWarning };
  const configs = [];
  for (const config of new Set(listOf(json.configs ?? (json.simulator ? 'champsim' : 'config1')))) {
    configs.push(
      await (typeof config === 'string'
        ? loadConfig(config, dirname(file), options)
        : configFromJson(config, file, options)),
    );
  }
  return configs;
}

function readSettings(
  json: ExperimentJson,
  file: string,
): Omit<Experiment, 'configs' | 'policies' | 'traces' | 'mixes'> {
  const { seed, timeout, format, allowOverBudget, slurm, recorded } = json;
  return {
    warmup: parseCount(json.warmup ?? DEFAULT_WARMUP, `${file}: warmup`),
    instructions: parseInstructions(json.instructions ?? DEFAULT_INSTRUCTIONS, `${file}: instructions`),
    seed: seed === undefined ? undefined : parseCount(seed, `${file}: seed`),
    timeoutSeconds: timeout === undefined ? undefined : parseDuration(timeout, `${file}: timeout`),
    format,
    allowOverBudget,
    slurm,
    recorded,
  };
}

/** The same record with each key, a trace's name, turned into its path. */
function byPath<T>(byName: Readonly<Record<string, T>>, names: TraceNames, where: string): Record<string, T> {
  const values: Record<string, T> = {};
  for (const [name, value] of Object.entries(byName)) {
    const path = names.get(name, where);
    if (path in values) throw new InputError(`${where}: "${name}" names a trace that is there already. Remove one.`);
    values[path] = value;
  }
  return values;
}

function mapValues<From, To>(
  record: Readonly<Record<string, From>>,
  change: (value: From, key: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value, key)]));
}

function resolveWeights(
  weights: Experiment['weights'],
  traces: readonly string[],
  file: string,
): Experiment['weights'] {
  const names = new TraceNames(traces, [dirname(file)]);
  return weights && mapValues(weights, (slices, program) => byPath(slices, names, `${file}: weights.${program}`));
}

function resolveTraining(
  { training }: ExperimentJson,
  traces: readonly string[],
  file: string,
): Experiment['training'] {
  if (!training) return undefined;
  const where = `${file}: training`;
  const names = new TraceNames(traces, [dirname(file)]);
  return mapValues(byPath(training, names, where), (trainer) => names.get(trainer, where));
}

/** Counts the runs first, since resolving a policy may mean compiling it. */
async function resolvePolicies(json: ExperimentJson, experiment: Experiment, file: string): Promise<PolicyRef[]> {
  const specs = listOf(json.policies).flatMap((spec) => expandSweep(spec));
  checkRunCount(specs.length * experiment.configs.flatMap((config) => workloadsOf(experiment, config)).length);
  const policies = [];
  for (const spec of specs) policies.push(await resolvePolicy(spec, dirname(file)));
  return policies;
}

/** Reads an experiment file, or a result folder's manifest, and finds everything that it names. */
export async function loadExperiment(
  file: string,
  onWarning: (message: string) => void = () => {},
): Promise<Experiment> {
  const schema = packagePath('configs', 'experiment.schema.json');
  const json = await checkSchema<ExperimentJson>(readJsonFile(file, 'experiment'), schema, file);
  const settings = readSettings(json, file);
  const configs = await loadConfigs(json, file, onWarning);
  const found = await findTracesAndMixes(listOf(json.traces), resolve(dirname(file)), onWarning);
  const listed = found.traces;
  const sizes = [...new Set(configs.map(({ cores }) => cores))].filter((cores) => cores > 1);
  const mixes = json.mixes ? resolveMixes(json.mixes, { file, traces: listed, sizes, onWarning }) : found.mixes;
  const named = [...new Set([...listed, ...mixes.flat()])];
  const traces = json.traces === undefined ? named : listed;
  const experiment: Experiment = {
    ...settings,
    configs,
    policies: [],
    traces,
    mixes,
    weights:
      typeof json.weights === 'string'
        ? readWeights(resolve(dirname(file), json.weights), traces, onWarning)
        : resolveWeights(json.weights, named, file),
    training: resolveTraining(json, named, file),
  };
  return { ...experiment, policies: await resolvePolicies(json, experiment, file) };
}
