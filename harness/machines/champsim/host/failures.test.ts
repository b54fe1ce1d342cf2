import { describe, expect, it } from 'vitest';
import { machineOf, SMALL_FILE } from '../testing/machines.ts';
import { CODE, chase, DATA, repeat } from '../testing/programs.ts';
import { runRecords } from '../testing/run-traces.ts';

const run = (records, changes, more = {}) =>
  runRecords([records], { machine: machineOf(SMALL_FILE, changes), ...more });
const idle = (count) => repeat(count, () => ({ pc: CODE }));

describe('where ChampSim aborts a healthy run', () => {
  it('runs on through long silences, and through stretches in which a core retires next to nothing', async () => {
    const stretches = [];
    const report = (event) => event.kind === 'stretch' && stretches.push(event.instructions);
    const slow = { virtual_memory: { minor_fault_penalty: 3_000_000 } };
    const [core] = (await run(chase(40, 4096), slow, { instructions: 20, report })).cores;
    expect(core.instructions).toBe(20);
    expect(core.cycles).toBeGreaterThan(20 * 2 * 3_000_000);
    expect(stretches.length).toBe(Math.floor(core.cycles / 10_000_000));
    expect(Math.max(...stretches)).toBeLessThanOrEqual(2);
  });

  it('takes any pc when the DIB window is 1', async () => {
    const cyclesAt = async (base) => {
      const loop = repeat(3000, (step) => ({ pc: base + BigInt(step % 16) }));
      return (await run(loop, { DIB: { window_size: 1 } }, { warmup: 1000 })).cores[0].cycles;
    };
    expect(await cyclesAt(2n ** 64n - 16n)).toBe(await cyclesAt(2n ** 40n - 16n));
  });
});

describe('where ChampSim deadlocks', () => {
  const manyRegisters = repeat(2000, (step) => ({ pc: CODE, writes: [27 + (step % 200)] }));

  it('names register_file_size when the trace names too many registers', async () => {
    await expect(run(manyRegisters, {})).rejects.toThrow(/core 0 is stuck .* 128 instructions.*`register_file_size`/);
  });

  it('is right that 264 physical registers are enough for any trace', async () => {
    const four = (first) => [0, 1, 2, 3].map((slot) => 1 + ((first + slot) % 255));
    const records = repeat(2000, (step) => ({ pc: CODE, reads: four(7 * step), writes: four(11 * step) }));
    const { cores } = await run(records, { register_file_size: 264 }, { format: 'cloudsuite', instructions: 3000 });
    expect(cores[0].instructions).toBeGreaterThanOrEqual(3000);
  });

  it('finds a stuck core while another keeps running', async () => {
    const machine = machineOf({ ...SMALL_FILE, num_cores: 2 });
    const stuck = runRecords([idle(1000), manyRegisters], { machine, instructions: 1000 });
    await expect(stuck).rejects.toThrow(/core 1 is stuck/);
  });

  it.each([
    ['lq_size', { loads: [DATA, DATA + 8] }],
    ['sq_size', { stores: [DATA, DATA + 8] }],
  ])('names %s when one instruction needs more', async (key, operands) => {
    const records = [...idle(50), { pc: CODE, ...operands }, ...idle(500)];
    await expect(run(records, { [key]: 1 })).rejects.toThrow(new RegExp(`after 50 instructions.*Raise \`${key}\``));
  });

  describe('once pages have second owners', () => {
    const tiny = (bankRows) => ({
      L1D: { sets: 16, ways: 4, mshr_size: 64 },
      L1I: { sets: 1, ways: 1, mshr_size: 64 },
      ITLB: { sets: 64, ways: 16 },
      DTLB: { sets: 64, ways: 16 },
      ifetch_buffer_size: 512,
      lq_size: 512,
      physical_memory: { bank_rows: bankRows, bank_columns: 64, banks: 2, bankgroups: 2 },
    });

    it.each([
      ['loads', (page) => ({ pc: CODE, loads: [DATA + 4096 * page] })],
      // The answer serves only the waiters in its own virtual line.
      ['fetches', (page) => ({ pc: CODE + 4096 * page })],
    ])('says that DRAM is too small when two %s share an MSHR', async (_, touch) => {
      const records = repeat(20_000, (step) => touch((step * step + (step >> 3)) % 1009));
      await expect(run(records, tiny(1024))).rejects.toThrow(/DRAM is too small/);
      expect((await run(records, tiny(2 ** 16))).cores[0].instructions).toBeGreaterThan(19_000);
    });
  });
});
