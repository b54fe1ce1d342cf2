import { existsSync, readFileSync } from 'node:fs';
import { rm, rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import { customAlphabet } from 'nanoid';
import { InputError } from '../base/errors.ts';
import type { ExperimentJson } from '../study/file/contents.ts';
import type { Scores } from '../study/score/scores.ts';
import { CSV_FILES } from './csv-scores.ts';
import { FIGURE_FOLDER, figureFiles } from './figures/names.ts';
import { writeOutput } from './write-output.ts';

const MANIFEST = 'manifest.json';
const REPORT = 'report.html';
/** Written by `contest`, after its batch. */
const LEADERBOARD = 'leaderboard.csv';

/** `results/20260131-094500-k3x9`: the time (UTC) comes first, so that the folders sort by age. */
export function newResultFolder(): string {
  const time = new Date().toISOString().replace(/[-:]|\..*/g, '');
  const suffix = customAlphabet('0123456789abcdefghijklmnopqrstuvwxyz', 4)();
  return join('results', `${time.replace('T', '-')}-${suffix}`);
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

function outputsOf(manifest: string): string[] {
  const { configs } = JSON.parse(manifest);
  const names = Array.isArray(configs) ? configs.map((config) => String(config?.name ?? config)) : [];
  const figures = figureFiles(names).map((name) => join(FIGURE_FOLDER, name));
  return [...Object.keys(CSV_FILES), REPORT, LEADERBOARD, ...figures];
}

/** Writes the manifest. Outputs of another experiment go first, since they would pass for this one's if it stopped. */
export async function openResultFolder(folder: string, manifest: ExperimentJson): Promise<void> {
  const path = join(folder, MANIFEST);
  const text = `${JSON.stringify(manifest, null, 2)}\n`;
  const earlier = readEarlierManifest(path);
  if (earlier !== undefined) {
    const stale = earlier === text ? ['failures.csv'] : outputsOf(earlier);
    for (const name of stale) await rm(join(folder, name), { force: true });
    // It stays if the user has put something there.
    await rmdir(join(folder, FIGURE_FOLDER)).catch(() => {});
  }
  await writeOutput(path, text);
}

/** The drawing libraries are slow to load, so a batch loads them while its runs are busy. */
export function prepareToWriteScores(): void {
  // `writeScores` meets any error again.
  import('./drawn.ts').catch(() => {});
}

export async function writeScores(folder: string, scores: Scores): Promise<void> {
  for (const [name, render] of Object.entries(CSV_FILES)) {
    const content = render(scores);
    if (content !== undefined) await writeOutput(join(folder, name), content);
  }
  const { figuresOf, reportPage, writeFigures } = await import('./drawn.ts');
  const figures = figuresOf(scores);
  await writeOutput(join(folder, REPORT), reportPage(scores, figures));
  await writeFigures(join(folder, FIGURE_FOLDER), figures);
}
