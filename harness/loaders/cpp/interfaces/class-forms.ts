import { readFileSync } from 'node:fs';

/** In the order of `Forms` in include/adapters/class-forms.h, each with the arguments of its usual form. */
const CALLBACKS = {
  initialize_replacement: '',
  find_victim:
    'uint32_t cpu, uint64_t id, long set, const champsim::cache_block *, champsim::address ip, champsim::address, access_type',
  update_replacement_state:
    'uint32_t cpu, long set, long way, champsim::address, champsim::address ip, champsim::address victim, access_type, uint8_t hit',
  replacement_cache_fill:
    'uint32_t cpu, long set, long way, champsim::address, champsim::address ip, champsim::address victim, access_type',
  replacement_final_stats: '',
};
type Callback = keyof typeof CALLBACKS;

const MARK = 'cachecup forms:\0';

/** Read from the file, since loading it would run the policy's code. */
function fittingCallbacks(library: string): Callback[] {
  const content = readFileSync(library);
  const start = content.indexOf(MARK) + MARK.length;
  return (Object.keys(CALLBACKS) as Callback[]).filter((_, index) => content[start + index] === 'y'.charCodeAt(0));
}

/** A sentence for each call that a class will not get, though its author would expect it. ChampSim says nothing. */
export function skippedCallbacks(library: string, code: string, isOnChampSim: boolean): string[] {
  const fitting = fittingCallbacks(library);
  const declare = (name: Callback): string => `${name}(${CALLBACKS[name]})`;
  return (Object.keys(CALLBACKS) as Callback[]).flatMap((name) => {
    if (fitting.includes(name)) return [];
    const effect = name === 'find_victim' ? ', and every victim is way 0' : '';
    if (new RegExp(`\\b${name}\\s*\\(`).test(code)) {
      return (
        `${name} fits no form that ChampSim calls, so it is never called${effect}. Make it public, as ${declare(name)}. ` +
        'If it needs other arguments, it needs the fork of ChampSim that it was written for.'
      );
    }
    if (name === 'find_victim') return `it has no find_victim, so every victim is way 0. Add ${declare(name)}.`;
    if (name !== 'replacement_cache_fill' || !isOnChampSim || !fitting.includes('update_replacement_state')) return [];
    return (
      `it has no ${name}, so as in ChampSim it hears only of hits, and never of a fill. ` +
      `Add ${declare(name)}, and move there what update_replacement_state does on a miss.`
    );
  });
}
