import { RunError } from '../../base/errors.ts';
import { definesAs } from '../../loaders/cpp/build/macros.ts';
import { runLibrary } from '../../loaders/cpp/compile.ts';
import { openEntry } from '../../loaders/cpp/entry.ts';
import { skippedCallbacks } from '../../loaders/cpp/interfaces/class-forms.ts';
import type { Recipe } from '../../loaders/cpp/recipe.ts';
import type { PolicyRef } from '../../loaders/ref.ts';
import type { Config } from '../../policy/config.ts';
import type { Field } from '../measure/dwarf.ts';
import { probeOf } from '../measure/probe.ts';

const KIT_SETS = 2048;
const KIT_WAYS = 16;
/** The names that the kit's examples and ChampSim used, and so do most policies, also for tables on the heap. */
const SET_MACROS = ['LLC_SETS', 'LLC_SET'];
const WAY_MACROS = ['LLC_WAYS', 'LLC_WAY'];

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
  // The harness sizes `block.lru`, so that says nothing of the policy.
  const fields = variables.flatMap((variable) => variable.fields).filter(({ name }) => name !== 'block.lru');
  const isPerLine = (rows: number, { dimensions }: Field): boolean =>
    dimensions[0]?.count === rows && dimensions[1]?.count === KIT_WAYS;
  if (fields.some((field) => isPerLine(sets, field))) return undefined;
  const mayAdapt = asksForConfig || fields.some((field) => isSizedFor(sets, field));
  const table = fields.find((field) => isPerLine(KIT_SETS, field) || (!mayAdapt && isSizedFor(KIT_SETS, field)));
  if (table) return `"${table.name}" is`;
  return (await definesAs(recipe, SET_MACROS, KIT_SETS)) ? 'by its LLC_SETS, its tables are' : undefined;
}

/** Why an entry cannot run on a config with so many sets, if its tables show that. */
export async function misfitOf(recipe: Recipe, { name, llc: { sets } }: Config): Promise<string | undefined> {
  const evidence = sets > KIT_SETS && (await evidenceOfKitSets(recipe, sets));
  if (!evidence) return undefined;
  return (
    `It does not fit ${name}: ${evidence} sized for the ${KIT_SETS} sets of one core, and this cache has ${sets}. ` +
    `Size it for ${sets} (often by setting NUM_CORE to 4), or keep to the single-core configs with -c.`
  );
}

/** Signs that an entry was written for another LLC than this config's. */
async function shapeWarnings(recipe: Recipe, config: Config): Promise<string[]> {
  const { sets, ways } = config.llc;
  const warnings: string[] = [];
  if (ways !== KIT_WAYS && recipe.interface === 'crc2') {
    warnings.push(`entries mostly assume ${KIT_WAYS} ways, but ${config.name} has ${ways}.`);
  } else if (ways !== KIT_WAYS && (await definesAs(recipe, WAY_MACROS, KIT_WAYS))) {
    warnings.push(`it defines its ways as ${KIT_WAYS}, but ${config.name} has ${ways}.`);
  }
  const evidence = sets > KIT_SETS && (await evidenceOfKitSets(recipe, sets));
  if (evidence) {
    warnings.push(
      `${evidence} sized for ${KIT_SETS} sets, but ${config.name} has ${sets}, so it will crash or ` +
        `overwrite its own memory. Size it for ${sets} (often by setting NUM_CORE to 4).`,
    );
  }
  return warnings;
}

async function callbackWarnings(recipe: Recipe, config: Config): Promise<string[]> {
  if (recipe.interface !== 'class') return [];
  return skippedCallbacks(await runLibrary(recipe), recipe.code, config.simulator !== undefined);
}

/** What the author of a C++ policy would not expect of its run on this config. */
export async function entryWarnings(ref: PolicyRef, config: Config): Promise<string[]> {
  try {
    const { recipe } = await openEntry(ref, config);
    const warnings = [...(await callbackWarnings(recipe, config)), ...(await shapeWarnings(recipe, config))];
    return warnings.map((warning) => `${ref.label}: ${warning}`);
  } catch (error) {
    // An entry that does not compile fails its run, which says why.
    if (error instanceof RunError) return [];
    throw error;
  }
}
