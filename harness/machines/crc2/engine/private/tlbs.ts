import { Cycle } from '../../../shared/engine/cycle';
import { Fifo } from '../../../shared/engine/fifo';
import { clock } from '../clock';
import { agenda, Step } from '../core/agenda';
import { Cache } from '../memory/cache';
import { Request, Wanted } from '../memory/requests';
import { setting } from '../settings';
import { CleanLines } from './lines';
import { pages } from './pages';

export const itlb = changetype<Cache<Itlb>>(memory.data(offsetof<Cache<Itlb>>()));
export const dtlb = changetype<Cache<Dtlb>>(memory.data(offsetof<Cache<Dtlb>>()));
export const stlb = changetype<Cache<Stlb>>(memory.data(offsetof<Cache<Stlb>>()));
export const itlbDone = changetype<Fifo<Request>>(memory.data(offsetof<Fifo<Request>>()));
export const dtlbDone = changetype<Fifo<Request>>(memory.data(offsetof<Fifo<Request>>()));

let pageWalkLatency: u32 = 0;

export function buildTlbs(): void {
  pageWalkLatency = setting('core', 'pageWalkLatency');
  itlb.build('itlb');
  itlb.level.buildLines('itlb', true);
  dtlb.build('dtlb');
  dtlb.level.buildLines('dtlb', true);
  stlb.build('stlb');
  stlb.level.buildLines('stlb', true);
  itlbDone.open();
  dtlbDone.open();
}

@unmanaged
class FirstTlb extends CleanLines {
  get isFirst(): bool {
    return true;
  }

  passRead(request: Request): void {
    stlb.acceptRead(request.copy());
  }
}

@unmanaged
class Itlb extends FirstTlb {
  answer(request: Request): void {
    itlbDone.push(request);
    agenda.soon(Step.CollectItlb);
  }

  wakeBy(cycle: Cycle): void {
    agenda.at(cycle, Step.TickItlb);
  }
}

@unmanaged
class Dtlb extends FirstTlb {
  answer(request: Request): void {
    dtlbDone.push(request);
    agenda.soon(Step.CollectDtlb);
  }

  wakeBy(cycle: Cycle): void {
    agenda.at(cycle, Step.TickDtlb);
  }
}

@unmanaged
class Stlb extends CleanLines {
  get isFirst(): bool {
    return false;
  }

  answer(request: Request): void {
    if (request.wanted & Wanted.ByFetch) itlb.markReturned(request.key);
    if (request.wanted & Wanted.ByData) dtlb.markReturned(request.key);
    request.release();
  }

  /** A page walk answers at once, and freezes the core. */
  passRead(request: Request): void {
    pages.walk(i32(request.key));
    agenda.frozenUntil = clock.after(pageWalkLatency);
    stlb.markReturned(request.key);
  }

  wakeBy(cycle: Cycle): void {
    agenda.at(cycle, Step.TickStlb);
  }
}
