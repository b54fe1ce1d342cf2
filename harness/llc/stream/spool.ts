import { closeSync, writeSync } from 'node:fs';
import { unwatchedSync } from '../../base/child/progress.ts';
import { messageOf, RunError } from '../../base/errors.ts';
import { RequestBlock, RequestPacker } from './block.ts';
import { NextUseMarker } from './next-use.ts';
import type { StreamShape } from './stream.ts';
import { type Extent, type RunFacts, readExtent, StreamFile } from './stream-file.ts';

/** An empty file that is open to read and write. */
export interface Draft {
  readonly file: number;
  readonly path: string;
}

function writeAt({ file, path }: Draft, start: number, bytes: Uint8Array): void {
  try {
    for (let done = 0; done < bytes.length; ) {
      done += unwatchedSync(() => writeSync(file, bytes, done, bytes.length - done, start + done));
    }
  } catch (error) {
    throw new RunError(
      `cannot write an LLC stream to ${path}: ${messageOf(error)}. Make room there, or set CACHECUP_CACHE.`,
    );
  }
}

/** Writes what `source` adds to the draft, goes back over it to mark next uses, and seals it under `name`. */
export async function spool(
  draft: Draft,
  name: string,
  shape: StreamShape,
  source: (packer: RequestPacker) => Promise<RunFacts>,
): Promise<StreamFile> {
  try {
    const extents: Extent[] = [];
    let end = 0;
    const packer = new RequestPacker(({ bytes }) => {
      writeAt(draft, end, bytes);
      extents.push({ start: end, bytes: bytes.length });
      end += bytes.length;
    });
    const facts = await source(packer);
    packer.flush();
    const marker = new NextUseMarker(shape);
    for (const extent of extents.toReversed()) {
      const block = new RequestBlock(readExtent(draft.file, extent));
      marker.mark(block);
      writeAt(draft, extent.start, block.bytes);
    }
    const stream = new StreamFile(draft.file, shape, { ...facts, extents });
    writeAt(draft, end, stream.trailer(name));
    return stream;
  } catch (error) {
    closeSync(draft.file);
    throw error;
  }
}
