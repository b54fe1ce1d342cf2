import type { LlcRequest } from '../../../llc/llc-request.ts';
import { checkWidths, type NativeTable, tablesOf } from '../../../loaders/cpp/inspect/tables.ts';
import type { Config } from '../../../policy/config.ts';
import { syntheticStream } from '../../audit/stream.ts';
import { Tape } from '../../wipe/tape.ts';
import type { Probe } from '../probe.ts';
import { Watcher } from '../watcher.ts';
import { drill, hammer, overfill } from './accesses.ts';
import { Player } from './player.ts';

const LOOKS_PER_SURVEY = 4;
const [FEWEST_LOOKS, MOST_LOOKS] = [8, 32];
const ACCESSES_PER_LOOK = 8192;
const FEWEST_ACCESSES_PER_PAUSE = 128;

/** A probe at play. It pauses often, which the tape notes, and at some of those pauses its memory is looked at. */
export class Session {
  readonly tape = new Tape();
  readonly player: Player;
  readonly watcher: Watcher;
  /** Those of the ledger's header that it has at the start. */
  readonly tables: readonly NativeTable[];
  hasWrittenToLines = false;

  constructor(
    probe: Probe,
    private readonly config: Config,
  ) {
    const { tape } = this;
    this.player = new Player(probe.library, config, { watchLines: true, onCross: (...call) => tape.add(...call) });
    this.tables = tablesOf(this.player.bridge.library);
    this.watcher = new Watcher(this.player.bridge.library, probe.variables, this.tables, config);
    tape.isOn = true;
  }

  playSynthetic(): void {
    const { config, watcher } = this;
    this.play(overfill(config, 0));
    watcher.memory.endFirstHalf();
    this.play(overfill(config, 1));
    this.play(syntheticStream(config).accesses);
    const sampled = [...new Set(watcher.sampledSets().flat())];
    this.play([hammer(config, sampled), drill(config, sampled[0] ?? 0)].flat());
  }

  play(accesses: readonly LlcRequest[]): void {
    const looks = Math.max(FEWEST_LOOKS, Math.min(MOST_LOOKS, Math.ceil(accesses.length / ACCESSES_PER_LOOK)));
    // Odd, so that a counter is not caught at the same point of its period each time.
    const perLook = Math.ceil(accesses.length / looks) | 1;
    const perPause = Math.max(FEWEST_ACCESSES_PER_PAUSE, this.config.llc.sets >>> 2) | 1;
    for (let look = 0; look < looks; look++) {
      const part = accesses.slice(look * perLook, (look + 1) * perLook);
      for (let at = 0; at < part.length; at += perPause) {
        this.tape.pauseAfter(() => this.player.play(part.slice(at, at + perPause)));
      }
      this.look((looks - 1 - look) % LOOKS_PER_SURVEY === 0);
    }
  }

  /** The heartbeat is left off the tape: it may divide by a statistic that a replay has wiped. */
  end(): void {
    this.tape.isOn = false;
    this.player.bridge.heartbeat();
    this.look(true);
  }

  private look(isThorough: boolean): void {
    this.watcher.look(isThorough);
    if (!isThorough) return;
    this.hasWrittenToLines ||= this.player.bridge.hasWrittenToLines();
    checkWidths(this.tables);
  }
}
