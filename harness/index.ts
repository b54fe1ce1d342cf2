export type { CacheConfig, Config, CoreConfig, DramConfig } from './config/config.ts';
export { InputError, RunError } from './errors.ts';
export * from './policy/api.ts';
