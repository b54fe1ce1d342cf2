import { type Access, type SetLines, type Storage, WRITEBACK } from 'cachecup/policy';
import { Bimodal } from './bimodal.ts';
import { Rrip } from './rrip.ts';
import { SetDuel } from './set-dueling.ts';

const SRRIP = 0;

/** Dynamic RRIP, whole: SRRIP duels BRRIP over how to fill. `rrip` is open to the policies that build on it. */
export class Drrip {
  readonly rrip: Rrip;
  private readonly duel: SetDuel;
  private readonly bimodal: Bimodal;

  /** `duels` is 1 for one duel over the whole cache, or the number of cores for one each. */
  constructor(
    storage: Storage,
    sets: number,
    ways: number,
    private readonly duels = 1,
  ) {
    this.rrip = new Rrip(storage, sets, ways);
    this.duel = new SetDuel(storage, 'policy selector', { sets, duels });
    this.bimodal = new Bimodal(storage, duels);
  }

  victim(access: Access, lines: SetLines): number {
    return this.rrip.invalidOrVictim(access.set, lines);
  }

  update(access: Access, way: number, hit: boolean): void {
    this.rrip.set(access.set, way, hit ? 0 : this.recordFill(access));
  }

  /** Counts the miss and gives the new line's RRPV. */
  private recordFill({ set, core, type }: Access): number {
    if (type !== WRITEBACK) this.duel.recordMiss(set);
    const duel = core % this.duels;
    return this.duel.candidate(set, duel) === SRRIP || this.bimodal.next(duel) ? this.rrip.long : this.rrip.distant;
  }
}
