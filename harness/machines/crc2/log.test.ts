import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { requireShared, sharedPath } from '../../testing/requirements.ts';
import { formatLikeCpp, KitLog } from './log.ts';

it.for([
  [2, '2'],
  [0, '0'],
  [0.06806204, '0.068062'],
  [0.5078125, '0.507812'],
  [0.5234375, '0.523438'],
  [0.99999996, '1'],
  [0.000012345678, '1.23457e-05'],
  [Number.NaN, '-nan'],
  [Infinity, 'inf'],
])('prints %d as C++ does', ([value, text]) => {
  expect(formatLikeCpp(value)).toBe(text);
});

it("works out the rates of every heartbeat in the kit's logs", (context) => {
  requireShared(context);
  const position = (line) => line.match(/\d+/g).slice(0, 3).map(Number);
  const withoutTime = (line) => line.replace(/\(Sim.*/, '');
  let checked = 0;
  for (const name of readdirSync(sharedPath('reference/logs')).filter((file) => file.includes('-lru-'))) {
    const log = new KitLog({});
    const cores = [];
    const text = readFileSync(sharedPath('reference/logs', name), 'utf8');
    for (const line of text.match(/^(Heartbeat|Warmup complete).*/gm)) {
      const [core, instructions, cycle] = position(line);
      if (line.startsWith('Warmup')) {
        cores.push({ instructions, cycle });
        log.event({ kind: 'warm', cores });
      } else {
        expect(log.event({ kind: 'heartbeat', core, instructions, cycle }).map(withoutTime)).toEqual([
          withoutTime(line),
        ]);
        checked++;
      }
    }
  }
  expect(checked).toBeGreaterThan(100);
});
