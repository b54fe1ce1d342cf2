import { existsSync, readFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { customAlphabet } from 'nanoid';
import { InputError, messageOf, RunError } from '../base/errors.ts';
import { writeAtomically } from '../base/write-atomically.ts';
import type { ExperimentJson } from '../study/file/contents.ts';
import type { Scores } from '../study/score/scores.ts';
import { CSV_FILES } from './csv-scores.ts';
import { renderReport } from './html/report.ts';

const MANIFEST = 'manifest.json';
const NO_ROOM = ['ENOSPC', 'EDQUOT', 'EFBIG'];

const OUTPUTS: Readonly<Record<string, (scores: Scores) => string | undefined | Promise<string>>> = {
  ...CSV_FILES,
  'report.html': renderReport,
};
/** Written by `contest`, after its batch. */
const LEADERBOARD = 'leaderboard.csv';

/** `results/20260131-094500-k3x9`: the time (UTC) comes first, so that the folders sort by age. */
export function newResultFolder(): string {
  const time = new Date().toISOString().replace(/[-:]|\..*/g, '');
  const suffix = customAlphabet('0123456789abcdefghijklmnopqrstuvwxyz', 4)();
  return join('results', `${time.replace('T', '-')}-${suffix}`);
}

export async function writeOutput(path: string, content: string): Promise<void> {
  try {
    await writeAtomically(path, content);
  } catch (error) {
    const problem = `Cannot write ${path} (${messageOf(error)}).`;
    if (NO_ROOM.includes((error as NodeJS.ErrnoException).code ?? '')) {
      throw new RunError(`${problem} Make room, then repeat the command: finished runs are kept.`);
    }
    throw new InputError(`${problem} Name another folder with --out.`);
  }
}

function readEarlierManifest(path: string): string | undefined {
  if (!existsSync(path)) return undefined;
  try {
    const text = readFileSync(path, 'utf8');
    if (JSON.parse(text).recorded.cachecup) return text;
  } catch {
    // Then it is not one of ours.
  }
  throw new InputError(`${path} is not a batch's manifest, and would be overwritten. Name another folder with --out.`);
}

/** Writes the manifest. Outputs of another experiment go first, since they would pass for this one's if it stopped. */
export async function openResultFolder(folder: string, manifest: ExperimentJson): Promise<void> {
  const path = join(folder, MANIFEST);
  const text = `${JSON.stringify(manifest, null, 2)}\n`;
  const earlier = readEarlierManifest(path);
  if (earlier !== undefined) {
    const stale = earlier === text ? ['failures.csv'] : [...Object.keys(OUTPUTS), LEADERBOARD];
    for (const name of stale) await rm(join(folder, name), { force: true });
  }
  await writeOutput(path, text);
}

export async function writeScores(folder: string, scores: Scores): Promise<void> {
  for (const [name, render] of Object.entries(OUTPUTS)) {
    const content = await render(scores);
    if (content !== undefined) await writeOutput(join(folder, name), content);
  }
}
