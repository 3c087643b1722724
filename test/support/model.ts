/**
 * Runs random histories on a tree and on a Map, and demands after each step that the two agree.
 * Every step carries its own seed, so fast-check can shrink a history by leaving steps out.
 */
import { deepStrictEqual, throws } from 'node:assert';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { fromBytes, knnBounds, knnDistance, ranking, reverseCounts, reverseNearest } from 'hinterland';
import { fileStore, openIndex } from 'hinterland/node';
import { expect } from 'vitest';
import { assertHolds, assertQueries, assertReverse, drawK } from './compare.ts';
import { below, choose, pick, randomFor, runs, seedFor, times } from './random.ts';
import { Scan } from './scan.ts';
import { createTree, drawItems, filledTree, kindsFor, smallPage } from './spaces.ts';

function drawId(random) {
  const number = below(2000, random);
  if (random() < 0.6) return number;
  const odd = [-number - 1, Number.MAX_SAFE_INTEGER - number, 2 ** 32 + number, '', `\ud800${number}`];
  const long = `${'long '.repeat(pick([10, 300], random))}${number}`;
  return random() < 0.6 ? String(number) : pick([...odd, long], random);
}

function drawData(random) {
  if (random() < 0.5) return undefined;
  const large = 'p'.repeat(below(1500, random));
  return pick([null, 0, -0, 'text', { at: new Date(below(9, random)) }, [1n, new Set([2])], large], random);
}

function precomputeOf({ knn, kMax }) {
  if (knn !== undefined) return knnDistance({ k: knn });
  return kMax === undefined ? undefined : knnBounds({ kMax });
}

class History {
  items = new Map();
  committed = new Map();

  constructor(kind, space, settings) {
    this.space = space;
    this.settings = settings;
    this.folder = settings.onFile ? mkdtempSync(join(tmpdir(), 'hinterland-model-')) : undefined;
    this.path = this.folder && join(this.folder, 'index.hl');
    this.pageSize = smallPage(space) * settings.pageFactor;
    this.cacheBytes = settings.cachedPages && settings.cachedPages * this.pageSize;
    this.tree = createTree(kind, space, {
      pageSize: this.pageSize,
      cacheBytes: this.cacheBytes,
      pivots: settings.pivots,
      precompute: precomputeOf(settings),
      store: this.path && fileStore(this.path),
    });
  }

  end() {
    try {
      this.tree.close();
    } finally {
      if (this.folder) rmSync(this.folder, { recursive: true });
    }
  }

  /** Smaller with precomputation, where every change is a join of its own. */
  batchSize(sizes, random) {
    return Math.ceil(pick(sizes, random) / (precomputeOf(this.settings) ? 2 : 1));
  }

  someItems(count, random) {
    return choose([...this.items.values()], count, random);
  }

  /** Often a value that is there already. */
  drawValue(random) {
    return random() < 0.2 && this.items.size > 0
      ? this.someItems(1, random)[0].value
      : this.space.draw(random);
  }

  /** Notes the item in the model. */
  add(id, random) {
    const item = {
      id,
      value: this.drawValue(random),
      data: this.settings.plain ? undefined : drawData(random),
    };
    this.items.set(id, item);
    return item;
  }

  addNew(random) {
    let id;
    do id = this.settings.plain ? below(2000, random) : drawId(random);
    while (this.items.has(id));
    return this.add(id, random);
  }

  remove(id) {
    deepStrictEqual(this.tree.delete(id), this.items.delete(id));
    deepStrictEqual([this.tree.has(id), this.tree.get(id)], [false, undefined]);
  }

  verify(random) {
    const scan = new Scan(this.space.metric, this.items.values());
    assertHolds(this.tree, scan.items);
    for (const { id, value, data } of this.someItems(2, random)) {
      const stored = this.tree.get(id);
      deepStrictEqual([this.tree.has(id), stored.value, stored.data], [true, value, data]);
    }
    assertQueries(this.tree, scan, this.drawValue(random), random);
    const { knn, kMax } = this.settings;
    if (knn === undefined && kMax === undefined) return;
    for (const k of knn
      ? [knn, knn, 1 + below(knn + 1, random)]
      : [1, 1 + below(kMax, random), kMax, kMax + 1]) {
      assertReverse(this.tree, scan, this.drawValue(random), { k });
    }
  }
}

