import type { CoreConfig } from '../../config/config.ts';
import { Line, type Requests, Wanted } from '../memory/requests.ts';
import type { Rob } from './rob.ts';

/** Ties a core's requests to what made them: a handle is reserved for each instruction, LQ slot and SQ slot. */
export class Origins {
  /** Requests that are created as needed have the lowest handles, then come the loads', then the stores'. */
  readonly firstFetch: number;
  readonly firstLoad: number;
  readonly firstStore: number;
  /** The operand in each slot of the LQ and of the SQ. */
  readonly loadIn: Int16Array;
  readonly storeIn: Int16Array;

  constructor(
    private readonly core: number,
    config: CoreConfig,
    private readonly requests: Requests,
    private readonly rob: Rob,
  ) {
    this.firstFetch = requests.reserve(2 * rob.size, core, Wanted.ByFetch);
    this.firstStore = requests.reserve(config.storeQueue, core, Wanted.ByData);
    this.firstLoad = requests.reserve(config.loadQueue, core, Wanted.ByData);
    this.loadIn = new Int16Array(config.loadQueue);
    this.storeIn = new Int16Array(config.storeQueue);
  }

  sign(request: number, instruction: number): void {
    const { shapes, shape, history } = this.rob;
    const row = shape[instruction];
    this.requests.sign(request, this.core, shapes.pcLow[row], shapes.pcHigh[row], history[instruction]);
  }

  signFetch(request: number): void {
    this.sign(request, request - this.firstFetch);
    this.requests.offset[request] = this.requests.pcLow[request] & Line.OffsetMask;
  }

  signLoad(request: number): void {
    this.sign(request, this.rob.loads.instruction[this.loadIn[request - this.firstLoad]]);
  }
}
