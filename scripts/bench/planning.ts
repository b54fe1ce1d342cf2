import { kitConfig } from '../../harness/machines/crc2/config/kit-configs.ts';
import { seededRandom } from '../../harness/policy/random.ts';
import { CSV_FILES } from '../../harness/report/csv-scores.ts';
import { figuresOf, reportPage } from '../../harness/report/drawn.ts';
import { pdfFile } from '../../harness/report/figures/drawing/pdf.ts';
import { svgFile } from '../../harness/report/figures/drawing/svg.ts';
import { drawMixes } from '../../harness/study/file/random-mixes.ts';
import { planRuns } from '../../harness/study/plan/plan.ts';
import { scoreRuns } from '../../harness/study/score/score.ts';
import { syntheticExperiment, syntheticPolicy, syntheticResult } from '../../harness/study/testing/synthetic.ts';

const TRACES = 200;
/** LRU among them. */
const POLICIES = 10;

export interface PlanningTimes {
  readonly runs: number;
  /** Drawing the mixes, listing the runs and working out their keys. */
  readonly planSeconds: number;
  /** Speedups, means and bootstrap intervals. */
  readonly scoreSeconds: number;
  readonly csvSeconds: number;
  /** The report, and each figure as SVG and PDF. */
  readonly figureSeconds: number;
}

function timed<T>(work: () => T): [result: T, cpuSeconds: number] {
  const before = process.cpuUsage();
  const result = work();
  const { user, system } = process.cpuUsage(before);
  return [result, (user + system) / 1e6];
}

/** The CPU time that a batch of this many four-core runs spends on its bookkeeping. Their results are made up. */
export function measurePlanning(runs = 100_000): PlanningTimes {
  const traces = Array.from({ length: TRACES }, (_, index) => `/traces/program${index}.trace.xz`);
  const policies = Array.from({ length: POLICIES - 1 }, (_, index) => syntheticPolicy(`policy${index}`));
  const [plan, planSeconds] = timed(() => {
    const mixes = drawMixes(traces, { cores: 4, count: Math.ceil(runs / POLICIES), seed: 1 });
    return planRuns(syntheticExperiment({ configs: [kitConfig('config3')], policies, mixes }));
  });
  const random = seededRandom(1);
  const results = new Map(
    plan.distinct.map(({ key, labels }) => [key, syntheticResult(labels.map(() => 1000 + random.below(9000)))]),
  );
  const [scores, scoreSeconds] = timed(() => scoreRuns(plan, results, new Map()));
  const [, csvSeconds] = timed(() => Object.values(CSV_FILES).map((render) => render(scores)));
  const [, figureSeconds] = timed(() => {
    const figures = figuresOf(scores);
    return [reportPage(scores, figures), figures.map(({ drawing }) => [svgFile(drawing), pdfFile(drawing)])];
  });
  return { runs: plan.distinct.length, planSeconds, scoreSeconds, csvSeconds, figureSeconds };
}
