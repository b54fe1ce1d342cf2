// The built-in as a user's file, which like a C++ entry runs in a process of its own.
export { lru as default } from '../../policies/baselines/lru.ts';
