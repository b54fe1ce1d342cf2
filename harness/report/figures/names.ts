export const FIGURE_FOLDER = 'figures';
export const FIGURE_KINDS = ['speedup', 'mpki', 's-curve', 'storage'] as const;
export type FigureKind = (typeof FIGURE_KINDS)[number];

const LONGEST_STEM = 80;

/** For each config, what its figures' names start with: safe in a shell and in LaTeX, and distinct in any case. */
export function figureStems(configs: readonly string[]): string[] {
  const taken = new Set<string>();
  return configs.map((config) => {
    const words = config.match(/[A-Za-z0-9_]+/g) ?? ['config'];
    const plain = words.join('-').slice(0, LONGEST_STEM);
    let stem = plain;
    for (let copy = 2; taken.has(stem.toLowerCase()); copy++) stem = `${plain}-${copy}`;
    taken.add(stem.toLowerCase());
    return stem;
  });
}

/** Every file that a batch on these configs may put in the figures' folder. */
export function figureFiles(configs: readonly string[]): string[] {
  return figureStems(configs).flatMap((stem) =>
    FIGURE_KINDS.flatMap((kind) => [`${stem}-${kind}.svg`, `${stem}-${kind}.pdf`]),
  );
}
