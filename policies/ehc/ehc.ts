import { type Access, type BuildContext, definePolicy, type Policy, type SetLines, WRITEBACK } from 'cachecup/policy';
import { FrontDuel } from '../parts/front-duel.ts';
import { Rrip } from '../parts/rrip.ts';
import { HIT_COUNT_BITS, HitHistory } from './hit-history.ts';

const SOURCE = 'Vakil-Ghahani et al., CRC-2 2017';
const RRPV_BITS = 3;
const DISTANT = (1 << RRPV_BITS) - 1;
const BRRIP_LONG_CHANCE = 1 / 32;

/** Where the authors' contest entry contradicts their paper. */
interface Rules {
  readonly expectedOfUnknown: number;
  /** What a line is worth. The lowest leaves. */
  score(expectedHits: number, hits: number, rrpv: number): number;
  /** How often a line that expects under two hits bypasses without being scored. */
  readonly earlyBypassChance: number;
  /** Whether scoring and eviction know a resident line by its own number, where all else goes by its region. */
  readonly keysResidentsByLine: boolean;
}

const PAPER_RULES: Rules = {
  expectedOfUnknown: 2,
  score: (expectedHits, hits, rrpv) => Math.floor(expectedHits) - hits - rrpv,
  earlyBypassChance: 0,
  keysResidentsByLine: false,
};

const ENTRY_RULES: Rules = {
  expectedOfUnknown: 1,
  score: (expectedHits, hits, rrpv) => Math.floor(Math.abs(expectedHits - hits)) + DISTANT - rrpv,
  earlyBypassChance: 0.8,
  keysResidentsByLine: true,
};

/**
 * Expected hit count. Lines that share an LLC tag form a region, and expect as many hits as the region's last two
 * stays had. On top of DRRIP, the line with the fewest hits still to come leaves, even if it is the new one.
 * The duel's leaders and counter, the rounding and the ties are those of the entry.
 */
function buildEhc({ sets, ways, cores, lineBytes, storage, random }: BuildContext, rules: Rules): Policy {
  const rrip = new Rrip(storage, sets, ways, RRPV_BITS);
  const hits = storage.table('hits', { entries: sets * ways, bits: HIT_COUNT_BITS });
  const history = new HitHistory(storage, cores, rules.expectedOfUnknown);
  const duel = new FrontDuel(storage, { sets, leaders: 32, min: -8, max: 7, initial: 1 });
  // One BRRIP draw serves both the new line's score and its fill, so it has to last from `victim` to `update`.
  const drewLong = storage.table('fill is long', { entries: 1, bits: 1 });

  const regionOf = (address: number): number => Math.floor(address / (lineBytes * sets));
  const residentKey = (address: number): number =>
    rules.keysResidentsByLine ? Math.floor(address / lineBytes) : regionOf(address);
  const fillRrpv = (): number => DISTANT - drewLong.get(0);

  /** How much DRRIP would age the set before it found a victim. */
  function ageingDue(set: number): number {
    let highest = 0;
    for (let way = 0; way < ways; way++) highest = Math.max(highest, rrip.get(set, way));
    return DISTANT - highest;
  }

  function victimOfFullSet(access: Access, lines: SetLines): number {
    const { set } = access;
    const mayBypass = access.type !== WRITEBACK;
    const expected = history.expectedHits(regionOf(access.address));
    if (mayBypass && expected < 2 && random.chance(rules.earlyBypassChance)) return ways;
    const ageing = ageingDue(set);
    let victim = 0;
    let lowest = Infinity;
    for (let way = 0; way < ways; way++) {
      const expectedHere = history.expectedHits(residentKey(lines.address(way)));
      const score = rules.score(expectedHere, hits.get(set * ways + way), rrip.get(set, way) + ageing);
      if (score < lowest) {
        victim = way;
        lowest = score;
      }
    }
    return mayBypass && rules.score(expected, 0, fillRrpv()) < lowest ? ways : victim;
  }

  /** A stay is reported once: when its count is full, or else when it ends. */
  function countHit({ set, address }: Access, way: number): void {
    const line = set * ways + way;
    rrip.set(set, way, 0);
    if (hits.get(line) < hits.max && hits.add(line, 1) === hits.max) history.report(regionOf(address), hits.max);
  }

  function replace({ set, victimAddress }: Access, way: number): void {
    const line = set * ways + way;
    if (hits.get(line) < hits.max) history.report(residentKey(victimAddress), hits.get(line));
    hits.set(line, 0);
    for (let steps = ageingDue(set); steps > 0; steps--) rrip.age(set);
    rrip.set(set, way, fillRrpv());
  }

  return {
    victim(access, lines) {
      const invalid = lines.firstInvalid();
      if (invalid >= 0) return invalid;
      drewLong.set(0, duel.runsFirst(access.set) || random.chance(BRRIP_LONG_CHANCE) ? 1 : 0);
      return victimOfFullSet(access, lines);
    },
    update(access, way, hit) {
      if (hit) return countHit(access, way);
      duel.recordMiss(access.set);
      // A line that fills an invalid way keeps the starting RRPV.
      if (access.victimAddress !== 0) replace(access, way);
    },
  };
}

export const ehc = definePolicy({
  name: 'ehc',
  idea: "Evict the line with the fewest hits to come, judging by its region's past stays.",
  source: SOURCE,
  origin: 'paper',
  build: (context) => buildEhc(context, PAPER_RULES),
});

/** Most of its lookups find no entry, which leaves DRRIP with a random bypass of about four lines in five. */
export const ehcCrc2 = definePolicy({
  name: 'ehc-crc2',
  idea: "EHC as its authors' contest entry behaves: close to DRRIP with a heavy random bypass.",
  source: `${SOURCE}, as entered`,
  origin: 'paper',
  build: (context) => buildEhc(context, ENTRY_RULES),
});
