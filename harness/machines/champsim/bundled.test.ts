// `fixtures/reports/` has the JSON that ChampSim wrote for each case, when built from the config of the same name.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { packagePath } from '../../base/paths.ts';
import { jsonReport } from './log/json-report.ts';
import { comparableJson } from './testing/comparable.ts';
import { machineOf } from './testing/machines.ts';
import { runFiles } from './testing/run-traces.ts';

const fixture = (name) => readFileSync(new URL(`fixtures/${name}.json`, import.meta.url), 'utf8');
const configOf = (id) =>
  id === 'stock' ? readFileSync(packagePath('configs/champsim.json')) : fixture(`configs/${id}`);

it.each(JSON.parse(fixture('cases')))(
  'gives every count that ChampSim did on $id',
  async ({ id, traces, ...lengths }) => {
    const file = JSON.parse(configOf(id));
    const paths = traces.map((name) => `traces/${name}.trace.xz`);
    const run = { machine: machineOf(file), policy: file.LLC.replacement ?? 'lru', ...lengths };
    const result = await runFiles(
      paths.map((path) => packagePath(path)),
      run,
    );
    expect(comparableJson(jsonReport(result, paths))).toBe(comparableJson(fixture(`reports/${id}`)));
  },
);
