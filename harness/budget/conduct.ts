// Holds what a policy did in its runs to what it was judged on.
import type { Conduct, Mark } from '../loaders/conduct.ts';
import { type Judgement, worstVerdict } from './verdict.ts';

/** What one finished run reported. A run that was stored before there were reports has none. */
export interface RunConduct {
  readonly workload: string;
  readonly conduct: Conduct;
}

/** What one policy's runs on one config reported. */
export interface SeriesConduct {
  readonly config: string;
  readonly policy: string;
  readonly runs: readonly RunConduct[];
}

const MARK_WARNINGS: Record<Mark, string> = {
  'reads instruction counts': "It reads instruction counts, so it can tell when a core's measurement is over.",
  'opens a file': 'It opens a file, whose content no budget counts.',
};

export function describeMark(mark: Mark): string {
  return MARK_WARNINGS[mark];
}

/** Why a run's result cannot stand, if it cannot. */
export function faultOfRun({ terms }: Judgement, conduct: Conduct | undefined): string | undefined {
  if (terms === undefined || conduct?.ledger === undefined || conduct.ledger === terms.ledger) return undefined;
  return (
    'the tables that the policy had in this run are not those that it was judged on. ' +
    'Declare them all as it starts, and let only the config and its parameters size them.'
  );
}

function outgrownRows({ terms }: Judgement, runs: readonly RunConduct[]): string[] {
  return (terms?.heap ?? []).flatMap(({ linkerName, symbol, mostBytes }) => {
    const held = ({ conduct }: RunConduct): number => conduct.heldBytes?.[linkerName] ?? 0;
    const [worst] = runs.filter((run) => held(run) > mostBytes).sort((one, other) => held(other) - held(one));
    if (!worst) return [];
    const [has, paid] = [held(worst), mostBytes].map((bytes) => bytes.toLocaleString('en-US'));
    return [
      `"${symbol}" outgrew what it declares: it ended ${worst.workload} with ${has} bytes of heap, and pays for ${paid}.`,
    ];
  });
}

/** The judgement with all that its runs have added; the same object if they add nothing. */
export function afterRuns(judgement: Judgement, runs: readonly RunConduct[]): Judgement {
  const { verdict, findings, marks: known = [] } = judgement;
  const outgrown = outgrownRows(judgement, runs);
  const marks = [...new Set([...known, ...runs.flatMap(({ conduct }) => conduct.marks)])];
  if (outgrown.length === 0 && marks.length === known.length) return judgement;
  const worst = outgrown.length > 0 ? worstVerdict([verdict, 'breaks the rules']) : verdict;
  return { ...judgement, verdict: worst, findings: [...findings, ...outgrown], marks };
}

/** What `after` says that `before` did not, as warnings. */
export function newsOf(label: string, before: Judgement | undefined, after: Judgement): string[] {
  const findings = after.findings.filter((finding) => !before?.findings.includes(finding));
  const marks = (after.marks ?? []).filter((mark) => !before?.marks?.includes(mark));
  return [
    ...findings.map((finding) => `${label} (${after.verdict}): ${finding}`),
    ...marks.map((mark) => `${label}: ${describeMark(mark)}`),
  ];
}
