import type { Command } from 'commander';
import { InputError, messageOf } from '../harness/base/errors.ts';

/** Runs a script's command line, and reports an error as cachecup itself does. */
export async function runScript(program: Command): Promise<void> {
  try {
    await program.parseAsync();
  } catch (error) {
    console.error(`${program.name()}: ${messageOf(error)}`);
    process.exitCode = error instanceof InputError ? 2 : 1;
  }
}
