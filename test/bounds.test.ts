import { checkConformance } from 'hinterland/testing';
import { expect, test } from 'vitest';
import { runs, seedFor } from './support/random.ts';
import { filledTree, PAIRINGS, smallPage } from './support/spaces.ts';

test.each(PAIRINGS)('an %s of %s conforms to the contract, also after deletes', (kind, name, space) => {
  for (let run = 0; run < runs(1); run++) {
    // Small pages make for many splits, and larger ones for blocks.
    const pageSize = smallPage(space) * ((name.length + run) % 2 === 0 ? 4 : 1);
    function build(items) {
      const tree = filledTree(kind, space, items.slice(0, 70), { pageSize });
      for (const item of items.slice(70)) tree.insert(item);
      return tree;
    }
    const faults = checkConformance({
      build,
      randomValue: space.draw,
      remove: (tree, id) => tree.delete(id),
      sizes: [0, 2, 120],
      seed: seedFor(`${name} ${run}`),
    });
    expect(faults).toEqual([]);
  }
});
