import { basename } from 'node:path';
import { LlcRequest } from '../../llc/llc-request.ts';
import { Cursor } from '../../llc/stream/cursor.ts';
import type { LlcStream } from '../../llc/stream/stream.ts';
import type { Config } from '../../policy/config.ts';
import { withLlcStream } from '../../simulate/capture/open.ts';
import type { AuditStream } from './stream.ts';

const INSTRUCTIONS = 2_000_000;
const MAX_ACCESSES = 500_000;

function firstAccesses(stream: LlcStream): LlcRequest[] {
  const cursor = new Cursor();
  const accesses: LlcRequest[] = [];
  for (const block of stream.blocks()) {
    for (let index = 0; index < block.length; index++) {
      const request = new LlcRequest();
      cursor.read(block, index, request);
      if (accesses.push(request) === MAX_ACCESSES) return accesses;
    }
  }
  return accesses;
}

/** The LLC accesses from the start of these traces, a trace a core. The list starts over to fill the last mix. */
export async function* traceStreams(paths: readonly string[], config: Config): AsyncIterable<AuditStream> {
  for (let first = 0; first < paths.length; first += config.cores) {
    const traces = Array.from({ length: config.cores }, (_, core) => paths[(first + core) % paths.length]);
    const accesses = await withLlcStream({ config, traces, warmup: 0, instructions: INSTRUCTIONS }, firstAccesses);
    if (accesses.length > 0) yield { name: [...new Set(traces.map((path) => basename(path)))].join(' + '), accesses };
  }
}
