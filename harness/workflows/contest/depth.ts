import { MOST_ACCESSES, type Sample } from '../../budget/samples.ts';
import { TO_THE_END } from '../../machines/model.ts';
import type { Config } from '../../policy/config.ts';
import { type Experiment, workloadsOf } from '../../study/experiment.ts';

/** Capturing a workload's accesses costs about as much as running that part of it, and is shared by all entrants. */
const CAPTURED_SHARE = 1 / 20;
/** Judging on one access costs about as much as simulating a tenth of this many instructions. */
const INSTRUCTIONS_PER_ACCESS = 500;
/** Even the shortest contest is judged on this much of each workload. */
const [FEWEST_INSTRUCTIONS, FEWEST_ACCESSES] = [300_000, 50_000];
/** Where the runs go to a cluster, this host alone judges, so a track gets no more than a few minutes' work. */
const SUBMITTING_HOST_INSTRUCTIONS = 20e9;
/** For runs to the end of their traces, whose lengths are not known yet. */
const ASSUMED_TRACE_LENGTH = 30e6;

/**
 * The start of each of a track's workloads, as deep as about a tenth of the contest's time allows. The depth comes from
 * the lengths and not from a clock, so that a verdict can be repeated.
 */
export function samplesOf(
  experiment: Experiment,
  config: Config,
  { isOnCluster = false, isEstimate = false } = {},
): Sample[] {
  const workloads = workloadsOf(experiment, config);
  const measured = experiment.instructions === TO_THE_END ? ASSUMED_TRACE_LENGTH : experiment.instructions;
  const length = experiment.warmup + measured;
  const affordable = isOnCluster ? SUBMITTING_HOST_INSTRUCTIONS / (workloads.length * config.cores) : Infinity;
  const paidFor = isEstimate ? 0 : Math.min(length, affordable);
  const instructions = Math.min(length, Math.max(FEWEST_INSTRUCTIONS, Math.round(CAPTURED_SHARE * paidFor)));
  const wanted = Math.round((paidFor * config.cores) / INSTRUCTIONS_PER_ACCESS);
  const accesses = Math.min(MOST_ACCESSES, Math.max(FEWEST_ACCESSES, wanted));
  return workloads.map((traces) => ({ traces, instructions, accesses }));
}
