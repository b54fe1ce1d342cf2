import { unwatchedSync } from '../../base/child/progress.ts';
import { InputError } from '../../base/errors.ts';
import type { Bridge } from '../../loaders/cpp/bridge.ts';
import { wordsAt } from '../../loaders/cpp/inspect/words.ts';
import { Layout, startWatch } from '../measure/memory.ts';
import type { Tape } from './tape.ts';
import type { Wipes } from './wipes.ts';

/** `Wipe` in include/bridge/replay.cc, in 32-bit words. */
const WIPE_WORDS = 6;
const SIGNATURE = 'int cachecup_replay(void *, uint32_t, void *, uint32_t, void *, uint32_t, uint32_t, bool)';
/** A replay is in an endless loop if it computes this much longer between two pauses than the taped run ever did. */
const [PATIENCE_FACTOR, PATIENCE_MICROSECONDS] = [10, 500_000];

/** Whether a copy that stands where the tape starts gives the tape's answers. The copy itself does not move. */
export function replay(copy: Bridge, tape: Tape, wipes = new Uint32Array(0), hidesInstructions = false): boolean {
  const { content } = tape;
  const patience = Math.min(2 ** 31, PATIENCE_MICROSECONDS + PATIENCE_FACTOR * tape.slowestMicroseconds);
  const inputs = [content, content.length, copy.queue, copy.queue.length, wipes, wipes.length / WIPE_WORDS];
  const outcome = unwatchedSync(() => copy.library.func(SIGNATURE)(...inputs, patience, hidesInstructions));
  if (outcome < 0)
    throw new InputError('a process that measures the entry could not run. Free some memory and try again.');
  return outcome === 1;
}

/** Finds out what can be wiped. Whatever has passed stays wiped, so two copies of one table cannot both pass. */
export class Replayer {
  private readonly accepted = new Map<unknown, readonly Wipes[]>();
  private readonly addressOf: (place: Layout) => number;

  /** `copy` is a second copy of the probe that made the tape. */
  constructor(
    private readonly copy: Bridge,
    private readonly tape: Tape,
  ) {
    this.addressOf = wordsAt(startWatch(copy.library), Layout.Length);
  }

  /** Tries these wipes in place of the earlier ones of their `subject`, and keeps them if no decision changes. */
  accepts(subject: unknown, wipes: readonly Wipes[]): boolean {
    const all = new Map(this.accepted).set(subject, wipes);
    if (!replay(this.copy, this.tape, this.pack([...all.values()].flat()))) return false;
    this.accepted.set(subject, wipes);
    return true;
  }

  /** Goes back to wipes that were accepted before. */
  revert(subject: unknown, wipes: readonly Wipes[]): void {
    this.accepted.set(subject, wipes);
  }

  private pack(all: readonly Wipes[]): Uint32Array<ArrayBuffer> {
    const packed = new Uint32Array(WIPE_WORDS * all.reduce((sum, { words }) => sum + words.length / 3, 0));
    let end = 0;
    for (const { place, words } of all) {
      const base = this.addressOf(place);
      for (let at = 0; at < words.length; at += 3, end += WIPE_WORDS) {
        const address = base + words[at];
        packed[end] = address % 2 ** 32;
        packed[end + 1] = address / 2 ** 32;
        packed[end + 2] = words[at + 1];
        packed[end + 3] = words[at + 2];
      }
    }
    return packed;
  }
}
