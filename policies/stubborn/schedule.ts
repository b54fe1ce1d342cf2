import { type BuildContext, bitsFor, type Table } from 'cachecup/policy';
import { retired } from './timer.ts';

interface Command {
  readonly action: string;
  readonly instructions: number;
}

const UNITS: Readonly<Record<string, number>> = { '': 1, k: 1e3, m: 1e6, b: 1e9 };

function parseCommand(text: string): Command {
  const match = /^(on|off|reset)@(\d+(?:\.\d+)?)([kmb]?)$/.exec(text.trim().toLowerCase());
  if (!match) {
    throw new Error(`"${text}" is no schedule command. Join on@N, off@N and reset@N with "+", as in off@0+reset@66M.`);
  }
  return { action: match[1], instructions: Math.round(Number(match[2]) * UNITS[match[3]]) };
}

/** Turns pinning on and off at given instruction counts, as in `off@0+reset@66M`. It is on until the first command. */
export class Schedule {
  private readonly commands: readonly Command[];
  private readonly done: Table;

  constructor(
    private readonly context: BuildContext,
    text: string,
  ) {
    this.commands = text
      .split('+')
      .map(parseCommand)
      .sort((first, second) => first.instructions - second.instructions);
    this.done = context.storage.table('commands done', { entries: 1, bits: bitsFor(this.commands.length + 1) });
  }

  get isOff(): boolean {
    const done = this.done.get(0);
    return done > 0 && this.commands[done - 1].action === 'off';
  }

  /** Moves past the commands that are due, and says whether one of them was a reset. */
  advance(): boolean {
    const { commands } = this;
    const now = retired(this.context);
    let resets = false;
    for (let next = this.done.get(0); next < commands.length && commands[next].instructions <= now; next++) {
      resets ||= commands[next].action === 'reset';
      this.done.set(0, next + 1);
    }
    return resets;
  }
}