const STEPS = {
  load(history, random) {
    const batch = times(history.batchSize([0, 1, 3, 30, 60, 120], random), () => history.addNew(random));
    history.tree.load(random() < 0.5 ? batch : batch.values());
  },
  insert(history, random) {
    times(history.batchSize([1, 2, 15, 50], random), () => history.tree.insert(history.addNew(random)));
  },
  upsert(history, random) {
    for (const { id } of history.someItems(history.batchSize([1, 4, 24], random), random))
      history.tree.upsert(history.add(id, random));
    history.tree.upsert(history.addNew(random));
  },
  delete(history, random) {
    const { size } = history.items;
    const count = pick([1, 5, size >> 2, size >> 1, Math.max(0, size - 3), size], random);
    for (const { id } of history.someItems(count, random)) history.remove(id);
    history.remove(drawId(random));
  },
  /** Empties whole subtrees, which scattered deletes seldom do. */
  clearRegion(history, random) {
    const scan = new Scan(history.space.metric, history.items.values());
    for (const { id } of scan.nearest(history.drawValue(random), { k: 1 + below(40, random) }))
      history.remove(id);
  },
  refuse(history, random) {
    const [taken] = history.someItems(1, random);
    if (taken === undefined) return;
    const batch = [...times(20, (at) => ({ id: `refused ${at}`, value: history.drawValue(random) })), taken];
    throws(() => history.tree.load(batch), { code: 'DUPLICATE_ID' });
    throws(() => history.tree.insert(taken), { code: 'DUPLICATE_ID' });
  },
  commit(history) {
    history.tree.commit();
    history.committed = new Map(history.items);
  },
  rollback(history) {
    history.tree.rollback();
    history.items = new Map(history.committed);
  },
  compact(history) {
    history.tree.compact();
    history.committed = new Map(history.items);
  },
  reopen(history) {
    const { tree, path, space, cacheBytes } = history;
    const bytes = tree.toBytes();
    tree.close();
    const { metric } = space;
    history.tree = path ? openIndex(path, { metric, cacheBytes }) : fromBytes(bytes, { metric });
    history.committed = new Map(history.items);
  },
  /** A copy has the uncommitted changes, and taking it commits nothing. */
  copy(history) {
    const copy = fromBytes(history.tree.toBytes(), { metric: history.space.metric });
    assertHolds(copy, [...history.items.values()]);
  },
  /** Whatever changes no item must leave open iterators alone, though it may evict or rewrite their pages. */
  interleave(history, random) {
    const { tree, space, items } = history;
    const query = history.drawValue(random);
    const [ranked, listed] = [ranking(tree, query), tree[Symbol.iterator]()];
    const distractions = [
      () => STEPS.commit(history),
      () => tree.toBytes(),
      () => tree.check(),
      () => tree.delete('absent'),
      () => reverseNearest(tree, space.draw(random), { k: 2 }),
    ];
    const turns = times(items.size, () => {
      if (random() * items.size < 5) pick(distractions, random)();
      return [ranked.next().value, listed.next().value.id];
    });
    deepStrictEqual(
      turns.map(([neighbor]) => neighbor),
      new Scan(space.metric, items.values()).ranking(query),
    );
    deepStrictEqual(new Set(turns.map(([, id]) => id)), new Set(items.keys()));
  },
  compete(history, random) {
    const { space, tree } = history;
    const scan = new Scan(space.metric, history.items.values());
    for (const kind of kindsFor(space)) {
      const items = drawItems(space, pick([0, 1, 4, 30, 90], random), random);
      const rivals = {
        tree: filledTree(kind, space, items, { pageSize: smallPage(space) }),
        scan: new Scan(space.metric, items),
      };
      assertQueries(tree, scan, history.drawValue(random), random, rivals);
      const k = drawK(tree.size, random);
      assertReverse(rivals.tree, rivals.scan, history.drawValue(random), { k, rivals: { tree, scan } });
    }
  },
  countAll(history, random) {
    const k = drawK(history.items.size, random);
    const scan = new Scan(history.space.metric, history.items.values());
    deepStrictEqual(reverseCounts(history.tree, { k }), scan.reverseCounts({ k }));
  },
};

const seed = fc.noShrink(fc.noBias(fc.nat()));
const oneOf = (...choices) => fc.noBias(fc.constantFrom(...choices));
const steps = fc.array(fc.tuple(oneOf(...Object.keys(STEPS), 'insert', 'insert', 'load', 'upsert'), seed), {
  maxLength: 18,
  size: 'max',
});

/** `precompute` is an arbitrary of `{}`, `{ knn }` or `{ kMax }`. */
export function assertHistories(kind, space, usualRuns, precompute = fc.constant({})) {
  const settings = fc.record({
    pageFactor: oneOf(1, 1, 1, 2, 16),
    cachedPages: oneOf(undefined, 1, 6),
    pivots: oneOf(undefined, 0, 1, 3),
    onFile: oneOf(false, false, false, true),
    plain: oneOf(true, false),
  });
  const start = fc.tuple(oneOf('load', 'insert'), seed);
  const property = fc.property(
    settings,
    precompute,
    start,
    fc.noBias(steps),
    (chosen, plugIn, first, rest) => {
      const history = new History(kind, space, { ...chosen, ...plugIn });
      try {
        for (const [step, stepSeed] of [first, ...rest]) {
          const random = randomFor(stepSeed);
          STEPS[step](history, random);
          history.verify(random);
        }
      } finally {
        history.end();
      }
    },
  );
  fc.assert(property, { seed: seedFor(expect.getState().currentTestName), numRuns: runs(usualRuns) });
}
