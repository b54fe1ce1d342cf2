import {
  dfadDynamic,
  dfadDynamic32k,
  dfadDynamicAdaptive,
  dfadDynamicAdaptive32k,
  dfadDynamicBranch,
} from './dynamic.ts';
import { dfadDefault, dfadIdeal, dfadIdealPow2 } from './limits.ts';
import { dfadStatic, dfadStaticAdaptive } from './static.ts';

export default [
  dfadDynamicAdaptive,
  dfadDynamic,
  dfadDynamicBranch,
  dfadDynamic32k,
  dfadDynamicAdaptive32k,
  dfadStatic,
  dfadStaticAdaptive,
  dfadDefault,
  dfadIdeal,
  dfadIdealPow2,
];
