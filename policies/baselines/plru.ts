import { definePolicy } from 'cachecup/policy';
import { TreePlru } from '../parts/tree-plru.ts';

export const plru = definePolicy({
  name: 'plru',
  idea: 'Approximate LRU with a binary tree whose nodes point away from the latest use.',
  source: 'Textbook',
  build({ sets, ways, storage }) {
    const tree = new TreePlru(storage, 'tree node', sets, ways);
    return {
      victim(access, lines) {
        const invalid = lines.firstInvalid();
        return invalid >= 0 ? invalid : tree.oldest(access.set);
      },
      update: (access, way) => tree.touch(access.set, way),
    };
  },
});
