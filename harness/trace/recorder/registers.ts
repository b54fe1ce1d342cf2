import iced, { type Register as IcedRegister } from 'iced-x86';

const { Register, RegisterExt } = iced;

/** ChampSim tells a branch's kind from these three. */
export const SP = 6;
export const FLAGS = 25;
export const IP = 26;
/** Never written. It marks a branch as indirect when its target comes from memory and no other register says so. */
export const TARGET = 27;
/** The whole x87 stack, since its registers are named from a top that moves. */
export const X87 = 28;
export const FIRST_VECTOR = 32;
const FIRST_MMX = 64;

/** Pin's numbers, as in the contests' traces. */
export const GENERAL = { rdi: 3, rsi: 4, rbp: 5, rsp: SP, rbx: 7, rdx: 8, rcx: 9, rax: 10, r8: 11 } as const;
const FIRST_EIGHT = (['rax', 'rcx', 'rdx', 'rbx', 'rsp', 'rbp', 'rsi', 'rdi'] as const).map((name) => GENERAL[name]);

/** A register's number in a trace, shared by all its parts; 0 for one that a program does not compute with. */
export function numberOf(register: IcedRegister): number {
  const index = RegisterExt.number(RegisterExt.fullRegister(register));
  if (RegisterExt.isGPR(register)) return FIRST_EIGHT[index] ?? GENERAL.r8 + index - 8;
  if (RegisterExt.isVectorRegister(register)) return FIRST_VECTOR + index;
  if (RegisterExt.isMM(register)) return FIRST_MMX + index;
  return RegisterExt.isST(register) ? X87 : 0;
}

/** Writing one of these keeps the rest of its register, and so waits for it. */
export function isPartial(register: IcedRegister): boolean {
  return register >= Register.AL && register < Register.EAX;
}
