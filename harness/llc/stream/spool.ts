import { closeSync, openSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { nanoid } from 'nanoid';
import { unwatchedSync } from '../../base/child/progress.ts';
import { messageOf, RunError } from '../../base/errors.ts';
import { RequestBlock, RequestPacker } from './block.ts';
import { NextUseMarker } from './next-use.ts';
import type { StreamShape } from './stream.ts';
import { type Extent, type RunFacts, readExtent, StreamFile } from './stream-file.ts';

function onDisk<Result>(work: () => Result): Result {
  try {
    return unwatchedSync(work);
  } catch (error) {
    throw new RunError(
      `cannot write an LLC stream in ${tmpdir()}: ${messageOf(error)}. Make room there, or set TMPDIR to another folder.`,
    );
  }
}

/** The file loses its name at once, so nothing is left behind however the process ends. */
function openScratchFile(): number {
  const path = join(tmpdir(), `cachecup-${nanoid()}`);
  const file = openSync(path, 'wx+');
  rmSync(path);
  return file;
}

function writeAt(file: number, start: number, { bytes }: RequestBlock): void {
  for (let done = 0; done < bytes.length; ) {
    done += onDisk(() => writeSync(file, bytes, done, bytes.length - done, start + done));
  }
}

/** Writes what `source` adds to a scratch file, then goes back over it to mark next uses. */
export async function spool(
  shape: StreamShape,
  source: (packer: RequestPacker) => Promise<RunFacts>,
): Promise<StreamFile> {
  const file = onDisk(openScratchFile);
  try {
    const extents: Extent[] = [];
    let end = 0;
    const packer = new RequestPacker((block) => {
      writeAt(file, end, block);
      extents.push({ start: end, bytes: block.bytes.length });
      end += block.bytes.length;
    });
    const facts = await source(packer);
    packer.flush();
    const marker = new NextUseMarker(shape);
    for (const extent of extents.toReversed()) {
      const block = new RequestBlock(readExtent(file, extent));
      marker.mark(block);
      writeAt(file, extent.start, block);
    }
    return new StreamFile(file, shape, { ...facts, extents });
  } catch (error) {
    closeSync(file);
    throw error;
  }
}
