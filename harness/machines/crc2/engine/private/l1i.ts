import { Cycle } from '../../../shared/engine/cycle';
import { Fifo } from '../../../shared/engine/fifo';
import { agenda, Step } from '../core/agenda';
import { Fetch } from '../core/origins';
import { Cache } from '../memory/cache';
import { createRequest, LINE_MASK, Request, Type, Wanted } from '../memory/requests';
import { l2 } from './l2';
import { CleanLines } from './lines';

export const l1i = changetype<Cache<L1i>>(memory.data(offsetof<Cache<L1i>>()));
export const l1iDone = changetype<Fifo<Request>>(memory.data(offsetof<Fifo<Request>>()));

export function buildL1i(): void {
  l1i.build('l1i');
  l1i.level.buildLines('l1i', false);
  l1iDone.open();
}

@unmanaged
class L1i extends CleanLines {
  get isFirst(): bool {
    return true;
  }

  answer(request: Request): void {
    l1iDone.push(request);
    agenda.soon(Step.CollectL1i);
  }

  /** Most fetches hit and never need their pc, so it is looked up only here. */
  passRead(request: Request): void {
    const instruction = changetype<Fetch>(request).first;
    const read = createRequest(request.key, i32(instruction.pc) & LINE_MASK, Type.Load, Wanted.ByFetch);
    read.sign(instruction.pc, instruction.history);
    l2.acceptRead(read);
  }

  wakeBy(cycle: Cycle): void {
    agenda.at(cycle, Step.TickL1i);
  }
}
