import type { Command } from 'commander';
import { type CreateOptions, createPolicy } from '../../workflows/scaffold.ts';
import { print } from '../output.ts';

export function register(program: Command): void {
  program
    .command('new')
    .description('start a policy from a template')
    .argument('<name>', 'a name, or a path that ends in .ts, .js or .cc')
    .option('--cpp', 'write a C++ entry and its manifest instead of TypeScript')
    .option('--class', 'write a C++ class, in a folder that ChampSim also builds')
    .action(async (name: string, options: CreateOptions) => {
      for (const path of await createPolicy(name, options)) print(path);
      process.stderr.write('Edit it, then check it with `cachecup budget` and score it with `cachecup contest`.\n');
    });
}
