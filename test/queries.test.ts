/** What the queries promise beyond their answers: order, laziness, callbacks and the work that they avoid. */
import {
  countWithin,
  euclidean,
  fromBytes,
  knnBounds,
  knnDistance,
  nearest,
  QueryStats,
  ranking,
  reverseCounts,
  reverseNearest,
  within,
} from 'hinterland';
import { describe, expect, test } from 'vitest';
import { costOf, failure, idsOf } from './support/compare.ts';
import { randomFor, times } from './support/random.ts';
import { Scan } from './support/scan.ts';
import { createTree, drawItems, filledTree, KINDS, numbered, PLANE, WORDS } from './support/spaces.ts';

const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);

describe.each(KINDS)('on an %s', (kind) => {
  const items = drawItems(PLANE, 3000, randomFor('queries'));
  const scan = new Scan(euclidean, items);
  // With few pivots every value fits its node, so that pages and nodes are the same thing.
  const tree = filledTree(kind, PLANE, items, { pageSize: 512, pivots: 2 });
  const small = (options) => filledTree(kind, PLANE, items.slice(0, 100), { pageSize: 256, ...options });
  const { nodes } = tree.describe();

  test('an empty tree answers with nothing', () => {
    const empty = createTree(kind, PLANE);
    const options = { k: 3, radius: Infinity };
    for (const query of [nearest, within, reverseNearest]) expect(query(empty, [0, 0], options)).toEqual([]);
    expect([...ranking(empty, [0, 0])]).toEqual([]);
    expect(countWithin(empty, [0, 0], options)).toBe(0);
    expect(reverseCounts(empty, options)).toEqual(new Map());
  });

  test('equal distances are ordered by numbers ascending, then strings by code unit', () => {
    const ids = [-5, 2, 10, 2 ** 53 - 1, '', '10', '2', 'Z', 'a', '😀', '\uffff'];
    const tied = filledTree(
      kind,
      PLANE,
      ids.toReversed().map((id) => ({ id, value: [1, 1] })),
    );
    for (const query of [nearest, within, reverseNearest, ranking]) {
      expect(idsOf([...query(tied, [0, 0], { k: 99, radius: 9 })])).toEqual(ids);
    }
  });

  test('a query may be a typed array, and may be reused while its ranking is open', () => {
    const query = Float32Array.of(0.1, 0.2);
    const expected = scan.ranking(query).slice(0, 200);
    const open = ranking(tree, query);
    query.fill(50);
    expect(times(200, () => open.next().value)).toEqual(expected);
  });

  test('a stored item at the query is a reverse neighbour, and still counts when filtered out', () => {
    const line = filledTree(
      kind,
      PLANE,
      numbered([
        [0, 0],
        [1, 0],
        [3, 0],
      ]),
    );
    expect(idsOf(reverseNearest(line, [0, 0], { k: 1 }))).toEqual([0, 1]);
    expect(idsOf(reverseNearest(line, [0, 0], { k: 1, filter: (id) => id !== 0 }))).toEqual([1]);
    expect(idsOf(reverseNearest(line, [0, 0], { k: 1, filter: (id) => id === 2 }))).toEqual([]);
  });

  test('selective queries read few pages, and a ranking only those that it has come to', () => {
    for (const ask of [
      (stats) => nearest(tree, [3, 4], { k: 5, stats }),
      (stats) => within(tree, [3, 4], { radius: 2, stats }),
      (stats) => ranking(tree, [3, 4], { stats }).next(),
      (stats) => nearest(tree, [3, 4], { k: 5, maxDistance: 2, filter: () => false, stats }),
    ]) {
      expect(costOf(ask).pageReads).toBeLessThan(nodes / 8);
    }
  });

  test('countWithin takes whole subtrees by their counts', () => {
    const count = (radius) => costOf((stats) => countWithin(tree, [0, 0], { radius, stats })).pageReads;
    expect(count(1000)).toBeLessThanOrEqual(2);
    expect(count(45)).toBeLessThan(
      0.7 * costOf((stats) => within(tree, [0, 0], { radius: 45, stats })).pageReads,
    );
  });

  test('stats add up, count a page once a query, and tell reads from misses', () => {
    const cold = fromBytes(tree.toBytes());
    const stats = new QueryStats();
    reverseNearest(cold, [3, 4], { k: 5, stats });
    const first = { ...stats };
    reverseNearest(cold, [3, 4], { k: 5, stats });
    expect(first.storeReads).toBeGreaterThan(0);
    expect(stats).toMatchObject({ pageReads: 2 * first.pageReads, storeReads: first.storeReads });
    expect(costOf((all) => [...ranking(tree, [0, 0], { stats: all })]).pageReads).toBe(nodes);
  });

  test.each(['best', 'paper'])('onStep and stats account for every item, with pruning %s', (pruning) => {
    const steps = [];
    const stats = new QueryStats();
    const answer = reverseNearest(tree, [3, 4], {
      k: 8,
      pruning,
      stats,
      onStep: (step) => steps.push({ ...step }),
    });
    const of = (decision) => steps.filter((step) => step.kind === decision);
    const itemsOf = (decision) => sum(of(decision).map(({ count }) => count));
    expect(itemsOf('hit')).toBe(answer.length);
    expect(itemsOf('self') + itemsOf('mutual')).toBe(tree.size - answer.length);
    expect([stats.selfPruned, stats.mutuallyPruned, stats.trueHits].map(sum)).toEqual(
      ['self', 'mutual', 'hit'].map((decision) => of(decision).length),
    );
    expect(of('open')).toHaveLength(stats.pageReads - 1);
    expect(stats.pageReads).toBeLessThan(nodes / 2);
  });

  test.each(KINDS)('competitors in an %s rule out and report whole subtrees', (rivalKind) => {
    const shops = drawItems(PLANE, 100, randomFor('shops'));
    const competitors = filledTree(rivalKind, PLANE, shops, { pageSize: 512 });
    for (const [k, decisions] of [
      [1, 'mutuallyPruned'],
      [60, 'trueHits'],
    ]) {
      const stats = new QueryStats();
      expect(reverseNearest(tree, [3, 4], { k, competitors, stats })).toEqual(
        scan.reverseNearest([3, 4], { k, competitors: new Scan(euclidean, shops) }),
      );
      expect(sum(stats[decisions].slice(1))).toBeGreaterThan(0);
      if (k === 1) expect(stats.pageReads).toBeLessThan(nodes / 2);
    }
  });

  test('a tree may be its own competitors, and each item then counts against the query', () => {
    const own = small();
    const ownScan = new Scan(euclidean, own);
    expect(reverseNearest(own, [3, 4], { k: 4, competitors: own })).toEqual(
      ownScan.reverseNearest([3, 4], { k: 3 }),
    );
  });

  test.each([
    ['plain', undefined],
    ['knnDistance', knnDistance({ k: 6 })],
    ['knnBounds', knnBounds({ kMax: 6 })],
  ])('callbacks may run queries of their own, or throw: %s', (_, precompute) => {
    const subject = small({ precompute, cacheBytes: 512 });
    const meddle = () => {
      nearest(subject, [-40, 9], { k: 9 });
      countWithin(subject, [9, 9], { radius: 20 });
      return reverseNearest(subject, [30, -30], { k: 6 }).length >= 0;
    };
    const options = { k: 6, radius: 20, maxDistance: 20 };
    for (const query of [nearest, within, ranking, reverseNearest]) {
      const expected = [...query(subject, [3, 4], options)];
      expect(() => [...query(subject, [3, 4], { ...options, filter: () => JSON.parse('{') })]).toThrow(
        SyntaxError,
      );
      expect([...query(subject, [3, 4], { ...options, filter: meddle, onStep: meddle })]).toEqual(expected);
    }
    expect(reverseCounts(subject, { k: 2, onProgress: meddle })).toEqual(reverseCounts(subject, { k: 2 }));
  });

  test.each([
    ['insert', (subject) => subject.insert({ id: 'new', value: [0, 0] })],
    ['upsert', (subject) => subject.upsert({ id: 1, value: [0, 0] })],
    ['delete', (subject) => subject.delete(1)],
    ['load', (subject) => subject.load([{ id: 'new', value: [0, 0] }])],
    ['rollback', (subject) => subject.rollback()],
    ['compact', (subject) => subject.compact()],
  ])('%s ends open iterators', (_, change) => {
    const subject = small();
    const iterators = [ranking(subject, [0, 0]), subject[Symbol.iterator]()];
    for (const iterator of iterators) iterator.next();
    change(subject);
    for (const iterator of iterators) expect(() => iterator.next()).toThrow(failure('CONCURRENT_CHANGE'));
  });

  test.each([
    ['plain', undefined],
    ['knnBounds', knnBounds({ kMax: 3 })],
  ])('a progress report may query the tree that is being changed: %s', (_, precompute) => {
    for (const change of [
      (subject, onProgress) => subject.load(items.slice(100, 105), { onProgress }),
      (subject, onProgress) => subject.load(items.slice(100, 160), { onProgress }),
      (subject, onProgress) => subject.compact({ onProgress }),
    ]) {
      const subject = small({ precompute });
      change(subject, () => {
        const seen = new Scan(euclidean, subject);
        expect(seen.items.length).toBe(subject.size);
        expect(subject.get(7)).toEqual(items[7]);
        expect(nearest(subject, [3, 4], { k: 3 })).toEqual(seen.nearest([3, 4], { k: 3 }));
        expect(reverseNearest(subject, [3, 4], { k: 3 })).toEqual(seen.reverseNearest([3, 4], { k: 3 }));
      });
      expect(subject.check()).toEqual([]);
    }
  });

  test('a load may draw its items from the tree itself', () => {
    const subject = small({ cacheBytes: 512 });
    function* mirrored() {
      for (const { id, value } of subject) yield { id: String(id), value: value.toReversed(), data: id };
    }
    subject.load(mirrored());
    expect([subject.size, subject.get('7').data, subject.check()]).toEqual([200, 7, []]);
  });

  test('a callback that changes the tree ends its query', () => {
    for (const query of [nearest, within, ranking, reverseNearest]) {
      const subject = small();
      const ask = () => [
        ...query(subject, [3, 4], { k: 30, radius: 40, filter: (id) => subject.delete(id) }),
      ];
      expect(ask).toThrow(failure('CONCURRENT_CHANGE'));
      expect(subject.check()).toEqual([]);
    }
  });

  test('reverseCounts reports progress, can be aborted, and is far from quadratic', () => {
    const reports = [];
    const { reads } = tree.io;
    const counts = reverseCounts(tree, { k: 3, onProgress: (progress) => reports.push(progress) });
    expect(sum([...counts.values()])).toBe(3 * tree.size);
    expect(tree.io.reads - reads).toBeLessThan(10 * tree.size);
    expect(reports.at(-1)).toEqual({ phase: 'join', done: tree.size, total: tree.size });
    const controller = new AbortController();
    const options = {
      k: 3,
      signal: controller.signal,
      onProgress: () => controller.abort(new Error('enough')),
    };
    expect(() => reverseCounts(tree, options)).toThrow('enough');
  });
});

test.each([
  ['plain', undefined],
  ['knnBounds', knnBounds({ kMax: 4 })],
])('distanceCalls is the number of calls that the metric really got: %s', (_, precompute) => {
  let calls = 0;
  const metric = (a, b) => (calls++, WORDS.metric.distance(a, b));
  const tree = filledTree('mtree', { metric }, drawItems(WORDS, 300, randomFor('calls')), {
    pageSize: 512,
    precompute,
  });
  for (const query of [nearest, within, countWithin, reverseNearest]) {
    calls = 0;
    expect(costOf((stats) => query(tree, 'abca', { k: 3, radius: 2, stats })).distanceCalls).toBe(calls);
  }
});
