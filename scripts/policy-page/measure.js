import { RunError } from '../../dist/harness/base/errors.js';
import { inScratchFolder } from '../../dist/harness/base/programs.js';
import { resolvePolicy } from '../../dist/harness/loaders/resolve.js';
import { kitConfig } from '../../dist/harness/machines/crc2/config/kit-configs.js';
import { localExecutor } from '../../dist/harness/study/executors/local-executor.js';
import { runBatch } from '../../dist/harness/workflows/batch/batch.js';
import { listPolicies } from '../../dist/harness/workflows/catalog.js';
import { chooseWorkloads } from '../../dist/harness/workflows/contest/workloads.js';
import { screenExperiment } from '../../dist/harness/workflows/screen/screen.js';

const CONFIGS = ['config1', 'config2', 'config3', 'config4'].map(kitConfig);

function requireNoFailure({ failures }) {
  if (failures.length === 0) return;
  throw new RunError(failures.map(({ policy, workload, cause }) => `${policy} on ${workload}: ${cause}`).join('\n'));
}

/** For each track, exact scores of the timed policies, and a screening of those and the others. */
export async function measure(settings, log) {
  const { folder, jobs, timed, screened } = settings;
  const workloads = await chooseWorkloads({ traces: [folder], mixes: settings.mixes }, [4], log);
  const policies = await Promise.all(timed.map((spec) => resolvePolicy(spec)));
  const reporter = { onResult: (run) => log(`finished ${run.name}`) };
  const tracks = [];
  for (const config of CONFIGS) {
    const [warmup, instructions] =
      config.cores > 1 ? [settings.mixWarmup, settings.mixInstructions] : [settings.warmup, settings.instructions];
    const experiment = { configs: [config], policies, ...workloads, warmup, instructions };
    const scores = await inScratchFolder((out) =>
      runBatch(experiment, { out, executor: localExecutor(jobs), reporter }),
    );
    requireNoFailure(scores);
    const screening = await screenExperiment(experiment, { policies: screened, jobs, reporter });
    requireNoFailure(screening);
    tracks.push({ config: config.name, scores, screening });
  }
  return { listings: await listPolicies(CONFIGS[0]), tracks };
}
