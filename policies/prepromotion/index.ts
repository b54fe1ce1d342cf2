import { adaptivePrepromoDrrip, prepromoDrrip, prepromoLru } from './prepromotion.ts';

export default [adaptivePrepromoDrrip, prepromoDrrip, prepromoLru];
