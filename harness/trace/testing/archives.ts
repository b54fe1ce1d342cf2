import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { TestContext } from 'vitest';
import { $, which } from 'zx';
import { scratchFolder } from '../../testing/cli.ts';
import { encodeRecords } from '../../testing/records.ts';
import { requireOrSkip } from '../../testing/requirements.ts';
import type { Container } from '../containers/index.ts';
import type { TraceFormat } from '../formats/format.ts';
import { openRecords } from '../formats/records.ts';

/** Compresses with the tools that users make traces with. */
export async function pack(
  context: Pick<TestContext, 'skip'>,
  container: Container,
  bytes: Buffer,
  flags: readonly string[] = ['-1'],
): Promise<Buffer> {
  if (container === 'raw') return bytes;
  if (container === 'gzip') return gzipSync(bytes);
  requireOrSkip(context, which.sync(container, { nothrow: true }) !== null, `the ${container} command`);
  // Through files, because zx passes a command's output on as text.
  const path = saveTrace(bytes);
  await $({ quiet: true })`cat ${path} | ${container} -c ${flags} > ${path}.packed`;
  return readFileSync(`${path}.packed`);
}

export function saveTrace(bytes: Uint8Array | string, name = 'a.trace'): string {
  return join(scratchFolder({ [name]: bytes }), name);
}

/** A loop of loads, stores and branches, in which no two loads have one address. */
export function loopTrace(length: number, format: TraceFormat = 'standard'): Buffer {
  const records = Array.from({ length }, (_, index) => ({
    pc: 0x401000 + 4 * (index % 40),
    branch: Number(index % 8 === 7),
    taken: Number(index % 40 === 39),
    loads: index % 2 === 0 ? [0x10000000 + 40 * index] : [],
    stores: index % 5 === 0 ? [0x7fff0000 + 8 * (index % 100)] : [],
  }));
  return encodeRecords(records, format);
}

/** All that the reader delivers, and the error that ends it, if any. */
export async function readAll(path: string, format?: TraceFormat): Promise<{ bytes: Buffer; error?: unknown }> {
  const copies: Buffer[] = [];
  try {
    for await (const chunk of (await openRecords(path, format)).chunks) copies.push(Buffer.from(chunk));
    return { bytes: Buffer.concat(copies) };
  } catch (error) {
    return { bytes: Buffer.concat(copies), error };
  }
}
