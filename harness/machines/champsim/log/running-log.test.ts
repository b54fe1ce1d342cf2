import { expect, it } from 'vitest';
import { machineOf } from '../testing/machines.ts';
import { RunningLog } from './running-log.ts';

it.for([
  [0, '-nan'],
  [1, '0'],
])('prints the IPC of a phase of %i cycles and no instructions as %s', ([cycles, ipc]) => {
  const log = new RunningLog({ machine: machineOf({}), traces: ['a.xz'], warmup: 1, instructions: null });
  const [line] = log.event({ kind: 'finish', phase: 'measured', core: 0, counts: { instructions: 0, cycles } });
  expect(line).toContain(`cycles: ${cycles} cumulative IPC: ${ipc} (`);
});
