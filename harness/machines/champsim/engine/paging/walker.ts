import { Cycle } from '../../../shared/engine/cycle';
import { createFifo, Fifo } from '../../../shared/engine/fifo';
import { allocate, Cells } from '../../../shared/engine/storage';
import { Type } from '../../protocol';
import { Channel, Receiver } from '../channel/channel';
import { Request } from '../channel/request';
import { Spec } from '../spec';
import { Row, SetTable } from '../tables/set-table';
import { Role } from '../time/part';
import { divideRoundingUp, PAGE_BITS } from '../units';
import { INDEX_BITS, pageTables } from './page-tables';
import { WalkList } from './walk-list';

const TOP_LEVEL = 4;
const ENTRY_BYTES: u64 = 8;

@unmanaged
class TableRow extends Row {
  page: u32;
}

/** A core's page-table walker. A walk is the STLB's own request, whose address is that of its latest or next read. */
@unmanaged
export class Walker extends Receiver {
  l1d: Channel;
  private rootPage: u32;
  private faultPenalty: Cycle;
  private maxRead: i32;
  private maxWrite: i32;
  /** By level, from 1. */
  private tables: Cells<SetTable<TableRow>>;
  private waiting: WalkList;
  private finals: Fifo<Request>;
  private steps: Fifo<Request>;

  /** Cores must be built in order, since each takes its root page. */
  static create(spec: Spec, faultPenalty: u64): Walker {
    const walker = allocate<Walker>(offsetof<Walker>());
    walker.role = Role.Walker;
    walker.period = spec.long('period');
    walker.rootPage = pageTables.takeTablePage();
    walker.faultPenalty = divideRoundingUp(faultPenalty, walker.period);
    walker.maxRead = spec.int('maxRead');
    walker.maxWrite = spec.int('maxWrite');
    walker.tables = Cells.allocate<SetTable<TableRow>>(TOP_LEVEL + 1);
    for (let level = 1; level <= TOP_LEVEL; level++) {
      const table = spec.part('tables').item(level - 1);
      walker.tables[level] = SetTable.create<TableRow>(table.int('sets'), table.int('ways'));
    }
    walker.waiting = WalkList.create();
    walker.finals = createFifo<Request>();
    walker.steps = createFifo<Request>();
    return walker;
  }

  /** Returns the cycle of the next turn that it needs. A refused read touches the tables, so it is tried in each. */
  takeTurn(now: Cycle): Cycle {
    while (!this.l1d.answers.isEmpty) this.takeAnswer(this.l1d.answers.pop(), now);
    let left = this.maxWrite;
    for (; left > 0 && this.finals.headReadyAt <= now; left--) this.answer(this.finals.pop());
    while (left > 0 && this.steps.headReadyAt <= now && this.stepDown()) left--;
    left = this.maxRead;
    while (left > 0 && this.occupied !== 0 && this.startWalk()) left--;
    return this.occupied !== 0 ? now + 1 : min(this.finals.headReadyAt, this.steps.headReadyAt);
  }

  private takeAnswer(answer: Request, now: Cycle): void {
    const count = this.waiting.gather(answer.key);
    for (let place = 0; place < count; place++) {
      const walk = this.waiting.walks[place];
      if (walk.level === 0) {
        walk.page = pageTables.dataPage(walk.core, walk.virtualAddress);
        this.finals.push(walk);
      } else {
        aim(walk, pageTables.tablePage(walk.core, walk.level, walk.virtualAddress));
        this.steps.push(walk);
      }
      walk.readyAt = now + (pageTables.hasFaulted ? this.faultPenalty : 0);
    }
    this.waiting.dropFront(count);
    answer.free();
  }

  /** The table is written even if the L1D then refuses. */
  private stepDown(): bool {
    const walk = this.steps.head;
    this.tables[walk.level].put(tableKey(walk, walk.level)).page = u32(walk.address >> PAGE_BITS);
    if (!this.l1d.rq.admits()) return false;
    walk.level--;
    this.read(this.steps.pop());
    return true;
  }

  private startWalk(): bool {
    const stlb = this.upper[0];
    const walk = stlb.rq.head;
    let page = this.rootPage;
    walk.level = u8(TOP_LEVEL);
    for (let level = TOP_LEVEL; level > 0; level--) {
      const row = this.tables[level].lookUp(tableKey(walk, level));
      if (row === null) continue;
      page = row.page;
      walk.level = u8(level);
    }
    if (!this.l1d.rq.admits()) return false;
    aim(walk, page);
    this.read(stlb.take(stlb.rq));
    return true;
  }

  private read(walk: Request): void {
    this.l1d.ask(this.l1d.rq, Request.create(Type.Translation, walk.address, walk.virtualAddress, walk.core));
    this.waiting.add(walk);
  }
}

function tableKey(walk: Request, level: i32): u64 {
  return walk.virtualAddress >> (PAGE_BITS + INDEX_BITS * level);
}

/** Points the walk at its level's entry in this page. */
function aim(walk: Request, page: u32): void {
  const index = tableKey(walk, i32(walk.level) - 1) & ((1 << INDEX_BITS) - 1);
  walk.address = (u64(page) << PAGE_BITS) + ENTRY_BYTES * index;
}
