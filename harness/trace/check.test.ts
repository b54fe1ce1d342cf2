import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, expect, it, vi } from 'vitest';
import { scratchFolder } from '../testing/cli.ts';
import { encodeRecords } from '../testing/records.ts';
import { checkTrace } from './check.ts';
import { decoderFor } from './containers/index.ts';
import { identityOf } from './hashing/identity.ts';

vi.mock('./containers/index.ts', { spy: true });
afterEach(() => vi.unstubAllEnvs());

const recordsWith = (lastPc) => encodeRecords([...Array(299).fill({ pc: 0x400000 }), { pc: lastPc }]);

it('remembers a pass for as long as the file and the format asked for stay the same', async () => {
  vi.stubEnv('CACHECUP_CACHE', scratchFolder());
  const path = join(scratchFolder({ 'a.trace': recordsWith(0x400004) }), 'a.trace');
  await sleep(identityOf(path).unsettledMs + 10);
  const kind = { format: 'standard', container: 'raw' };
  expect([await checkTrace(path), await checkTrace(path)]).toEqual([kind, kind]);
  expect(decoderFor).toHaveBeenCalledTimes(1);
  await expect(checkTrace(path, 'cloudsuite')).rejects.toThrow(path);
  writeFileSync(path, recordsWith(0));
  await expect(checkTrace(path)).rejects.toThrow(path);
});
