import { hashPc } from 'cachecup/parts';
import { type Access, PREFETCH, type Storage, type Table, WRITEBACK } from 'cachecup/policy';

/** For each core. The first three are shared by all the pcs that have no class of their own. */
export const CLASSES = 16;
const [WRITTEN_BACK, MISSED, HIT_BEFORE, FIRST_TRACKED] = [0, 1, 2, 3];
export const TRACKED_CLASSES = CLASSES - FIRST_TRACKED;

const SIGNATURE_BITS = 16;
const CANDIDATES = 8;
/** A candidate with no more votes than this in an epoch is noise. */
const LEAST_VOTES = 8;

/** Gives each core's busiest pcs a class each. A frequent-items count (Misra-Gries) finds those that lack one. */
export class Classifier {
  private readonly signatures: Table;
  private readonly uses: Table;
  private readonly candidates: Table;
  private readonly votes: Table;
  /** Whether a candidate was first seen on a hit. */
  private readonly didHit: Table;

  constructor(
    storage: Storage,
    private readonly cores: number,
    private readonly tracked: number,
  ) {
    this.signatures = storage.table('tracked pc', { entries: cores * tracked, bits: SIGNATURE_BITS });
    this.uses = storage.table('uses of the class', { entries: cores * tracked, bits: 16, saturate: true });
    this.candidates = storage.table('candidate pc', { entries: cores * CANDIDATES, bits: SIGNATURE_BITS });
    this.votes = storage.table('votes', { entries: cores * CANDIDATES, bits: 14, saturate: true });
    this.didHit = storage.table('candidate hit', { entries: cores * CANDIDATES, bits: 1 });
  }

  classOf(access: Access, hit: boolean): number {
    if (access.type === WRITEBACK) return WRITTEN_BACK;
    const slot = this.signatures.find(signatureOf(access), access.core * this.tracked, this.tracked);
    if (slot >= 0) return FIRST_TRACKED + slot;
    return hit ? HIT_BEFORE : MISSED;
  }

  /** Counts the access, and returns its class. */
  observe(access: Access, hit: boolean): number {
    const found = this.classOf(access, hit);
    if (found >= FIRST_TRACKED) this.uses.add(access.core * this.tracked + found - FIRST_TRACKED, 1);
    else if (found !== WRITTEN_BACK) this.vote(access, hit);
    return found;
  }

  /** A candidate takes over the least used class if it is twice as busy. Classes are numbered across the cores. */
  review(onTakeover: (newClass: number, parent: number) => void): void {
    const { tracked, uses, votes } = this;
    for (let entry = 0; entry < votes.entries && tracked > 0; entry++) {
      const core = Math.floor(entry / CANDIDATES);
      let idlest = core * tracked;
      for (let slot = idlest; slot < (core + 1) * tracked; slot++) if (uses.get(slot) < uses.get(idlest)) idlest = slot;
      // `uses` holds several epochs' worth.
      const claim = 4 * votes.get(entry);
      if (votes.get(entry) > LEAST_VOTES && claim > 2 * uses.get(idlest)) {
        this.signatures.set(idlest, this.candidates.get(entry));
        uses.set(idlest, claim);
        onTakeover(
          core * CLASSES + FIRST_TRACKED + (idlest % tracked),
          core * CLASSES + MISSED + this.didHit.get(entry),
        );
      }
      votes.set(entry, 0);
      this.candidates.set(entry, 0);
    }
    for (let slot = 0; slot < this.cores * tracked; slot++) uses.add(slot, -(uses.get(slot) >> 3));
  }

  private vote(access: Access, hit: boolean): void {
    const { candidates, votes } = this;
    const first = access.core * CANDIDATES;
    const known = candidates.find(signatureOf(access), first, CANDIDATES);
    const place = known >= 0 ? known : votes.find(0, first, CANDIDATES);
    if (place < 0) {
      for (let entry = first; entry < first + CANDIDATES; entry++) votes.add(entry, -1);
      return;
    }
    if (known < 0) {
      candidates.set(first + place, signatureOf(access));
      this.didHit.set(first + place, Number(hit));
    }
    votes.add(first + place, 1);
  }
}

/** Never 0, which marks an empty entry. A pc's prefetches are told from its own accesses. */
function signatureOf(access: Access): number {
  return (hashPc(access, SIGNATURE_BITS - 2) << 2) | (access.type === PREFETCH ? 3 : 1);
}
