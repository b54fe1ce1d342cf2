import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../base/paths.ts';
import { scratchFolder } from '../testing/cli.ts';
import { requireShared } from '../testing/requirements.ts';
import { CHAMPSIM_CONFIG_NAMES } from './champsim/config/load.ts';
import { referenceMachine } from './champsim/testing/machines.ts';
import { chosenConfig, loadChampSimConfig, loadConfig } from './load-config.ts';

async function load(text, options = {}) {
  const warnings = [];
  const folder = scratchFolder({ 'mine.json': typeof text === 'string' ? text : JSON.stringify(text) });
  const config = await loadConfig('mine.json', folder, { ...options, onWarning: (message) => warnings.push(message) });
  return { config, warnings };
}

describe('which machine a file is for', () => {
  it.each([
    [{ rob_size: 100 }, '2025-05'],
    [{ name: 'mine', LLC: { sets: 64 }, budgetBitsPerCore: 8 }, '2025-05'],
    [{ simulator: 'dpc4' }, 'dpc4'],
    [{ num_cores: 1, executable_name: 'a', llc: { sets: 64 } }, '2025-05'],
    [{ llc: { sets: 64 } }, undefined],
    [{ version: 1 }, undefined],
    [{ budgetBitsPerCore: 8 }, undefined],
  ])('%j is for %s', async (file, simulator) => {
    expect((await load(file)).config.simulator).toBe(simulator);
  });

  it("takes an empty file for config1, and for ChampSim's defaults once a simulator is named", async () => {
    const plain = await load({});
    expect(plain.config).toEqual({ ...(await loadConfig('config1')), name: 'mine' });
    expect(plain.warnings).toEqual([expect.stringContaining('sets nothing')]);
    expect((await load({}, { simulator: 'dpc4' })).config).toMatchObject({ simulator: 'dpc4', l1d: { sets: 128 } });
  });

  it('keeps a CRC-2 file with one ChampSim key a CRC-2 file, and says what is wrong', async () => {
    await expect(load({ extends: 'config2', LLC: {} })).rejects.toThrow('unknown key "LLC". Did you mean "llc"?');
  });

  it('lets the last of a repeated key count only where ChampSim would', async () => {
    const { config, warnings } = await load('{"rob_size": 10, "rob_size": 20}');
    expect(config.core.rob).toBe(20);
    expect(warnings).toEqual([expect.stringMatching(/mine.json:1:18: the key "rob_size" is given twice/)]);
    await expect(load('{"cores": 1, "cores": 2}')).rejects.toThrow('is given twice');
  });

  it('warns that a simulator does nothing for a CRC-2 config', async () => {
    const warnings = [];
    await chosenConfig({ config: 'config2', simulator: 'dpc4', onWarning: (message) => warnings.push(message) });
    expect(warnings).toEqual([expect.stringContaining('not to config2')]);
  });

  it('suggests a shipped name', async () => {
    await expect(loadConfig('dpc4-1cor')).rejects.toThrow('Did you mean "dpc4-1core"?');
  });
});

describe('the shipped ChampSim configs', () => {
  it.each(CHAMPSIM_CONFIG_NAMES)('%s passes the checks that its name skips', async (name) => {
    const { config, warnings } = await load(readFileSync(packagePath('configs', `${name}.json`), 'utf8'));
    expect({ ...config, name }).toEqual(await loadConfig(name));
    expect(warnings).toEqual([]);
  });

  it.for([
    ['champsim', 'stock', '2025-05'],
    ['dpc4-1core', 'dpc4-1core', 'dpc4'],
    ['dpc4-4core', 'dpc4-4core', 'dpc4'],
  ])('%s is the reference machine %s', async ([name, file, simulator], context) => {
    requireShared(context);
    const { champsim } = await loadChampSimConfig([name]);
    expect(champsim.machine).toEqual(referenceMachine([`reference/champsim/configs/${file}.json`], simulator));
  });

  it('has four stock cores around the stock LLC in champsim-4core', async () => {
    const [one, four] = await Promise.all(['champsim', 'champsim-4core'].map((name) => loadChampSimConfig([name])));
    expect(four.champsim.machine).toEqual({
      ...one.champsim.machine,
      cores: Array(4).fill(one.champsim.machine.cores[0]),
    });
  });
});

describe('several ChampSim files', () => {
  it('merge, with a warning for one that changes core 0 only', async () => {
    const file = join(scratchFolder({ 'small.json': '{"rob_size": 64}' }), 'small.json');
    const warnings = [];
    const config = await loadChampSimConfig(['champsim-4core', file], { onWarning: (text) => warnings.push(text) });
    expect(config.name).toBe('champsim-4core+small');
    expect(config.champsim.machine.cores.map((core) => core.robSize)).toEqual([64, 352, 352, 352]);
    expect(warnings).toEqual([expect.stringContaining('changes core 0 only')]);
  });

  it('may not include a CRC-2 config', async () => {
    for (const name of ['config1', packagePath('configs/example-config.jsonc')]) {
      await expect(loadChampSimConfig([name])).rejects.toThrow('is a config of the CRC-2 machine');
    }
  });
});
