import type { Command } from 'commander';
import { KIT_CONFIG_NAMES } from '../config/kit-configs.ts';
import { loadConfig } from '../config/load.ts';
import { checkBudget } from '../policy/budget.ts';
import { resolvePolicy } from '../policy/resolve.ts';
import { passes } from '../policy/verdict.ts';
import { formatBudget } from '../report/ledger.ts';
import { print, printJson } from './output.ts';

interface Options {
  readonly config?: string;
  readonly json?: boolean;
}

async function budget(policy: string, options: Options): Promise<void> {
  const names = options.config ? [options.config] : KIT_CONFIG_NAMES.slice(0, 4);
  const configs = await Promise.all(names.map((name) => loadConfig(name)));
  const report = await checkBudget(await resolvePolicy(policy), configs);
  if (options.json) printJson(options.config ? { policy: report.policy, ...report.configs[0] } : report);
  else print(formatBudget(report));
  if (!passes(report.verdict)) process.exitCode = 1;
}

export function register(program: Command): void {
  program
    .command('budget')
    .description("print a policy's storage ledger, audit it for hidden state, and give the verdict")
    .argument('<policy>', 'a built-in, or a .ts, .js, .cc or .c file, with any :key=value,... settings')
    .option('-c, --config <config>', 'config1 to config6, or a JSON file (default: configs 1 to 4)')
    .option('--json', 'print JSON')
    .action(budget);
}
