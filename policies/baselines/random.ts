import { definePolicy } from 'cachecup/policy';

export const random = definePolicy({
  name: 'random',
  idea: 'Evict any line, with equal chances.',
  source: 'Textbook',
  build({ ways, random }) {
    return {
      victim(_access, lines) {
        const invalid = lines.firstInvalid();
        return invalid >= 0 ? invalid : random.below(ways);
      },
      update() {},
    };
  },
});
