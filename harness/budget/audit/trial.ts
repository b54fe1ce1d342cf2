import { setImmediate } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { HeldUp, MOST_HOLD_UPS, withTimeLimit } from '../../base/time-limit.ts';
import { type LlcRequest, ManagedCache } from '../../llc/managed-cache.ts';
import { Foresight } from '../../llc/stream/foresight.ts';
import type { Bundle } from '../../loaders/script/bundle.ts';
import { isDemand, REQUEST_TYPE_NAMES } from '../../policy/access.ts';
import { needsFuture, type TrainingRun } from '../../policy/capabilities.ts';
import type { Config } from '../../policy/config.ts';
import type { Params, PolicyDefinition } from '../../policy/contract.ts';
import type { LedgerRow } from '../../policy/ledger.ts';
import { seededRandom } from '../../policy/random.ts';
import type { Copy } from './guest.ts';
import { Divergence, Relay } from './relay.ts';
import { type StartCopy, sandboxesFor } from './sandbox.ts';
import { type DeclaredState, isOverfilled } from './state.ts';
import type { AuditStream } from './stream.ts';
import { findMemory, readVariables } from './variables.ts';

/** A policy on a config, with the ledger that it is charged for. */
export interface Subject {
  readonly definition: PolicyDefinition;
  readonly bundle: Bundle;
  readonly params: Params;
  readonly config: Config;
  readonly ledger: readonly LedgerRow[];
}

/** Not the seed that the ledger was drawn up with, so a size that depends on the seed shows. */
const SEED = 0x5eed;
const ACCESSES_PER_SLICE = 1024;
/** The share of the stream for which the last copy runs alone, before its variables are read. */
const SOLO_SHARE = 1 / 3;
/** Every copy makes its own profile, so the training run is short. */
const TRAINING_ACCESSES = 8192;
const USE_A_TABLE = 'Keep all state in tables from `storage`.';

/** One pass of a policy over one stream. */
class Trial {
  /** The access being made; -1 before the first. */
  position = -1;
  private readonly random = seededRandom(SEED);
  private readonly foresight: Foresight | undefined;
  private readonly training: TrainingRun | undefined;
  private cycle = 0;

  constructor(
    private readonly subject: Subject,
    private readonly stream: AuditStream,
    private readonly startCopy: StartCopy,
  ) {
    const { definition, config } = subject;
    if (needsFuture(definition)) this.foresight = new Foresight(stream.accesses, config);
    if (definition.needs?.includes('profile pass')) {
      this.training = new Foresight(stream.accesses.slice(0, TRAINING_ACCESSES), config).training;
    }
  }

  /** Throws at the first fault. */
  async run(exactFrom: number): Promise<void> {
    const { bundle } = this.subject;
    const { length } = this.stream.accesses;
    const relay = withTimeLimit(() => new Relay((shared) => this.start(shared), exactFrom));
    const cache = new ManagedCache({ ...relay.original, policy: relay.asPolicy() });
    await this.playUntil(Math.floor(length * (1 - SOLO_SHARE)), cache);
    const solo = withTimeLimit(() => relay.startSoloCopy());
    const atStart = readVariables(solo, bundle);
    await this.playUntil(length, cache);
    relay.compareTables();
    const overfilled = relay.original.ledger.items.find(isOverfilled);
    if (overfilled) throw new Error(`table "${overfilled.name}" holds more than its declared bits.`);
    const memory = findMemory(atStart, readVariables(solo, bundle), readVariables(relay.original, bundle));
    if (!memory) return;
    const what = `no decision has differed yet, but ${memory.what}`;
    throw new Divergence({ ...memory, what }, Infinity);
  }

  private start(shared?: DeclaredState): Copy {
    const { definition, params, config, ledger } = this.subject;
    // Each copy is built as the first was, with the clock at 0.
    let isBuilt = false;
    const now = (): number => (isBuilt ? this.cycle : 0);
    const clock = { cycle: now, instructions: (core: number) => Math.floor(now() / (2 + core)) };
    const capabilities = { future: this.foresight?.future, training: this.training };
    const copy = this.startCopy({ name: definition.name, config, params, seed: SEED, clock, shared, ...capabilities });
    isBuilt = true;
    const rows = Array.from(copy.ledger.items, ({ name, entries, bits }) => ({ name, entries, bits }));
    if (!isDeepStrictEqual(rows, ledger)) throw new Error('it declares other tables each time that it is built.');
    return copy;
  }

  private async playUntil(end: number, cache: ManagedCache): Promise<void> {
    while (this.position + 1 < end) {
      const sliceEnd = Math.min(end, this.position + 1 + ACCESSES_PER_SLICE);
      withTimeLimit(() => {
        while (this.position + 1 < sliceEnd) this.play(this.stream.accesses[++this.position], cache);
      });
      await setImmediate();
    }
  }

  private play(access: LlcRequest, cache: ManagedCache): void {
    const { random } = this;
    // The clock leaps now and then, to about 400 million cycles in all, so that a policy's epochs end.
    this.cycle += 1 + random.below(random.chance(16 / this.stream.accesses.length) ? 50_000_000 : 100);
    Object.assign(cache.request, access);
    this.foresight?.seek(this.position);
    // As in the machine, an install whose dirty victim cannot be written back is tried again.
    if (!cache.lookup()) while (!cache.install(random.chance(0.5))) this.cycle++;
    if (isDemand(access.type)) cache.observeDemand();
  }
}

function describePosition(position: number, { name, accesses }: AuditStream, config: Config): string {
  if (position < 0) return 'While it is built';
  const { core, type, address, pcLow, pcHigh } = accesses[position];
  const set = Math.floor(address / 64) % config.llc.sets;
  const pc = (BigInt(pcHigh) << 32n) | BigInt(pcLow);
  const place = `core ${core}, set ${set}, address 0x${address.toString(16)}, pc 0x${pc.toString(16)}`;
  return `At access ${position + 1} of ${name} (${REQUEST_TYPE_NAMES[type]}, ${place})`;
}

/** What the policy did wrong on this stream, if anything. */
export async function findFault(
  subject: Subject,
  stream: AuditStream,
  exactFrom = Infinity,
  holdUps = 0,
): Promise<string | undefined> {
  let offence: string | undefined;
  const here = (): string => describePosition(trial.position, stream, subject.config);
  const startCopy = await sandboxesFor(subject.bundle, (what) => {
    offence ??= `${here()}: ${what}`;
  });
  const trial = new Trial(subject, stream, startCopy);
  try {
    await trial.run(exactFrom);
    return offence;
  } catch (error) {
    if (offence) return offence;
    if (error instanceof HeldUp && holdUps < MOST_HOLD_UPS) return findFault(subject, stream, exactFrom, holdUps + 1);
    if (!(error instanceof Divergence)) return `${here()}: ${explainFailure(error, subject.bundle)}`;
    // The tables are compared only now and then. A second pass finds the very call at which they part.
    const sooner = error.agreedUntil < exactFrom ? await findFault(subject, stream, error.agreedUntil) : undefined;
    return sooner ?? `It has hidden state. ${here()}: ${error.message} ${USE_A_TABLE}`;
  }
}

function explainFailure(error: unknown, bundle: Bundle): string {
  const message = bundle.explain(error);
  const isScribble = /not extensible|read only property/.test(message);
  return isScribble ? `${message}. That would be hidden state. ${USE_A_TABLE}` : message;
}
