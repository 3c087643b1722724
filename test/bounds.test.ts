import { checkConformance } from 'hinterland/testing';
import { describe, expect, test } from 'vitest';
import { runs, seedFor } from './support/random.ts';
import { filledTree, FILLS, PAIRINGS, smallPage } from './support/spaces.ts';

describe.each(PAIRINGS)('an %s of %s', (kind, name, space) => {
  test.each(FILLS)('conforms to the contract when %s, and after deletes', (fill) => {
    for (let run = 0; run < runs(1); run++) {
      // Bulk loads get pages large enough for blocks; inserts get small ones, for many splits.
      const pageSize = smallPage(space) * ((fill === 'loaded') === (run % 2 === 0) ? 4 : 1);
      const faults = checkConformance({
        build: (items) => filledTree(kind, space, items, { fill, pageSize }),
        randomValue: space.draw,
        remove: (tree, id) => tree.delete(id),
        sizes: [2, 90],
        seed: seedFor(`${name} ${fill} ${run}`),
      });
      expect(faults).toEqual([]);
    }
  });
});
