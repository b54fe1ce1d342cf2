import { Cycle } from '../../../shared/engine/cycle';
import { Fifo } from '../../../shared/engine/fifo';
import { agenda, Step } from '../core/agenda';
import { MOST_OPERANDS, rob } from '../core/rob';
import { DataCache } from '../memory/data-cache';
import { provideRequests, Request, Type, Wanted } from '../memory/requests';
import { setting } from '../settings';
import { DirtyLines } from './dirty-lines';
import { l2 } from './l2';

export const l1d = changetype<DataCache<L1d>>(memory.data(1));
export const l1dDone = changetype<Fifo<Request>>(memory.data(offsetof<Fifo<Request>>()));

let prefetchesNextLine = false;

export function buildL1d(): void {
  prefetchesNextLine = setting('prefetchers', 'l1d') !== 0;
  l1d.build('l1d');
  l1d.level.buildLines('l1d', false);
  l1dDone.open();
  // Stores pile up in the done FIFO only behind a load, and none that is younger than the load can retire.
  provideRequests(MOST_OPERANDS * rob.size + setting('l1d', 'writeQueue') + setting('l1d', 'mshrs'));
}

@unmanaged
class L1d extends DirtyLines {
  /** The L2 has refused a prefetch, and is to wake this cache when it has room. */
  awaitsPrefetchRoom: bool;

  get isFirst(): bool {
    return true;
  }

  fill(request: Request): bool {
    const victim = this.victimFor(request.key);
    if (victim.isDirty) {
      if (l2.writeQueue.room === 0) return false;
      l2.acceptWrite(this.writebackOf(victim));
    }
    this.store(victim, request, request.type === Type.Rfo);
    return true;
  }

  answer(request: Request): void {
    if (request.type === Type.Prefetch) request.release();
    else {
      l1dDone.push(request);
      agenda.soon(Step.CollectL1d);
    }
  }

  passRead(request: Request): void {
    l2.acceptRead(request.copy());
  }

  /** Every read here is a load. */
  runPrefetcher(load: Request): void {
    if (prefetchesNextLine) l1d.issuePrefetch(load, load.lineInPage + 1, Wanted.ByData);
  }

  canPassPrefetch(): bool {
    if (l2.prefetchQueue.room > 0) return true;
    this.awaitsPrefetchRoom = true;
    return false;
  }

  isTargetOf(_prefetch: Request): bool {
    return true;
  }

  passPrefetch(request: Request): void {
    l2.acceptPrefetch(request.copy());
  }

  onPrefetchRoom(): void {}

  wakeBy(cycle: Cycle): void {
    agenda.at(cycle, Step.TickL1d);
  }
}
