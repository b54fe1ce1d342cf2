import type { Command } from 'commander';
import { passes } from '../../budget/verdict.ts';
import { resolvePolicy } from '../../loaders/resolve.ts';
import { KIT_CONFIG_NAMES, kitConfig } from '../../machines/crc2/config/kit-configs.ts';
import { type ConfigOptions, chosenConfig } from '../../machines/load-config.ts';
import { formatBudget } from '../../report/ledger.ts';
import { checkBudget } from '../../workflows/budget.ts';
import { CONFIG_HELP, simulatorOption } from '../options.ts';
import { print, printJson, warn } from '../output.ts';

interface Options extends ConfigOptions {
  readonly config?: string;
  readonly trace?: string[];
  readonly writeManifest?: boolean;
  readonly json?: boolean;
}

async function budget(policy: string, options: Options): Promise<void> {
  const isOne = Boolean(options.config ?? options.simulator);
  const configs = isOne
    ? [await chosenConfig({ ...options, onWarning: warn })]
    : KIT_CONFIG_NAMES.slice(0, 4).map(kitConfig);
  const report = await checkBudget(await resolvePolicy(policy), configs, {
    traces: options.trace,
    writeManifest: options.writeManifest,
    onWarning: warn,
  });
  if (options.json) printJson(isOne ? { ...report, ...report.configs[0], configs: undefined } : report);
  else print(formatBudget(report));
  if (!passes(report.verdict)) process.exitCode = 1;
}

export function register(program: Command): void {
  program
    .command('budget')
    .description("print a policy's storage ledger, audit it for hidden state, and give the verdict")
    .argument('<policy>', 'a built-in, a .ts, .js or C++ file, or a module folder, with any :key=value,... settings')
    .option('-c, --config <config>', `${CONFIG_HELP} (default: configs 1 to 4)`)
    .addOption(simulatorOption())
    .option(
      '--trace <trace>',
      'also audit on this trace, folder or glob; may be repeated',
      (path, paths: string[] = []) => [...paths, path],
    )
    .option('--write-manifest', "draft a C++ entry's manifest from what is measured")
    .option('--json', 'print JSON')
    .action(budget);
}
