import { InputError } from '../../base/errors.ts';
import { type ConfigOptions, loadConfig } from '../../machines/load-config.ts';
import type { Config } from '../../policy/config.ts';

const CRC2_TRACKS = ['config1', 'config2', 'config3', 'config4'];
const CHAMPSIM_TRACKS = ['champsim', 'champsim-4core'];

export interface TrackChoice extends Pick<ConfigOptions, 'simulator'> {
  /** The tracks: names, files or configs. By default CRC-2's four; with a `simulator`, ChampSim's stock two. */
  readonly configs?: readonly (string | Config)[];
}

export async function loadTracks(
  { simulator, configs }: TrackChoice,
  onWarning: (message: string) => void,
): Promise<Config[]> {
  const tracks = [];
  for (const track of new Set(configs ?? (simulator ? CHAMPSIM_TRACKS : CRC2_TRACKS))) {
    tracks.push(typeof track === 'object' ? track : await loadConfig(track, process.cwd(), { simulator, onWarning }));
  }
  if (tracks.length === 0) throw new InputError('The contest has no track. Give at least one config.');
  return tracks;
}

/** The cores of the multi-core tracks, each number once. */
export function mixSizesOf(configs: readonly Config[]): number[] {
  return [...new Set(configs.map(({ cores }) => cores))].filter((cores) => cores > 1);
}
