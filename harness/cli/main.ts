#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { InputError, messageOf } from '../base/errors.ts';
import { avoidExitDeadlock } from '../base/exit-deadlock.ts';
import { checkFlags } from './flag-checks.ts';

/** Each is a file in `commands/` that exports `register`. Only the one that is called is loaded, to keep start-up short. */
const COMMANDS = [
  'demo',
  'run',
  'batch',
  'budget',
  'contest',
  'kit',
  'champsim',
  'screen',
  'tune',
  'policies',
  'trace',
  'record',
  'suite',
  'new',
  'cache',
];

interface CommandModule {
  register(program: Command): void;
}

async function main(words: readonly string[]): Promise<void> {
  const program = new Command('cachecup')
    .description('A harness for cache replacement championships')
    .version(createRequire(import.meta.url)('cachecup/package.json').version)
    .enablePositionalOptions()
    .exitOverride();
  for (const name of COMMANDS.includes(words[0]) ? [words[0]] : COMMANDS) {
    const command: CommandModule = await import(`./commands/${name}.js`);
    command.register(program);
  }
  checkFlags(program, words);
  await program.parseAsync(words, { from: 'user' });
}

function exitCodeFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  process.stderr.write(`cachecup: ${messageOf(error)}\n`);
  if (process.env.CACHECUP_DEBUG && error instanceof Error) process.stderr.write(`${error.stack}\n`);
  return error instanceof InputError ? 2 : 1;
}

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? 0 : exitCodeFor(error)),
);

try {
  await main(process.argv.slice(2));
} catch (error) {
  process.exitCode = exitCodeFor(error);
}
avoidExitDeadlock();
