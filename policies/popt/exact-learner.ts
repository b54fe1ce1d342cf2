import { type Access, type BuildContext, type Table, WRITEBACK } from 'cachecup/policy';
import { type IntervalLearner, NO_PREDICTION } from './learner.ts';

type NumberMap = Map<number | string, number>;

function numberOf(key: number, numbers: NumberMap): number {
  return numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
}

/** The limit study: every pc and offset has its own entry, every line is measured for ever, and nothing saturates. */
export class ExactLearner implements IntervalLearner {
  private readonly now: Table;
  private readonly wayUsedAt: Table;
  private readonly lineUsedAt: NumberMap;
  private readonly lineUsedBy: NumberMap;
  private readonly intervals: NumberMap;
  private readonly pcRegions: NumberMap;
  private readonly pcs: NumberMap;

  constructor(private readonly context: BuildContext) {
    const { storage, sets, ways } = context;
    this.now = storage.table('accesses to the set', { entries: sets, bits: Infinity });
    this.wayUsedAt = storage.table("way's last use", { entries: sets * ways, bits: Infinity });
    this.lineUsedAt = storage.map("line's last use");
    this.lineUsedBy = storage.map("line's last pc and offset");
    this.intervals = storage.map('predicted interval');
    this.pcRegions = storage.map('numbers of upper pc halves');
    this.pcs = storage.map('numbers of pcs');
  }

  recall({ line, set }: Access): void {
    const site = this.lineUsedBy.get(line);
    if (site !== undefined) this.intervals.set(site, this.now.get(set) - (this.lineUsedAt.get(line) ?? 0));
  }

  predict(access: Access): number {
    return this.intervals.get(this.siteOf(access)) ?? NO_PREDICTION;
  }

  age(set: number, way: number): number {
    return this.now.get(set) - this.wayUsedAt.get(set * this.context.ways + way);
  }

  update(access: Access, way: number): void {
    const { set, line } = access;
    const { ways } = this.context;
    if (access.type !== WRITEBACK) {
      this.recall(access);
      this.lineUsedAt.set(line, this.now.add(set, 1));
      this.lineUsedBy.set(line, this.siteOf(access));
    }
    if (way < ways) this.wayUsedAt.set(set * ways + way, this.now.get(set));
  }

  /** A pc and an offset are too wide for one number, so pcs are numbered as they come. */
  private siteOf({ pcHigh, pcLow, address }: Access): number {
    const { lineBytes } = this.context;
    const pc = numberOf(numberOf(pcHigh, this.pcRegions) * 2 ** 32 + pcLow, this.pcs);
    return pc * lineBytes + (address % lineBytes);
  }
}
