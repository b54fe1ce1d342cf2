import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom } from '../../policy/random.ts';
import { cachecup, type Outcome, scratchFolder } from '../../testing/cli.ts';
import { encodeRecords } from '../../testing/records.ts';

const CSVS = ['runs.csv', 'speedup.csv', 'weighted-speedup.csv', 'summary.csv'];

/** 3000 loads over more lines than the small configs' LLC holds. */
export function smallTrace(seed: number): Buffer {
  const random = seededRandom(seed);
  const lineAddress = (): number => 0x10_0000 + 64 * random.below(1 + random.below(1024));
  return encodeRecords(
    Array.from({ length: 3000 }, (_, at) => ({ pc: 0x40_0000 + 4 * (at % 64), loads: [lineAddress()] })),
  );
}

function smallConfig(cores: number): string {
  return JSON.stringify({ extends: 'config1', cores, l1d: { sets: 2 }, l2: { sets: 4 }, llc: { sets: 16 } });
}

/** A folder with an experiment, the traces `a` and `b`, the small configs `solo` and `duo`, and a cache of its own. */
export class Study {
  readonly folder: string;
  readonly file: string;
  readonly env: NodeJS.ProcessEnv;

  constructor(experiment: object, files: Readonly<Record<string, string | Uint8Array>> = {}) {
    const defaults = {
      configs: ['solo.json'],
      policies: ['srrip'],
      traces: ['traces'],
      warmup: 500,
      instructions: '2k',
    };
    this.folder = scratchFolder({
      'study.json': JSON.stringify({ ...defaults, ...experiment }),
      'solo.json': smallConfig(1),
      'duo.json': smallConfig(2),
      'traces/a.trace': smallTrace(1),
      'traces/b.trace': smallTrace(2),
      ...files,
    });
    this.file = this.path('study.json');
    this.env = { CACHECUP_CACHE: this.path('cache') };
  }

  path(...parts: string[]): string {
    return join(this.folder, ...parts);
  }

  read(...parts: string[]): string {
    return readFileSync(this.path(...parts), 'utf8');
  }

  csvs(out: string): string[] {
    return CSVS.map((name) => this.read(out, name));
  }

  cachecup(...words: (string | number)[]): Promise<Outcome> {
    return cachecup(words, { cwd: this.folder, env: this.env });
  }

  batch(...flags: (string | number)[]): Promise<Outcome> {
    return this.cachecup('batch', 'study.json', ...flags);
  }
}
