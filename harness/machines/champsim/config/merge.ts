import { type ChampSimFile, CORE_DEFAULTS, type CoreKeys, type MergedFile } from './file.ts';
import { PRIVATE_CACHES } from './machine.ts';

const CORE_KEYS = [...Object.keys(CORE_DEFAULTS), ...PRIVATE_CACHES, 'branch_predictor', 'btb', 'DIB', 'PTW'];
const SHARED_KEYS = ['name', 'simulator', 'budgetBitsPerCore', 'LLC', 'physical_memory', 'virtual_memory'];

/**
 * Merges files as ChampSim does, the last one winning. Each is expanded to its own `num_cores` first, so one that
 * leaves that key out changes core 0 only.
 */
export function mergeFiles(files: readonly ChampSimFile[]): MergedFile {
  const expanded = files.map(coresOf);
  const num_cores = Math.max(...expanded.map((cores) => cores.length));
  return {
    ...files.map((file) => pick(file, SHARED_KEYS)).reduce(overlay),
    num_cores,
    ooo_cpu: Array.from({ length: num_cores }, (_, id) => expanded.map((cores) => cores[id] ?? {}).reduce(overlay)),
  };
}

/** Whether the file sets something that each core has for itself. */
export function setsCoreKeys(file: ChampSimFile): boolean {
  return coresOf(file).some((core) => Object.keys(core).length > 0);
}

function coresOf(file: ChampSimFile): CoreKeys[] {
  const { num_cores = 1, ooo_cpu = [{}] } = file;
  const repeats = Math.ceil(num_cores / ooo_cpu.length);
  return Array.from({ length: num_cores }, (_, id) =>
    overlay(pick(file, CORE_KEYS), ooo_cpu[Math.floor(id / repeats)]),
  );
}

function pick(file: ChampSimFile, keys: readonly string[]): object {
  return Object.fromEntries(Object.entries(file).filter(([key]) => keys.includes(key)));
}

/** Key by key, `upper` wins. Lists are joined. */
function overlay<T extends object>(lower: T, upper: T): T {
  const merged = { ...lower } as Record<string, unknown>;
  for (const [key, value] of Object.entries(upper)) {
    const under = merged[key];
    if (Array.isArray(value)) merged[key] = Array.isArray(under) ? [...under, ...value] : value;
    else merged[key] = typeof value === 'object' && under ? overlay(under as object, value) : value;
  }
  return merged as T;
}
