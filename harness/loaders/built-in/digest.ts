import { atVersion } from '../../base/hash.ts';
import type { BuiltIn } from './registry.ts';

/** Stores from the first release name each family by a hash of its code as it was then. Never change these. */
const FIRST_RELEASE_NAMES: Readonly<Record<string, string>> = {
  baselines: '0981c2fba4e11d7cb0d10446c30e67313a60ba41479a1884fdb476bc18555327',
  'aip-lvp': 'ecc3b6f7a65c27be9f0adc2666ba40ccd3926cef129965b7e5b427098649c4a2',
  belady: '5e8d1858190464b1df3dea8141bf1f34c3b2a6f32f6ae3f88bb9819e9b430fd1',
  dfad: 'c25f769bd5e70735a9a40de8740fc9a9aa08c6f35c80aca3996fb065c77207bf',
  dip: '4f873490f588c281f149e6d8bd6e2053dc1d8946b09a6bfcc70e279360a8a88a',
  ehc: 'd1df3ad04925ace6b8846260ea376d5963e8d5d50896ab8d155845f8d89f87c5',
  hawkeye: 'fcedaacb89f04557d220478c6054a814ba299a392db5cefbf56e4e87944dd96e',
  ibrdp: 'bb3252fe1c0f03760d1e8a117c7b5a697bd51632666d612a5b1cf135bd15575a',
  lrf: 'e2c89820df086528726b3548f55e2d33a906f7e3ac699f211e01b31c4044b67b',
  mockingjay: 'e9695bf62a084e78403af6907153269e9d55a514e72e89aed162252ef7d55019',
  mpppb: '9abc9d80de759ae3e3fcb0934568359aeaae9d2cca268142d8c9d0af4e654f23',
  pac: '5d6006912b40dded0ae9bc6a2e0be3f64e06465fe8638c3e8528e9e862e2c531',
  paic: '492a2939d716963a6c05260856ca335ec3636d53e6377097c468cc45a2040837',
  popt: '9d1b17f05ebd2bab9491737df9284458e683067ab83939f9453e74b93c064bde',
  prepromotion: '0f3e508d53d76fb81308b3ca25ebbc2f13d447a4625e27859825f9aa80940392',
  'rd-eta': '71af3b3185051e77f62d6ea573aec5772d778091b8f8da2d163a4243a0816fc7',
  'rd-ltp': '8d94b85073ddfbda08ebc591a738df68d81cdbb98fe3fdd78618b0670859a3b5',
  rlr: '1c8cc6945ff6e61e7f724064449d6f6026c825b1adc81d6aa26606550f5c6250',
  ship: '9096b910c83378943af377b87d485c4c3ba50be3829b49e1a5e4123388b2b68d',
  'ship-pp': '5180717c9e6415dac198435b0ab9a293c4f2eae5bc1c9f191ebd80d2723cef42',
  stubborn: '6152f624b1557a670fa9c92f29fd5c715fea3206839b9be6041403903d0be8d9',
};

/** Stands for a built-in's behaviour, so it changes with the definition's `version` and with no edit to its code. */
export function builtInDigest({ family, definition }: BuiltIn): string {
  return atVersion(FIRST_RELEASE_NAMES[family] ?? family, definition.version ?? 1);
}
