import vm from 'node:vm';
import { packagePath } from '../../paths.ts';
import { type Bundle, bundleScript, type ModuleFactory } from '../script/bundle.ts';
import type * as Guest from './guest.ts';

/** Starts a copy of the policy in a new global scope, from a new instance of its module. */
export type StartCopy = (options: Guest.CopyOptions) => Guest.Copy;

let guestBundle: Promise<Bundle> | undefined;

/** An ordinary global object is faster than one that Node intercepts. Node has it from 20.18 on. */
function newGlobal(): vm.Context {
  return (vm.constants as { DONT_CONTEXTIFY?: vm.Context }).DONT_CONTEXTIFY ?? Object.create(null);
}

/** `report` hears of each attempt by a copy to reach outside its sandbox. */
export async function sandboxesFor(bundle: Bundle, report: (offence: string) => void): Promise<StartCopy> {
  guestBundle ??= bundleScript(packagePath('dist/harness/policy/audit/guest.js'));
  const guestScript = (await guestBundle).script;
  const sandbox = { hostGlobals: Object.getOwnPropertyNames(globalThis), report };
  return (options) => {
    const context = vm.createContext(newGlobal(), { microtaskMode: 'afterEvaluate' });
    const guestFactory: ModuleFactory = guestScript.runInContext(context);
    const guest = guestFactory(undefined, undefined) as typeof Guest;
    return guest.startCopy(bundle.script.runInContext(context), options, sandbox);
  };
}
