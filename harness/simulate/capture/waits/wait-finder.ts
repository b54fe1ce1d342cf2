import type { LlcRequest } from '../../../llc/llc-request.ts';
import { Wait, WaitCode } from '../../../llc/stream/waits.ts';
import type { InstructionSource } from '../../../machines/model.ts';
import type { CoreSketch } from '../../../machines/sketch.ts';
import { RFO, TRANSLATION } from '../../../policy/access.ts';
import type { Config } from '../../../policy/config.ts';
import { Dependents } from './dependents.ts';
import { NominalTiming } from './nominal-timing.ts';
import { Origin, Reach, Role } from './origins.ts';
import { Parents } from './parents.ts';
import { RecentInstructions } from './recent-instructions.ts';

/** Reads one core's trace alongside the machine, and works out the `Wait` of each of its requests. */
export class WaitFinder {
  private readonly wait = new Wait();
  /** A waiter's last dependent has a window of its own to shut. */
  private readonly lead: number;
  private readonly trace: RecentInstructions;
  private readonly timing: NominalTiming;
  private readonly origin: Origin;
  private readonly parents: Parents;
  private readonly dependents: Dependents;
  private zero = 0;

  /** `retired` tells how many instructions the core has retired. */
  constructor(
    config: Config,
    private readonly sketch: CoreSketch,
    private readonly retired: () => number,
  ) {
    this.lead = Reach.WaiterAhead + Reach.FetchAhead + 3 * sketch.window;
    this.trace = new RecentInstructions(Reach.StoreBehind + this.lead + 1);
    this.timing = new NominalTiming(this.trace, sketch, config);
    this.origin = new Origin(this.trace, this.timing, sketch.window);
    this.parents = new Parents(this.trace.mask + 1);
    this.dependents = new Dependents(this.trace, this.timing, this.parents, sketch);
  }

  tap(source: InstructionSource): InstructionSource {
    return this.trace.tap(source, this.lead, () => this.catchUp());
  }

  startMeasuring(): void {
    this.zero = this.timing.startOf(this.catchUp());
  }

  /** The nominal cycles since the measurement began. */
  now(): number {
    return this.timing.startOf(this.catchUp()) - this.zero;
  }

  /** For a request that is being answered, and has this number in the stream. It holds until the next call. */
  waitOf(request: Readonly<LlcRequest>, number: number): Readonly<Wait> {
    const { wait, origin, timing, parents, dependents } = this;
    origin.find(request, this.catchUp());
    const { role, issuer, waiter } = origin;
    const isOperand = role === Role.Demand || role === Role.DeepPrefetch;
    wait.start = timing.startOf(issuer) - this.zero;
    wait.holdsMshr = role === Role.Demand;
    // A page walk is itself part of its load's translation.
    const translation = request.type === TRANSLATION ? 0 : timing.translation[issuer];
    wait.issue = isOperand ? this.issueOf(issuer, request.type === RFO) + translation : 0;
    for (let parent = 0; parent < WaitCode.Parents; parent++) {
      wait.parents[parent] = isOperand ? parents.requests[issuer * WaitCode.Parents + parent] : -1;
      wait.chains[parent] = parents.chains[issuer * WaitCode.Parents + parent] + translation;
    }
    wait.barrier = -1;
    if (role === Role.Fetch) {
      wait.barrier = wait.start;
      // The window works on meanwhile, and a fetch is spared a load's way through the core.
      wait.tail = -this.sketch.loadLatency - this.sketch.l2Latency;
    } else if (waiter >= 0) {
      dependents.follow(number, waiter, origin.line);
      if (request.type === TRANSLATION) parents.add(waiter, number, waiter, 0, -timing.translation[waiter]);
      wait.barrier = timing.startOf(dependents.barrier) - this.zero;
      wait.tail = dependents.tail;
    }
    return wait;
  }

  /** A store asks for its line when it retires. A load is held up by each freeze that begins while it is in the core. */
  private issueOf(issuer: number, isStore: boolean): number {
    const { trace, timing, sketch } = this;
    if (isStore) return timing.retired[issuer] - timing.dispatched[issuer];
    const leaves = timing.ready[issuer] + sketch.loadLatency;
    let issue = timing.ready[issuer] - timing.dispatched[issuer];
    for (let ahead = 1; ahead < sketch.window; ahead++) {
      const slot = (issuer + ahead) & trace.mask;
      if (timing.dispatched[slot] >= leaves) break;
      if (timing.ready[slot] < leaves) issue += timing.freezeOf(slot);
    }
    return issue;
  }

  /** Returns the slot of the oldest instruction that has not retired. */
  private catchUp(): number {
    const { trace, timing, parents } = this;
    const retired = this.retired();
    while (trace.count < retired + this.lead && trace.hasNext) {
      const slot = trace.readNext();
      timing.add(slot);
      parents.clear(slot);
    }
    return retired & trace.mask;
  }
}
