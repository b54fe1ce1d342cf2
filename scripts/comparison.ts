export type Outcome = 'equal' | 'different' | 'they failed';

/** Runs one random case in another simulator and in cachecup. It prints a case that differs, and keeps its files. */
export type Comparison = (seed: number, length: number) => Promise<Outcome>;
