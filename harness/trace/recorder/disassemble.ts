import iced, { type Instruction, type UsedMemory, type UsedRegister } from 'iced-x86';
import type { Definition } from './events.ts';
import { FLAGS, GENERAL, IP, isPartial, numberOf, SP, TARGET, X87 } from './registers.ts';

const { Decoder, DecoderOptions, EncodingKind, FlowControl, Mnemonic, OpAccess, RflagsBits } = iced;

/** What every execution of an instruction has in common. Registers come in the order in which they deserve a slot. */
export interface Shape {
  readonly branch: 'none' | 'always' | 'conditional';
  readonly sources: readonly number[];
  readonly destinations: readonly number[];
  readonly loads: boolean;
  readonly stores: boolean;
}

type Registers = Pick<Shape, 'sources' | 'destinations'>;

const READS = new Set([OpAccess.Read, OpAccess.CondRead, OpAccess.ReadWrite, OpAccess.ReadCondWrite]);
const WRITES = new Set([OpAccess.Write, OpAccess.CondWrite, OpAccess.ReadWrite, OpAccess.ReadCondWrite]);
const STATUS_FLAGS = RflagsBits.OF | RflagsBits.SF | RflagsBits.ZF | RflagsBits.AF | RflagsBits.CF | RflagsBits.PF;
const X87_FLAGS = RflagsBits.C0 | RflagsBits.C1 | RflagsBits.C2 | RflagsBits.C3;

/** Where the instruction set's own account would mislead. */
const SPECIAL: ReadonlyMap<number, Registers> = new Map([
  [Mnemonic.Vzeroupper, { sources: [], destinations: [] }],
  [
    Mnemonic.Syscall,
    { sources: [GENERAL.rax, GENERAL.rdi, GENERAL.rsi, GENERAL.rdx], destinations: [GENERAL.rax, GENERAL.rcx] },
  ],
]);

const infoFactory = new iced.InstructionInfoFactory();

/** The library's objects live in WebAssembly's memory, and are freed by hand. */
function withInstruction<T>({ bytes, pc }: Definition, use: (instruction: Instruction) => T): T {
  const decoder = new Decoder(64, bytes, DecoderOptions.None);
  decoder.ip = pc;
  const instruction = decoder.decode();
  try {
    return use(instruction);
  } finally {
    instruction.free();
    decoder.free();
  }
}

function operandsOf(instruction: Instruction): Omit<Shape, 'branch'> {
  const info = infoFactory.info(instruction);
  const registers: UsedRegister[] = info.usedRegisters();
  const memory: UsedMemory[] = info.usedMemory();
  const written = registers.filter(({ access }) => WRITES.has(access));
  const kept = written.filter(({ access, register }) => access === OpAccess.CondWrite || isPartial(register));
  const numbers = (used: UsedRegister[]): number[] => used.map(({ register }) => numberOf(register));
  const flags = (bits: number): number[] => [bits & STATUS_FLAGS ? FLAGS : 0, bits & X87_FLAGS ? X87 : 0];
  const distinct = (list: number[]): number[] => [...new Set(list)].filter((number) => number !== 0);
  const read = registers.filter(({ access }) => READS.has(access));
  const operands = {
    sources: distinct([...numbers(read), ...flags(instruction.rflagsRead), ...numbers(kept)]),
    destinations: distinct([...numbers(written), ...flags(instruction.rflagsModified)]),
    loads: memory.some(({ access }) => READS.has(access)),
    stores: memory.some(({ access }) => WRITES.has(access)),
  };
  for (const object of [...registers, ...memory, info]) object.free();
  return operands;
}

/** A branch's registers are those from which ChampSim tells its kind. */
function branchRegisters(flow: number, { sources, destinations }: Registers): Registers | undefined {
  const others = sources.filter((number) => number !== SP && number !== FLAGS);
  const target = others.length > 0 ? others : [TARGET];
  switch (flow) {
    case FlowControl.UnconditionalBranch:
      return { sources: [], destinations: [IP] };
    case FlowControl.IndirectBranch:
      return { sources: target, destinations: [IP] };
    case FlowControl.ConditionalBranch:
      return { sources: [IP, ...sources], destinations: [IP, ...destinations] };
    case FlowControl.Call:
      return { sources: [SP, IP], destinations: [SP, IP] };
    case FlowControl.IndirectCall:
      return { sources: [SP, IP, ...target], destinations: [SP, IP] };
    case FlowControl.Return:
      return { sources: [SP], destinations: [SP, IP] };
    default:
      return undefined;
  }
}

export function shapeOf(definition: Definition): Shape {
  return withInstruction(definition, (instruction) => {
    const operands = operandsOf(instruction);
    const special = SPECIAL.get(instruction.mnemonic);
    const branch = special ? undefined : branchRegisters(instruction.flowControl, operands);
    if (!branch) return { ...operands, ...special, branch: 'none' };
    const isConditional = instruction.flowControl === FlowControl.ConditionalBranch;
    return { ...operands, ...branch, branch: isConditional ? 'conditional' : 'always' };
  });
}

export interface Refused {
  readonly text: string;
  /** `illegal` is one that no processor runs. */
  readonly kind: 'avx-512' | 'illegal' | 'unsupported';
}

/** Names an instruction that Valgrind could not run. */
export function describeRefused(definition: Definition): Refused {
  return withInstruction(definition, (instruction) => {
    const text = instruction.toString();
    if (instruction.flowControl === FlowControl.Exception) return { text, kind: 'illegal' };
    const isAvx512 = instruction.encoding === EncodingKind.EVEX || /^k/.test(text);
    return { text, kind: isAvx512 ? 'avx-512' : 'unsupported' };
  });
}
