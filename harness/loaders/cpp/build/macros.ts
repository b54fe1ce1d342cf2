import { remembered } from '../../../base/built-files.ts';
import { inScratchFolder } from '../../../base/programs.ts';
import { HEADER_FLAGS, type Recipe } from '../recipe.ts';
import { runCompiler } from './flags.ts';
import { stage } from './stage.ts';

/** Whether any of these macros comes to the value, at the end of the entry's own file. */
export async function definesAs(recipe: Recipe, macros: readonly string[], value: number): Promise<boolean> {
  const named = macros.filter((macro) => recipe.code.includes(macro));
  if (named.length === 0) return false;
  const [dialect] = recipe.adaptation.dialects;
  const ask = async (scratch: string): Promise<boolean> => {
    const flags = ['-E', '-P', ...dialect, ...recipe.flags, ...HEADER_FLAGS, '-imacros', recipe.sources[0]];
    const question = named.map((macro) => `#if (${macro}) == ${value}\ncachecup_yes\n#endif\n`).join('');
    const { stdout } = await runCompiler([...flags, '-x', 'c++', '-'], await stage(recipe, scratch), question);
    return stdout.includes('cachecup_yes');
  };
  return remembered(['macros', recipe.digest, dialect, named, value], () => inScratchFolder(ask));
}
