import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import type { TestContext } from 'vitest';
import { findProgram } from '../../../base/programs.ts';
import { scratchFolder } from '../../../testing/cli.ts';
import { requireOrSkip } from '../../../testing/requirements.ts';
import { openRecords } from '../../formats/records.ts';

export function requireRecorder(context: Pick<TestContext, 'skip'>): void {
  const isPresent = process.platform === 'linux' && process.arch === 'x64' && ['valgrind', 'gcc'].every(findProgram);
  requireOrSkip(context, isPresent, 'Valgrind and gcc on x86-64 Linux');
}

function compile(name: string, source: string, flags: readonly string[]): string {
  const folder = scratchFolder({ [name]: source });
  execFileSync('gcc', [name, '-o', 'program', ...flags], { cwd: folder });
  return join(folder, 'program');
}

/** A program with no C library, whose every instruction is in `source`. */
export const assemble = (source: string): string => compile('program.s', `${source}\n`, ['-nostdlib', '-static']);
export const compileC = (source: string): string => compile('program.c', source, ['-O1', '-static', '-pthread']);

export function labelsOf(program: string): Record<string, number> {
  const lines = execFileSync('nm', [program], { encoding: 'utf8' }).trim().split('\n');
  return Object.fromEntries(lines.map((line) => [line.split(' ')[2], Number.parseInt(line, 16)]));
}

export async function contentOf(trace: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of (await openRecords(trace, 'standard')).chunks) chunks.push(Buffer.from(chunk));
  return Buffer.concat(chunks);
}

export interface ReadRecord {
  readonly pc: number;
  readonly isBranch: boolean;
  readonly taken: boolean;
  readonly destinations: number[];
  readonly sources: number[];
  readonly stores: number[];
  readonly loads: number[];
}

export async function recordsOf(trace: string): Promise<ReadRecord[]> {
  const content = await contentOf(trace);
  return Array.from({ length: content.length / 64 }, (_, index) => {
    const record = content.subarray(64 * index, 64 * (index + 1));
    const words = (...offsets: number[]): number[] => offsets.map((at) => Number(record.readBigUInt64LE(at)));
    return {
      pc: words(0)[0],
      isBranch: record[8] !== 0,
      taken: record[9] !== 0,
      destinations: [...record.subarray(10, 12)].filter(Boolean),
      sources: [...record.subarray(12, 16)].filter(Boolean),
      stores: words(16, 24).filter(Boolean),
      loads: words(32, 40, 48, 56).filter(Boolean),
    };
  });
}
