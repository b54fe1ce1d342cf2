import { mpppb, mpppbMdpp, mpppbMdppB, mpppbSrrip } from './mpppb.ts';

export default [mpppb, mpppbMdpp, mpppbMdppB, mpppbSrrip];
