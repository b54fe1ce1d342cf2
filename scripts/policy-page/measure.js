import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError, RunError } from '../../dist/harness/base/errors.js';
import { allBuiltIns } from '../../dist/harness/loaders/built-in/registry.js';
import { resolvePolicy } from '../../dist/harness/loaders/resolve.js';
import { kitConfig } from '../../dist/harness/machines/crc2/config/kit-configs.js';
import { localExecutor } from '../../dist/harness/study/executors/local-executor.js';
import { findTraces, traceLabels } from '../../dist/harness/trace/find.js';
import { runBatch } from '../../dist/harness/workflows/batch/batch.js';
import { listPolicies } from '../../dist/harness/workflows/catalog.js';
import { screen } from '../../dist/harness/workflows/screen/screen.js';

const CONFIGS = ['config1', 'config2', 'config3', 'config4'].map(kitConfig);
const MIX_CORES = 4;
/** Timed beside a family's main variant. The second is pre-promotion's prefetcher alone. */
const ALSO_TIMED = { baselines: ['drrip'], prepromotion: ['prepromo-drrip:hints=false'] };

/** Labels and paths, in the order asked for. */
async function chooseTraces({ folder, only }) {
  const paths = new Map([...traceLabels(await findTraces([folder]))].map(([path, label]) => [label, path]));
  const labels = [...new Set(only ?? paths.keys())];
  const missing = labels.find((label) => !paths.has(label));
  if (missing) throw new InputError(`${folder} has no trace "${missing}". It has ${[...paths.keys()].join(', ')}.`);
  if (labels.length < MIX_CORES) throw new InputError(`the mix needs ${MIX_CORES} traces, but there are fewer.`);
  return new Map(labels.map((label) => [label, paths.get(label)]));
}

/** By family, its policies' names, main variant first. */
async function chooseFamilies(settings) {
  const families = new Map();
  for (const { family, definition } of await allBuiltIns()) {
    if (settings.families && !['baselines', 'belady', ...settings.families].includes(family)) continue;
    families.set(family, [...(families.get(family) ?? []), definition.name]);
  }
  return families;
}

function requireNoFailure(failures) {
  if (failures.length === 0) return;
  throw new RunError(failures.map(({ policy, workload, cause }) => `${policy} on ${workload}: ${cause}`).join('\n'));
}

async function runTimed(experiment, jobs, log) {
  const out = await mkdtemp(join(tmpdir(), 'policy-page-'));
  const reporter = { onResult: (run) => log(`ran ${run.name}`) };
  try {
    const scores = await runBatch(experiment, { out, executor: localExecutor(jobs), reporter });
    requireNoFailure(scores.failures);
    return scores;
  } finally {
    await rm(out, { recursive: true, force: true });
  }
}

/** Timed runs of the main variants on each config, and screening: of every policy on the first, else of those. */
export async function measure(settings, log) {
  const { warmup, jobs } = settings;
  const traces = await chooseTraces(settings);
  const families = await chooseFamilies(settings);
  const all = [...families.values()].flat();
  const timed = [...families].flatMap(([family, [main]]) => [main, ...(ALSO_TIMED[family] ?? [])]);
  const policies = await Promise.all(timed.map((spec) => resolvePolicy(spec)));
  const paths = [...traces.values()];
  const mix = paths.slice(0, MIX_CORES);
  const tracks = [];
  for (const config of CONFIGS) {
    const isMix = config.cores > 1;
    const lengths = { warmup, instructions: isMix ? settings.mixInstructions : settings.instructions };
    const experiment = { configs: [config], policies, traces: paths, mixes: [mix], ...lengths, allowOverBudget: true };
    const scores = await runTimed(experiment, jobs, log);
    const screening = await screen({
      config,
      traces: isMix ? mix : paths,
      policies: tracks.length === 0 ? [...all, ...timed] : timed,
      ...lengths,
      onProgress: (step, workload) => log(`${step} ${config.name} ${workload}`),
    });
    requireNoFailure(screening.failures);
    tracks.push({ config: config.name, scores, screening });
  }
  const listings = (await listPolicies(CONFIGS[0])).filter(({ name }) => all.includes(name));
  const labels = [...traces.keys()];
  return { traces: labels, mix: labels.slice(0, MIX_CORES), timed, listings, tracks };
}
