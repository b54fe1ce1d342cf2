import { markProgress } from '../../base/child/progress.ts';
import { InputError } from '../../base/errors.ts';
import { LlcRequest } from '../../llc/llc-request.ts';
import type { RequestPacker } from '../../llc/stream/block.ts';
import type { RunFacts } from '../../llc/stream/stream-file.ts';
import { TO_THE_END } from '../../machines/model.ts';
import { type AccessType, LOAD, RFO } from '../../policy/access.ts';
import { RECORD_LAYOUTS, type RecordLayout } from '../../trace/formats/format.ts';
import { openRecords } from '../../trace/formats/records.ts';
import type { Workload } from '../request.ts';
import { checkRoomAfterWarmup } from '../to-the-end.ts';

const LOADS = 4;
const ADDRESS_BYTES = 8;
/** A 64-bit address keeps this many low bits. Its region is numbered, so that it fits a policy's 48 bits. */
const REGION_BITS = 24;
export const REGION_BYTES = 2 ** REGION_BITS;
const MOST_REGIONS = 2 ** (48 - REGION_BITS) - 1;

/** Turns records into requests: an instruction's loads, then its stores as RFOs. Time is counted in instructions. */
class OperandReader {
  instructions = 0;
  private readonly request = new LlcRequest();
  private readonly regions = new Map<number, number>();

  constructor(
    private readonly workload: Workload,
    private readonly layout: RecordLayout,
    private readonly packer: RequestPacker,
  ) {}

  get isDone(): boolean {
    return this.instructions === this.workload.warmup + this.workload.instructions;
  }

  read(chunk: Buffer): void {
    const { layout } = this;
    const view = new DataView(chunk.buffer, chunk.byteOffset, chunk.length);
    for (let record = 0; record < chunk.length && !this.isDone; record += layout.bytes) {
      this.instructions++;
      for (let slot = 0; slot < LOADS; slot++) this.add(view, record, layout.loads + slot * ADDRESS_BYTES, LOAD);
      for (let slot = 0; slot < layout.destinations; slot++) {
        this.add(view, record, layout.stores + slot * ADDRESS_BYTES, RFO);
      }
    }
  }

  private add(view: DataView, record: number, field: number, type: AccessType): void {
    const { request, layout, instructions } = this;
    const low = view.getUint32(record + field, true);
    const high = view.getUint32(record + field + 4, true);
    if (low === 0 && high === 0) return;
    const asid = layout.asids < 0 ? 0 : view.getUint8(record + layout.asids + 1);
    const region = (asid * 2 ** 32 + high) * 2 ** (32 - REGION_BITS) + (low >>> REGION_BITS);
    request.address = this.numberOf(region) * REGION_BYTES + (low % REGION_BYTES);
    request.type = type;
    request.pcLow = view.getUint32(record, true);
    request.pcHigh = view.getUint32(record + 4, true);
    this.packer.add(request, instructions > this.workload.warmup, instructions, instructions);
  }

  private numberOf(region: number): number {
    const known = this.regions.get(region);
    if (known !== undefined) return known;
    if (this.regions.size === MOST_REGIONS) {
      const [path] = this.workload.traces;
      throw new InputError(`${path}: it touches more than ${MOST_REGIONS} regions of 16 MiB. Screen a shorter part.`);
    }
    return this.regions.set(region, this.regions.size + 1).size;
  }
}

/** Adds every load and store of a workload's one trace, in program order and by virtual address. */
export async function addLoadsAndStores(workload: Workload, packer: RequestPacker): Promise<RunFacts> {
  const { format, chunks } = await openRecords(workload.traces[0], workload.format);
  const reader = new OperandReader(workload, RECORD_LAYOUTS[format], packer);
  for (let wraps = 0; ; wraps++) {
    for await (const chunk of chunks) {
      reader.read(chunk);
      markProgress();
      if (reader.isDone) return { instructions: workload.instructions, wrappedCores: wraps > 0 ? [0] : [] };
    }
    if (workload.instructions !== TO_THE_END) continue;
    checkRoomAfterWarmup(workload, reader.instructions);
    return { instructions: reader.instructions - workload.warmup, wrappedCores: [] };
  }
}
