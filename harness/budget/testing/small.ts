import { writeFileSync } from 'node:fs';
import { manifestPath, type StateRow } from '../../loaders/cpp/manifest.ts';
import { resolvePolicy } from '../../loaders/resolve.ts';
import { extendConfig, kitConfig } from '../../machines/crc2/config/kit-configs.ts';
import { type EntryJudgement, judgeEntry } from '../cpp/judge.ts';
import type { JudgeOptions } from '../judge.ts';

/** Measuring is quick with so few sets. */
export const SMALL = extendConfig(kitConfig('config1'), { llc: { sets: 64 } });

export function declare(entry: string, state: readonly StateRow[]): string {
  writeFileSync(manifestPath(entry), JSON.stringify({ state }));
  return entry;
}

export async function judge(entry: string, options?: JudgeOptions, config = SMALL): Promise<EntryJudgement> {
  return judgeEntry(await resolvePolicy(entry), config, options);
}
