import { basename } from 'node:path';
import { LlcRequest } from '../../llc/llc-request.ts';
import { Cursor } from '../../llc/stream/cursor.ts';
import type { LlcStream } from '../../llc/stream/stream.ts';
import type { Config } from '../../policy/config.ts';
import { withLlcStream } from '../../simulate/capture/open.ts';
import type { Sample } from '../samples.ts';
import type { AuditStream } from './stream.ts';

function firstAccesses(stream: LlcStream, most: number): LlcRequest[] {
  const cursor = new Cursor();
  const accesses: LlcRequest[] = [];
  for (const block of stream.blocks()) {
    for (let index = 0; index < block.length; index++) {
      const request = new LlcRequest();
      cursor.read(block, index, request);
      if (accesses.push(request) === most) return accesses;
    }
  }
  return accesses;
}

/** The LLC accesses of each sample that has any. */
export async function* streamsOf(samples: readonly Sample[], config: Config): AsyncIterable<AuditStream> {
  for (const { traces, instructions, accesses: most } of samples) {
    const workload = { config, traces, warmup: 0, instructions };
    const accesses = await withLlcStream(workload, (stream) => firstAccesses(stream, most));
    if (accesses.length > 0) yield { name: [...new Set(traces.map((path) => basename(path)))].join(' + '), accesses };
  }
}
