import { safeToExitAfter } from './base/exit-deadlock.ts';
import * as traces from './trace/describe.ts';
import * as batches from './workflows/batch/batch.ts';
import * as budgets from './workflows/budget.ts';
import * as catalog from './workflows/catalog.ts';
import * as champsim from './workflows/champsim.ts';
import * as contests from './workflows/contest/contest.ts';
import * as kit from './workflows/kit.ts';
import * as recording from './workflows/record/record.ts';
import * as runs from './workflows/run.ts';
import * as screening from './workflows/screen/screen.ts';
import * as suites from './workflows/suite/suite.ts';
import * as tuning from './workflows/tune/tune.ts';

export { type CacheReport, type CacheSection, clearCache, describeCache } from './base/cache-folder/sections.ts';
export { InputError, RunError } from './base/errors.ts';
export type { BudgetReport, ConfigBudget } from './budget/report.ts';
export { passes, VERDICTS, type Verdict } from './budget/verdict.ts';
export type { TurnoverCounts } from './llc/turnover.ts';
export type { PolicyRef } from './loaders/ref.ts';
export { resolvePolicy } from './loaders/resolve.ts';
export { type ChampSimConfig, isChampSimConfig } from './machines/champsim/config/config.ts';
export type { ChampSimMachine, Simulator } from './machines/champsim/config/machine.ts';
export type { ConfigFile } from './machines/crc2/config/load.ts';
export {
  type ConfigOptions,
  configFromJson,
  configToJson,
  loadChampSimConfig,
  loadConfig,
} from './machines/load-config.ts';
export type { CoreCounts, Diagnostics, LlcCounts, MachineEvent, Occupancy, Position } from './machines/result.ts';
export * from './policy/api.ts';
export type { CacheConfig, Config, CoreConfig, DramConfig } from './policy/config.ts';
export type { Scatter, ScatterPoint, ScatterSeries } from './report/figures/scatter.ts';
export { renderReport, writeFigures, writeScatterFigure } from './report/render.ts';
export type { IntervalResult } from './simulate/intervals.ts';
export type { CoreResult, RunObserver, RunResult } from './simulate/result.ts';
export type { Execution, Executor, Run } from './study/executors/executor.ts';
export { localExecutor } from './study/executors/local-executor.ts';
export { type SlurmSettings, slurmExecutor } from './study/executors/slurm/executor.ts';
export type { Experiment, Mix } from './study/experiment.ts';
export { loadExperiment } from './study/file/load.ts';
export { drawMixes, type RandomMixes } from './study/file/random-mixes.ts';
export type * from './study/score/scores.ts';
export type { PcLoss, ScreenFailure, ScreenMean, ScreenReport, ScreenRow } from './study/score/screening.ts';
export type { TunedCandidate, TuningReport } from './study/score/tuning.ts';
export { checkTrace, type TraceKind } from './trace/check.ts';
export type { InstructionMix, TraceDescription } from './trace/describe.ts';
export { findTraces } from './trace/find.ts';
export type { TraceFormat } from './trace/formats/format.ts';
export { type BatchOptions, type BatchReporter, previewBatch } from './workflows/batch/batch.ts';
export type { BudgetOptions } from './workflows/budget.ts';
export type { PolicyListing } from './workflows/catalog.ts';
export type { ChampSimCall } from './workflows/champsim.ts';
export type { Contest, ContestResult } from './workflows/contest/contest.ts';
export type { EstimateOptions } from './workflows/contest/estimate.ts';
export type { LeaderboardRow } from './workflows/contest/leaderboard.ts';
export { exportLlcStream, exportRecords, type RecordsExport, type StreamExport } from './workflows/export.ts';
export type { KitRequest } from './workflows/kit.ts';
export type { RecordedTrace, RecordOptions, RecordProgress, RecordReport } from './workflows/record/options.ts';
export type { RunOptions, RunReport } from './workflows/run.ts';
export { createPolicy } from './workflows/scaffold.ts';
export type { ScreenExperimentOptions, ScreenOptions } from './workflows/screen/screen.ts';
export type { SmallCache } from './workflows/screen/small-cache.ts';
export type { TraceNote } from './workflows/suite/note.ts';
export type { SuiteOptions, SuiteReport, SuiteWorkload } from './workflows/suite/suite.ts';
export type { TuneOptions, Tuning } from './workflows/tune/tune.ts';

export const runContest: typeof contests.runContest = safeToExitAfter(contests.runContest);
export const estimateContest: typeof contests.estimateContest = safeToExitAfter(contests.estimateContest);
export const tune: typeof tuning.tune = safeToExitAfter(tuning.tune);
export const runBatch: typeof batches.runBatch = safeToExitAfter(batches.runBatch);
export const checkBudget: typeof budgets.checkBudget = safeToExitAfter(budgets.checkBudget);
export const listPolicies: typeof catalog.listPolicies = safeToExitAfter(catalog.listPolicies);
export const standInForKit: typeof kit.standInForKit = safeToExitAfter(kit.standInForKit);
export const standInForChampSim: typeof champsim.standInForChampSim = safeToExitAfter(champsim.standInForChampSim);
export const run: typeof runs.run = safeToExitAfter(runs.run);
export const screen: typeof screening.screen = safeToExitAfter(screening.screen);
export const record: typeof recording.record = safeToExitAfter(recording.record);
export const recordSuite: typeof suites.recordSuite = safeToExitAfter(suites.recordSuite);
export const screenExperiment: typeof screening.screenExperiment = safeToExitAfter(screening.screenExperiment);
export const describeTrace: typeof traces.describeTrace = safeToExitAfter(traces.describeTrace);
export { TO_THE_END } from './machines/model.ts';
