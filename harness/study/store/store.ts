import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf, RunError } from '../../base/errors.ts';
import { digestOf } from '../../base/hash.ts';
import { cachePath } from '../../base/paths.ts';
import { writeAtomically } from '../../base/write-atomically.ts';
import type { RunResult } from '../../simulate/result.ts';
import { type Claim, tryToClaim } from './claim.ts';

const STORE_VERSION = 1;

/** Finished runs, a file each. Any number of processes may share it. */
export class ResultStore {
  constructor(readonly folder: string = cachePath('results')) {}

  pathOf(key: string): string {
    return join(this.folder, key.slice(0, 2), `${key}.json`);
  }

  /** A store within this one, for as long as these runs take. The same runs find it again after an interruption. */
  unfinished(keys: readonly string[]): ResultStore {
    return new ResultStore(join(this.folder, 'unfinished', digestOf(keys)));
  }

  /** An entry that is damaged, or of another version, counts as missing. */
  read(key: string): RunResult | undefined {
    try {
      const { version, checksum, result } = JSON.parse(readFileSync(this.pathOf(key), 'utf8'));
      return version === STORE_VERSION && checksum === digestOf([key, result]) ? result : undefined;
    } catch {
      return undefined;
    }
  }

  async write(key: string, result: RunResult): Promise<void> {
    const entry = { version: STORE_VERSION, checksum: digestOf([key, result]), result };
    try {
      await writeAtomically(this.pathOf(key), `${JSON.stringify(entry)}\n`);
    } catch (error) {
      throw this.unwritable(error);
    }
  }

  /** Undefined if another batch is running it. */
  claim(key: string): Claim | undefined {
    try {
      return tryToClaim(`${this.pathOf(key)}.claim`);
    } catch (error) {
      throw this.unwritable(error);
    }
  }

  private unwritable(error: unknown): RunError {
    return new RunError(
      `Cannot store results in ${this.folder} (${messageOf(error)}). ` +
        'Make room there or set CACHECUP_CACHE, then repeat the command to resume.',
    );
  }
}
