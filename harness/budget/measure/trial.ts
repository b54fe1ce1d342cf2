import { unwatchedSync } from '../../base/child/progress.ts';
import { ledgerDigest, type Mark } from '../../loaders/conduct.ts';
import { marksOf } from '../../loaders/cpp/inspect/conduct.ts';
import { rowsOf, tablesOf } from '../../loaders/cpp/inspect/tables.ts';
import type { StateRow } from '../../loaders/cpp/manifest.ts';
import type { Config } from '../../policy/config.ts';
import type { LedgerRow } from '../../policy/ledger.ts';
import { streamsOf } from '../audit/trace-streams.ts';
import type { Sample } from '../samples.ts';
import { type Examination, examine } from '../wipe/examine.ts';
import { Prover } from '../wipe/prover.ts';
import { Replayer, replay } from '../wipe/replayer.ts';
import { Player } from './play/player.ts';
import { Session } from './play/session.ts';
import type { Probe } from './probe.ts';

export interface TrialRequest {
  readonly probe: Probe;
  /** The name in the store of the library that runs. */
  readonly runLibrary: string;
  readonly config: Config;
  /** Played after the synthetic accesses. */
  readonly samples: readonly Sample[];
  /** Those of the manifest that hold on this config. */
  readonly rows: readonly StateRow[];
  /** Also finds the statistics, and the true sizes, of all that has no sound row. */
  readonly isDrafting: boolean;
  /** Its callbacks are given an instruction's number, whether they use it or not. */
  readonly isToldInstructions: boolean;
}

export interface Measurement extends Examination {
  /** The tables that it took from the ledger's header. */
  readonly ledger: readonly LedgerRow[];
  readonly marks: readonly Mark[];
  /** By field, the most bytes of heap that it held. */
  readonly heldBytes: readonly (readonly [string, number])[];
}

const WRITES_LINES = 'It writes to the BLOCKs that it is given, which are not its storage.';
const LATE_TABLE = 'It declares a table after its first accesses. Declare every table as it starts.';
const OTHER_BUILD =
  'The optimised build, which runs, decides differently from the one that is measured. ' +
  'Look for undefined behaviour, or put "optimize": false in its manifest.';

function conclude(request: TrialRequest, session: Session, copies: Record<'probe' | 'run', Player>): Measurement {
  const { config } = request;
  const { tape, watcher, tables, player } = session;
  const prover = new Prover(watcher, new Replayer(copies.probe.bridge, tape), config);
  const { heap } = watcher.memory;
  const counters = tables
    .filter(({ isStatistic }) => isStatistic)
    .map(({ name, address, entries, cellBytes }) => ({
      name,
      range: { region: heap, offset: address - heap.address, bytes: entries * cellBytes },
    }));
  const examination = examine(prover, { ...request, counters });
  const faults = [...examination.faults];
  const ledger = rowsOf(tables);
  if (session.hasWrittenToLines) faults.push(WRITES_LINES);
  if (ledgerDigest(rowsOf(tablesOf(player.bridge.library))) !== ledgerDigest(ledger)) faults.push(LATE_TABLE);
  if (faults.length === 0 && !replay(copies.run.bridge, tape)) faults.push(OTHER_BUILD);
  const marks = new Set(marksOf(player.bridge.library, config.cores));
  const mayReadIds = faults.length === 0 && config.cores > 1 && request.isToldInstructions;
  if (mayReadIds && !replay(copies.run.bridge, tape, undefined, true)) marks.add('reads instruction counts');
  return { ...examination, faults, ledger, marks: [...marks], heldBytes: [...watcher.heap.mostBytes] };
}

/** Plays accesses to a probe while watching its memory, then replays them with parts wiped. It belongs in a child process. */
export async function runTrial(request: TrialRequest): Promise<Measurement> {
  const { probe, config, samples } = request;
  const session = new Session(probe, config);
  session.playSynthetic();
  for await (const { accesses } of streamsOf(samples, config)) session.play(accesses);
  session.end();
  const copies = { probe: new Player(probe.library, config), run: new Player(request.runLibrary, config) };
  // From here on the entry runs only in replays, which have a limit of their own.
  return unwatchedSync(() => conclude(request, session, copies));
}

export function readTables({ runLibrary, config }: Pick<TrialRequest, 'runLibrary' | 'config'>): LedgerRow[] {
  return rowsOf(tablesOf(new Player(runLibrary, config).bridge.library));
}
