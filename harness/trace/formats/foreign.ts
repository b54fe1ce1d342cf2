const RECORD_AGAIN = 'record the program with `cachecup record`';
/** Fewer records than this could fit a format by chance. */
const CONVINCING_RECORDS = 8;

/** A DPC-2 record: the pc, four registers, four bytes of padding, a store address and three load addresses. */
const DPC2_BYTES = 48;

export function isDpc2(sample: Buffer): boolean {
  for (let at = 0; at + DPC2_BYTES <= sample.length; at += DPC2_BYTES) {
    if (sample.readBigUInt64LE(at) === 0n || sample.readUInt32LE(at + 12) !== 0) return false;
  }
  return sample.length >= CONVINCING_RECORDS * DPC2_BYTES;
}

/** How a family of CVP's records differs: by instruction class, the bytes of a memory operand, and which are branches. */
interface CvpDialect {
  readonly lastClass: number;
  readonly operandBytes: Readonly<Record<number, number>>;
  readonly branches: readonly number[];
}

const CVP_1: CvpDialect = { lastClass: 7, operandBytes: { 1: 9, 2: 9 }, branches: [3, 4, 5] };
const CBP_2025: CvpDialect = { lastClass: 11, operandBytes: { 1: 10, 2: 11 }, branches: [3, 4, 5, 9, 10, 11] };
const MOST_REGISTERS = 16;
const LAST_REGISTER = 65;

/** Records vary in length and the file has no header, so the only sign is that the whole sample parses. */
function isCvp(sample: Buffer, { lastClass, operandBytes, branches }: CvpDialect): boolean {
  let at = 0;
  const readRegisters = (): number[] => {
    const first = at + 1;
    at = first + (sample[at] ?? 0);
    return [...sample.subarray(first, at)];
  };
  for (let records = 0; ; records++) {
    if (at + 9 > sample.length) return records >= CONVINCING_RECORDS;
    const [pc, kind] = [sample.readBigUInt64LE(at), sample[at + 8]];
    // The traces are of Arm programs, whose instructions are aligned.
    if (pc === 0n || pc % 4n !== 0n || kind > lastClass) return false;
    at += 9 + (operandBytes[kind] ?? 0);
    if (branches.includes(kind)) at += sample[at] ? 9 : 1;
    const [inputs, outputs] = [readRegisters(), readRegisters()];
    const registers = [...inputs, ...outputs];
    if (registers.length > MOST_REGISTERS || registers.some((register) => register > LAST_REGISTER)) return false;
    for (const register of outputs) at += register >= 32 && register < 64 ? 16 : 8;
  }
}

/** Matched against the first bytes in hexadecimal. */
const DRMEMTRACE = [
  // The header entry, with its version.
  /^19000000..0{14}/,
  // A zip whose first file is `chunk.0000`.
  /^504b.{56}6368756e6b2e30/,
  // Snappy, which its older versions wrote.
  /^ff060000734e61507059/,
  // A raw file's entries for the header, the thread and the process.
  /^.{14}c[04].{14}40.{14}60/,
];

/** If the sample is of another simulator's trace: which, and what to do. */
export function guessForeignTrace(sample: Buffer): string | undefined {
  if (DRMEMTRACE.some((signature) => signature.test(sample.toString('hex', 0, 64)))) {
    return `a drmemtrace file, from DynamoRIO. Convert it to ChampSim's records, or ${RECORD_AGAIN}`;
  }
  if (isDpc2(sample)) {
    return `a DPC-2 trace, whose 48-byte records mark no branches. Use a CRC-2 or DPC-3 trace, or ${RECORD_AGAIN}`;
  }
  if (isCvp(sample, CVP_1)) return "a CVP-1 trace. Convert it with cvp2champsim, in ChampSim's tracer/cvp_converter";
  if (isCvp(sample, CBP_2025)) {
    return `a CBP 2025 trace, a later form of CVP's. Convert it to ChampSim's records, or ${RECORD_AGAIN}`;
  }
  return undefined;
}
