import vm from 'node:vm';
import { packagePath } from '../../base/paths.ts';
import { type Bundle, bundleScript, type ModuleFactory } from '../../loaders/script/bundle.ts';
import type * as Guest from './guest.ts';

/** Starts a copy of the policy in a new global scope, from a new instance of its module. */
export type StartCopy = (options: Guest.CopyOptions) => Guest.Copy;

let guestBundle: Promise<Bundle> | undefined;

/** `report` hears of each attempt by a copy to reach outside its sandbox. */
export async function sandboxesFor(bundle: Bundle, report: (offence: string) => void): Promise<StartCopy> {
  guestBundle ??= bundleScript(packagePath('dist/harness/budget/audit/guest.js'));
  const guestScript = (await guestBundle).script;
  const sandbox = { hostGlobals: Object.getOwnPropertyNames(globalThis), report };
  return (options) => {
    // An ordinary global object, which Node offers from 20.18 on, is faster than one that it intercepts.
    const context = vm.createContext(vm.constants.DONT_CONTEXTIFY ?? Object.create(null), {
      microtaskMode: 'afterEvaluate',
    });
    const guestFactory: ModuleFactory = guestScript.runInContext(context);
    const guest = guestFactory(undefined, undefined) as typeof Guest;
    return guest.startCopy(bundle.script.runInContext(context), options, sandbox);
  };
}
