import { closeSync, openSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { nanoid } from 'nanoid';
import { messageOf, RunError } from '../../errors.ts';
import { markProgress } from '../../run/isolated/progress.ts';
import { BlockBuilder, RequestBlock } from '../stream/block.ts';
import { NextUseMarker } from '../stream/next-use.ts';
import type { StreamShape } from '../stream/stream.ts';
import { type Extent, Recording, type RunFacts, readExtent } from './recording.ts';

function onDisk<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw new RunError(
      `cannot write a recording in ${tmpdir()}: ${messageOf(error)}. Make room there, or set TMPDIR to another folder.`,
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
  source: (builder: BlockBuilder) => Promise<RunFacts>,
): Promise<Recording> {
  const file = onDisk(openScratchFile);
  try {
    const extents: Extent[] = [];
    let end = 0;
    const builder = new BlockBuilder((block) => {
      writeAt(file, end, block);
      extents.push({ start: end, bytes: block.bytes.length });
      end += block.bytes.length;
    });
    const facts = await source(builder);
    builder.flush();
    const marker = new NextUseMarker(shape);
    for (const extent of extents.toReversed()) {
      const block = new RequestBlock(readExtent(file, extent));
      marker.mark(block);
      writeAt(file, extent.start, block);
      markProgress();
    }
    return new Recording(file, shape, { ...facts, extents });
  } catch (error) {
    closeSync(file);
    throw error;
  }
}
