export * from './lru-stack.ts';
export * from './rrip.ts';
