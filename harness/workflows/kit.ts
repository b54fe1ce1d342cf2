import { buildPolicy } from '../llc/build.ts';
import { KitLog } from '../machines/crc2/log.ts';
import { seedOfTraces } from '../machines/crc2/seed.ts';
import type { RunRequest } from '../simulate/request.ts';
import type { RunObserver } from '../simulate/result.ts';

export interface KitRequest extends RunRequest {
  /** As in the kit, this also leaves out the calls to an entry's `PrintStats_Heartbeat`. */
  readonly hideHeartbeat?: boolean;
}

function print(lines: readonly string[]): void {
  process.stdout.write(`${lines.join('\n')}\n`);
}

/** An entry's own lines must fall where they do in the kit: `PrintStats` after the statistics, for one. */
async function logEntry(request: KitRequest): Promise<void> {
  const { loadEntry } = await import('../loaders/cpp/entry.ts');
  const { simulateBuilt } = await import('../simulate/simulate.ts');
  const { config, seed = seedOfTraces(request.traces) } = request;
  const entry = await loadEntry(request.policy, { config, seed });
  const log = new KitLog(request, (value) => entry.running().format(value));
  const observer: RunObserver = (event) => {
    if (event.kind === 'heartbeat' && request.hideHeartbeat) return;
    entry.running().flush();
    print(log.event(event));
    if (event.kind === 'heartbeat') entry.running().heartbeat();
  };
  print(log.opening());
  const result = await simulateBuilt(request, (clock) => buildPolicy(entry.definition, { config, seed, clock }), {
    observer,
  });
  entry.running().flush();
  print(log.closing(result));
  entry.running().finish();
}

/** Simulates in this process, and prints the kit's output as it goes. */
export async function printKitLog(request: KitRequest): Promise<void> {
  if (request.policy.kind === 'c++') return logEntry(request);
  const { simulate } = await import('../simulate/simulate.ts');
  const log = new KitLog(request);
  print(log.opening());
  const result = await simulate(request, (event) => {
    if (event.kind !== 'heartbeat' || !request.hideHeartbeat) print(log.event(event));
  });
  print(log.closing(result));
}

/** Does what a kit executable does, on this process's stdout and stderr. A user's policy runs in a child process. */
export async function standInForKit(request: KitRequest): Promise<void> {
  if (request.policy.kind === 'built-in') return printKitLog(request);
  const { inChildProcess } = await import('../base/child/in-child.ts');
  await inChildProcess(import.meta.url, 'printKitLog', request, {
    subject: `policy ${request.policy.label}`,
    onOutput: (text, stream) => process[stream].write(text),
  });
}
