import type { Access, SetLines } from './access.ts';
import type { Future, Need, TrainingRun } from './capabilities.ts';
import type { Config } from './config.ts';
import type { Storage } from './ledger.ts';
import type { Random } from './random.ts';
import type { SideBufferPolicy } from './side-buffer.ts';

/** A built policy. All of its state lives in tables from `storage`. */
export interface Policy {
  /**
   * Called at every install attempt, even when the set has invalid ways, and again each cycle while the install is
   * blocked. Returns the way to replace, or `ways` to bypass. A writeback may not bypass.
   */
  victim(access: Access, lines: SetLines): number;
  /** Called at every hit, and at every install or bypass (`way` is then `ways`) just before the line is replaced. */
  update(access: Access, way: number, hit: boolean): void;
  /** With the need 'prefetch hints': the stream prefetcher expects this resident line to be used soon. */
  hint?(set: number, way: number): void;
  /** With the need 'prefetch hints': the stream prefetcher fires. That firing's hints follow. */
  streamFired?(): void;
  /** With the need 'side buffer'. Its lines are paid for with `chargeSideBuffer`. */
  readonly sideBuffer?: SideBufferPolicy;
}

export interface Clock {
  cycle(): number;
  /** Retired by this core since the start, warm-up included. */
  instructions(core: number): number;
}

/** A statistic. It is free of charge because the policy cannot read it back. */
export interface Counter {
  add(amount?: number): void;
}

export interface Statistics {
  counter(name: string): Counter;
}

export type ParamValue = number | boolean | string;
export type Params = Readonly<Record<string, ParamValue>>;

/** The values that a parameter may take: a list, or a range of whole numbers unless it is `fractional`. */
export type Allowed =
  readonly ParamValue[] | { readonly min: number; readonly max: number; readonly fractional?: boolean };

export interface BuildContext<P extends Params = Params, Profile = unknown> {
  readonly sets: number;
  readonly ways: number;
  readonly cores: number;
  /** 64, except in a small cache under `screen`. */
  readonly lineBytes: number;
  readonly config: Config;
  readonly params: P;
  readonly storage: Storage;
  readonly random: Random;
  readonly clock: Clock;
  readonly statistics: Statistics;
  /** Usable with the need 'future knowledge'. */
  readonly future: Future;
  /** With the need 'profile pass', what `profile` returned. Undefined when the policy is only being sized. */
  readonly profile: Profile | undefined;
}

export interface PolicyDefinition<P extends Params = Params, Profile = unknown> {
  readonly name: string;
  /** For a built-in, 1 unless given. Stored runs are keyed by it, so raise it with any change to a decision. */
  readonly version?: number;
  /** The idea in a line. */
  readonly idea?: string;
  /** The paper, as a short citation. */
  readonly source?: string;
  /** 'adaptation' marks a change of ours, whose results are not its authors'. */
  readonly origin?: 'paper' | 'adaptation';
  /** Defaults, which `name:key=value` overrides. */
  readonly params?: P;
  readonly allowed?: { readonly [Key in keyof P]?: Allowed };
  /** What it uses beyond the two callbacks. Any need puts it outside the contest's rules. */
  readonly needs?: readonly Need[];
  /** With the need 'profile pass': studies a training run before the real one. */
  profile?(training: TrainingRun, params: P): Profile;
  build(context: BuildContext<P, Profile>): Policy;
}

/** Gives a policy its types. */
export function definePolicy<P extends Params = Record<string, never>, Profile = unknown>(
  definition: PolicyDefinition<P, Profile>,
): PolicyDefinition<P, Profile> {
  return definition;
}

export interface Variant<P extends Params>
  extends Pick<PolicyDefinition, 'name' | 'version' | 'idea' | 'origin' | 'needs'> {
  readonly params?: Partial<P>;
}

/** The same policy under another name, with other defaults. */
export function defineVariant<P extends Params, Profile>(
  base: PolicyDefinition<P, Profile>,
  variant: Variant<NoInfer<P>>,
): PolicyDefinition<P, Profile> {
  return { ...base, ...variant, params: { ...base.params, ...variant.params } as P };
}
