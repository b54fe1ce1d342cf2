import { remembered } from '../../base/built-files.ts';
import { RunError } from '../../base/errors.ts';
import { runTool } from '../../base/programs.ts';
import { openEntry } from '../../loaders/cpp/entry.ts';
import { HEADER_FLAGS, type Recipe } from '../../loaders/cpp/recipe.ts';
import { findCompiler } from '../../loaders/cpp/toolchain.ts';
import type { PolicyRef } from '../../loaders/ref.ts';
import type { Config } from '../../policy/config.ts';
import type { Field } from '../measure/dwarf.ts';
import { probeOf } from '../measure/probe.ts';

const KIT_SETS = 2048;
const KIT_WAYS = 16;

/** `LLC_SETS` is the name that the kit's examples use, and so do most entries, also for tables on the heap. */
function definesKitSets(recipe: Recipe): Promise<boolean> {
  return remembered(['LLC_SETS', recipe.digest], async () => {
    const flags = ['-E', '-P', ...recipe.flags, ...HEADER_FLAGS, '-imacros', recipe.sources[0], '-x', 'c++', '-'];
    const question = `#if (LLC_SETS) == ${KIT_SETS}\ncachecup_yes\n#endif\n`;
    return (await runTool([...findCompiler().command, ...flags], recipe.folder, question)).stdout.includes(
      'cachecup_yes',
    );
  });
}

/** Whether an array has a row for each of so many sets, or an element for each of their lines. */
function isSizedFor(sets: number, { dimensions }: Field): boolean {
  let elements = 1;
  return dimensions.some(({ count }) => {
    elements *= count;
    return elements === sets || (count === sets * KIT_WAYS && dimensions.length === 1);
  });
}

/** What shows that the entry was written for 2048 sets, if anything does. */
async function evidenceOfKitSets(recipe: Recipe, sets: number): Promise<string | undefined> {
  const { variables, asksForConfig } = await probeOf(recipe);
  const fields = variables.flatMap((variable) => variable.fields);
  const isPerLine = (rows: number, { dimensions }: Field): boolean =>
    dimensions[0]?.count === rows && dimensions[1]?.count === KIT_WAYS;
  if (fields.some((field) => isPerLine(sets, field))) return undefined;
  const mayAdapt = asksForConfig || fields.some((field) => isSizedFor(sets, field));
  const table = fields.find((field) => isPerLine(KIT_SETS, field) || (!mayAdapt && isSizedFor(KIT_SETS, field)));
  if (table) return `"${table.name}" is`;
  return (await definesKitSets(recipe)) ? 'by its LLC_SETS, its tables are' : undefined;
}

/** Signs that an entry was written for another LLC than this config's. */
export async function entryWarnings(ref: PolicyRef, config: Config): Promise<string[]> {
  const { sets, ways } = config.llc;
  const warnings: string[] = [];
  if (ways !== KIT_WAYS) {
    warnings.push(`${ref.label}: entries mostly assume ${KIT_WAYS} ways, but ${config.name} has ${ways}.`);
  }
  if (sets <= KIT_SETS) return warnings;
  try {
    const evidence = await evidenceOfKitSets((await openEntry(ref, config)).recipe, sets);
    if (evidence) {
      warnings.push(
        `${ref.label}: ${evidence} sized for ${KIT_SETS} sets, but ${config.name} has ${sets}, so it will crash or ` +
          `overwrite its own memory. Size it for ${sets} (often by setting NUM_CORE to 4).`,
      );
    }
  } catch (error) {
    // An entry that does not compile fails its run, which says why.
    if (!(error instanceof RunError)) throw error;
  }
  return warnings;
}
