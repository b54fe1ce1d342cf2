import { accessTypeOf, type RequestType } from '../../policy/access.ts';
import type { Future } from '../../policy/capabilities.ts';
import type { Clock } from '../../policy/contract.ts';
import type { LlcRequest } from '../managed-cache.ts';
import { Info, Kind, NEVER, type RequestBlock, SITE_WORDS } from './block.ts';

/** A place in a stream. It shows a policy the time of the request there, and the next use of its line. */
export class Cursor {
  readonly future: Future = {
    distance: () => (this.distance === NEVER ? Infinity : this.distance),
    nextType: () => accessTypeOf(((this.info >>> Info.NextKindShift) & Kind.TypeMask) as RequestType),
    nextIsMeasured: () => ((this.info >>> Info.NextKindShift) & Kind.Measured) !== 0,
  };
  readonly clock: Clock = {
    cycle: () => this.cycle,
    instructions: (core) => this.instructions[core],
  };
  private readonly instructions = new Float64Array(Info.CoreMask + 1);
  private cycle = 0;
  private distance = NEVER;
  private info = 0;

  get isMeasured(): boolean {
    return ((this.info >>> Info.KindShift) & Kind.Measured) !== 0;
  }

  /** Moves `future` alone. */
  point(block: Pick<RequestBlock, 'distance' | 'info'>, index: number): void {
    this.distance = block.distance[index];
    this.info = block.info[index];
  }

  /** Steps to the stream's next request, and copies it out. */
  read(block: RequestBlock, index: number, request: LlcRequest): void {
    this.point(block, index);
    const { sites } = block;
    const site = block.site[index] * SITE_WORDS;
    const core = (this.info >>> Info.CoreShift) & Info.CoreMask;
    request.core = core;
    request.type = ((this.info >>> Info.KindShift) & Kind.TypeMask) as RequestType;
    request.address = block.address(index);
    request.pcLow = sites[site];
    request.pcHigh = sites[site + 1];
    request.history = sites[site + 2] | 0;
    this.cycle += block.cycleStep[index];
    this.instructions[core] += block.instructionStep[index];
  }
}
