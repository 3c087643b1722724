// Runs one job of constrained.test.ts, in a process that has been started with some limit, and prints its result.
import { setImmediate } from 'node:timers/promises';
import { euclidean, fromBytes, knnGraph, MTree, nearest, reverseNearest } from 'hinterland';
import { fileStore, openIndex } from 'hinterland/node';
import { codedSpace } from '../../../../test/support/coded-spaces.ts';
import { randomFor, times } from '../../../../test/support/random.ts';
import { drawItems, filledTree } from '../../../../test/support/spaces.ts';

async function retainedBytes() {
  for (let pass = 0; pass < 3; pass++) {
    globalThis.gc();
    await setImmediate();
  }
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

const random = randomFor('constrained');
const vector = (length) => Float32Array.from(times(length, random));

const JOBS = {
  answers() {
    const names = [
      'a cloud under angular',
      'words under levenshtein',
      '9 bytes under hamming',
      'large sets under jaccard',
    ];
    return names.map(codedSpace).map((space) => {
      const tree = filledTree('mtree', space, drawItems(space, 150, random), { pageSize: 512 });
      const query = space.draw(random);
      return [
        nearest(tree, query, { k: 5 }),
        reverseNearest(tree, query, { k: 5 }),
        [...knnGraph(tree, { k: 2 })],
      ];
    });
  },

  async manyTrees() {
    const space = { metric: euclidean, draw: () => vector(16) };
    const items = drawItems(space, 64, random);
    const before = await retainedBytes();
    const trees = times(2000, () => filledTree('mtree', space, items, { pivots: 0 }));
    const found = trees.filter(
      (tree, i) => nearest(tree, items[i % 64].value, { k: 1 })[0].id === i % 64,
    ).length;
    const held = (await retainedBytes()) - before;
    trees.length = 0;
    return { found, held, left: (await retainedBytes()) - before };
  },

  async committedInMemory() {
    const items = times(3000, (id) => ({ id, value: vector(384) }));
    const before = await retainedBytes();
    const tree = new MTree({ metric: euclidean, pivots: 0 });
    tree.load(items);
    const loaded = (await retainedBytes()) - before;
    tree.commit();
    tree.delete(0);
    tree.rollback();
    const faults = tree.check();
    const committed = (await retainedBytes()) - before;
    return {
      loaded,
      committed,
      faults: [...faults, ...fromBytes(tree.toBytes()).check()],
      kept: items.length,
    };
  },

  async reverseOnFile(path) {
    const writer = new MTree({ metric: euclidean, pivots: 0, store: fileStore(path) });
    writer.load(times(12_000, (id) => ({ id, value: vector(256) })));
    writer.close();
    const tree = openIndex(path, { readOnly: true, cacheBytes: 2 ** 18 });
    nearest(tree, vector(256), { k: 1 });
    const used = () => (globalThis.gc(), globalThis.gc(), process.memoryUsage().arrayBuffers);
    await retainedBytes();
    const before = used();
    let [asked, most] = [0, before];
    const filter = () => (++asked % 40 === 0 && (most = Math.max(most, used())), true);
    reverseNearest(tree, vector(256), { k: 3, filter });
    return { asked, growth: most - before };
  },
};

const [job, ...args] = process.argv.slice(2);
console.log(JSON.stringify(await JOBS[job](...args)));
