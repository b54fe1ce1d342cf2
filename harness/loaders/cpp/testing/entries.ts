import { join } from 'node:path';
import type { TestContext } from 'vitest';
import { findProgram } from '../../../base/programs.ts';
import { buildPolicy } from '../../../llc/build.ts';
import { kitConfig } from '../../../machines/crc2/config/kit-configs.ts';
import { MutableAccess } from '../../../policy/access.ts';
import { scratchFolder } from '../../../testing/cli.ts';
import { encodeRecords } from '../../../testing/records.ts';
import { requireOrSkip } from '../../../testing/requirements.ts';
import { loadPolicy } from '../../load.ts';
import { resolvePolicy } from '../../resolve.ts';
import type { Bridge } from '../bridge.ts';

export function requireCompiler(context: Pick<TestContext, 'skip'>): void {
  const hasTools = process.platform === 'linux' && ['g++', 'readelf'].every(findProgram);
  requireOrSkip(context, hasTools, 'Linux with g++ and binutils');
}

/** What comes before the callbacks, and the body of each. */
export interface EntryParts {
  readonly header?: string;
  readonly globals?: string;
  readonly init?: string;
  readonly victim?: string;
  readonly update?: string;
  readonly heartbeat?: string;
  readonly finish?: string;
}

export function entrySource(parts: EntryParts): string {
  return `#include "${parts.header ?? 'champsim_crc2.h'}"
${parts.globals ?? ''}
void InitReplacementState() { ${parts.init ?? ''} }
uint32_t GetVictimInSet(uint32_t cpu, uint32_t set, const BLOCK *lines, uint64_t pc, uint64_t address, uint32_t type) {
  ${parts.victim ?? 'return 0;'}
}
void UpdateReplacementState(uint32_t cpu, uint32_t set, uint32_t way, uint64_t address, uint64_t pc, uint64_t victim,
                            uint32_t type, uint8_t hit) { ${parts.update ?? ''} }
void PrintStats_Heartbeat() { ${parts.heartbeat ?? ''} }
void PrintStats() { ${parts.finish ?? ''} }
`;
}

/** Writes `entry.cc` and any other files into a new folder, and returns the entry's path. */
export function writeEntry(parts: EntryParts, files: Readonly<Record<string, string>> = {}): string {
  return join(scratchFolder({ 'entry.cc': entrySource(parts), ...files }), 'entry.cc');
}

/** A short trace whose first instructions each load a new line. */
export function writeStreamingTrace({ lines } = { lines: 4000 }): string {
  const records = Array.from({ length: 4000 }, (_, index) => ({
    pc: 0x7654,
    loads: index < lines ? [0x100_0000 + 64 * index] : [],
  }));
  return join(scratchFolder({ 'stream.trace': encodeRecords(records) }), 'stream.trace');
}

/** A function that asks a fresh copy of the entry for a victim: its way of telling the test a number. */
export async function startEntry(spec: string, { config = 'config1', seed = 0 } = {}): Promise<() => number> {
  const options = { config: kitConfig(config as 'config1'), seed };
  const { definition } = await loadPolicy(await resolvePolicy(spec), options);
  const { policy } = buildPolicy(definition, options);
  return () => (policy as Bridge).victim(new MutableAccess());
}
