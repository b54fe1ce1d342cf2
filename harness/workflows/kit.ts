import { InputError } from '../base/errors.ts';
import { loadPolicy } from '../loaders/load.ts';
import { isBuiltIn } from '../loaders/ref.ts';
import { KitLog } from '../machines/crc2/log.ts';
import type { RunRequest } from '../simulate/request.ts';
import { seedOf } from '../simulate/workload.ts';

export interface KitRequest extends RunRequest {
  /** As in the kit, this also leaves out the calls to an entry's `PrintStats_Heartbeat`. */
  readonly hideHeartbeat?: boolean;
}

function print(lines: readonly string[]): void {
  process.stdout.write(`${lines.join('\n')}\n`);
}

/** Simulates in this process. An entry's own lines fall where they do in the kit: `PrintStats` after the statistics. */
export async function printKitLog(request: KitRequest): Promise<void> {
  const { simulateLoaded } = await import('../simulate/simulate.ts');
  const loaded = await loadPolicy(request.policy, { ...request, seed: seedOf(request) });
  const log = new KitLog(request, loaded.format);
  print(log.opening());
  const result = await simulateLoaded(request, loaded, (event) => {
    if (event.kind === 'heartbeat' && request.hideHeartbeat) return;
    loaded.flush?.();
    print(log.event(event));
    if (event.kind === 'heartbeat') loaded.heartbeat?.();
  });
  loaded.flush?.();
  print(log.closing(result));
  loaded.finish?.();
}

/** Does what a kit executable does, on this process's stdout and stderr. A user's policy runs in a child process. */
export async function standInForKit(request: KitRequest): Promise<void> {
  if (request.config.simulator) {
    throw new InputError(
      `${request.config.name} is a config of ChampSim's machine, not the kit's. Use \`cachecup champsim\`.`,
    );
  }
  if (isBuiltIn(request.policy)) return printKitLog(request);
  const { inChildProcess } = await import('../base/child/in-child.ts');
  await inChildProcess(import.meta.url, 'printKitLog', request, {
    subject: `policy ${request.policy.label}`,
    onOutput: (text, stream) => process[stream].write(text),
  });
}
