import { type Access, type BuildContext, bitsFor, isDemand, type Policy } from 'cachecup/policy';
import { type Duel, FOLLOWER, SetDuel, Tournament } from '../parts/set-dueling.ts';
import { Pinning, type Rule } from './pinning.ts';
import { Schedule } from './schedule.ts';
import { Timer } from './timer.ts';

const SETS_A_LEADER = 64;

/** Chooses the rule of each set. */
export interface Control {
  /** Every rule that it may choose. */
  readonly rules: readonly Rule[];
  ruleOf(set: number): Rule;
  /** Hears of each miss, before the fill. True asks for every pin to be cleared. */
  onMiss(access: Access): boolean;
}

/** Runs a control, and clears all pins every `holdFor` instructions. */
export function stubbornPolicy(context: BuildContext, control: Control, holdFor: number): Policy {
  const pinning = new Pinning(context, control.rules);
  const expiry = new Timer(context, 'pin period', holdFor);
  return {
    victim: (access, lines) => pinning.victim(access, lines, control.ruleOf(access.set)),
    update(access, way, hit) {
      if (hit) return pinning.hit(access.set, way);
      if (control.onMiss(access)) pinning.clearPins();
      if (expiry.isDue()) pinning.clearPins();
      if (way < context.ways) pinning.fill(access, way, control.ruleOf(access.set));
    },
  };
}

export function fixed(rule: Rule): Control {
  return { rules: [rule], ruleOf: () => rule, onMiss: () => false };
}

function duelOf({ sets, storage }: BuildContext, candidates: number, favourite: 0 | 1): Duel {
  const shape = { sets, leaders: sets / SETS_A_LEADER };
  return candidates === 2
    ? new SetDuel(storage, 'policy selector', shape, favourite)
    : new Tournament(storage, 'policy selector', shape, candidates);
}

function vote(duel: Duel, { set, type }: Access): void {
  if (isDemand(type)) duel.recordMiss(set);
}

/** Followers take the rule of the best leaders at once. */
export function dueling(context: BuildContext, rules: readonly Rule[]): Control {
  const duel = duelOf(context, rules.length, 0);
  return {
    rules,
    ruleOf: (set) => rules[duel.candidate(set)],
    onMiss(access) {
      vote(duel, access);
      return false;
    },
  };
}

/** DRRIP's own duel, whose leaders never pin. Followers pin while BRRIP wins, and may drop their pins when it stops. */
export function brripTriggered(context: BuildContext, quota: number, clearsPins: boolean): Control {
  const rules: Rule[] = [
    { base: 'srrip', quota: 0 },
    { base: 'brrip', quota: 0 },
  ];
  const followerRules = [rules[0], { ...rules[1], quota }];
  const duel = duelOf(context, rules.length, 0);
  return {
    rules,
    ruleOf: (set) => (duel.leader(set) === FOLLOWER ? followerRules : rules)[duel.candidate(set)],
    onMiss(access) {
      const before = duel.winner();
      vote(duel, access);
      return clearsPins && duel.winner() < before;
    },
  };
}

export interface Decisions {
  /** The followers' rule until the first decision. */
  readonly opening: Rule;
  readonly interval: number;
  /** The share of the counters that survives a decision. */
  readonly memory: number;
}

/** Followers take the rule of the best leaders once in each interval. Of two rules the second wins a tie. */
export function periodic(context: BuildContext, rules: readonly Rule[], decisions: Decisions): Control {
  const choices = [...rules, decisions.opening];
  const duel = duelOf(context, rules.length, 1);
  const timer = new Timer(context, 'decision period', decisions.interval);
  const chosen = context.storage.table('chosen rule', {
    entries: 1,
    bits: bitsFor(choices.length),
    initial: rules.length,
  });
  return {
    rules: choices,
    ruleOf(set) {
      const leader = duel.leader(set);
      return choices[leader === FOLLOWER ? chosen.get(0) : leader];
    },
    onMiss(access) {
      vote(duel, access);
      if (timer.isDue()) {
        chosen.set(0, duel.winner());
        duel.fade(decisions.memory);
      }
      return false;
    },
  };
}

/** Another control, whose quota a schedule turns on and off. */
export function scheduled(context: BuildContext, control: Control, text: string): Control {
  const schedule = new Schedule(context, text);
  const { rules } = control;
  const unpinned = rules.map((rule) => ({ ...rule, quota: 0 }));
  return {
    rules,
    ruleOf(set) {
      const rule = control.ruleOf(set);
      return schedule.isOff ? unpinned[rules.indexOf(rule)] : rule;
    },
    onMiss(access) {
      const resets = schedule.advance();
      return control.onMiss(access) || resets;
    },
  };
}
