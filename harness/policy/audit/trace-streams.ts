import { basename } from 'node:path';
import type { Config } from '../../config/config.ts';
import { withRecording } from '../../screen/recording/open.ts';
import { Cursor } from '../../screen/stream/cursor.ts';
import type { RequestStream } from '../../screen/stream/stream.ts';
import { LlcRequest } from '../llc-request.ts';
import type { AuditStream } from './stream.ts';

const INSTRUCTIONS = 2_000_000;
const MAX_ACCESSES = 500_000;

function firstAccesses(recording: RequestStream): LlcRequest[] {
  const cursor = new Cursor();
  const accesses: LlcRequest[] = [];
  for (const block of recording.blocks()) {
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
    const accesses = await withRecording({ config, traces, warmup: 0, instructions: INSTRUCTIONS }, firstAccesses);
    if (accesses.length > 0) yield { name: [...new Set(traces.map((path) => basename(path)))].join(' + '), accesses };
  }
}
