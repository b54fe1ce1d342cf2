import { belady } from './belady.ts';

export default [belady];
