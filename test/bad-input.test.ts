import {
  ARTree,
  countWithin,
  euclidean,
  hamming,
  haversine,
  knnBounds,
  knnDistance,
  levenshtein,
  manhattan,
  MTree,
  nearest,
  ranking,
  reverseCounts,
  reverseNearest,
  within,
} from 'hinterland';
import { describe, expect, test } from 'vitest';
import { assertHolds, assertQueries, failure } from './support/compare.ts';
import { randomFor, times } from './support/random.ts';
import { Scan } from './support/scan.ts';
import { createTree, drawItems, filledTree, KINDS, numbered, PLANE } from './support/spaces.ts';

const QUERIES = {
  nearest: (tree, query, options) => nearest(tree, query, { k: 1, ...options }),
  within: (tree, query, options) => within(tree, query, { radius: 1, ...options }),
  countWithin: (tree, query, options) => countWithin(tree, query, { radius: 1, ...options }),
  ranking: (tree, query, options) => [...ranking(tree, query, options)],
  reverseNearest: (tree, query, options) => reverseNearest(tree, query, { k: 1, ...options }),
  reverseCounts: (tree, _, options) => reverseCounts(tree, { k: 1, ...options }),
};
const BY_VALUE = Object.keys(QUERIES).slice(0, -1);

const BAD_POINTS = [
  [[NaN, 0], /finite number.*NaN/],
  [[0, -Infinity], /finite number.*Infinity/],
  [[1e200, 1e200], /1e150/],
  [{ x: 1, y: 2 }, /array of 2 numbers/],
  [[1], /expected 2 coordinates, got 1/],
  [[1, 2, 3], /expected 2 coordinates, got 3/],
  [['1', '2'], /number.*"1"/],
  [null, /null/],
  [undefined, /undefined|value/],
];

describe.each(KINDS)('an %s', (kind) => {
  const items = drawItems(PLANE, 40, randomFor('bad input'));
  const fresh = (options) => filledTree(kind, PLANE, items, { pageSize: 256, ...options });
  const others = times(30, (at) => ({ id: `other ${at}`, value: [at, at] }));

  function expectRefusal(item, error) {
    const tree = fresh();
    expect(() => tree.insert(item)).toThrow(error);
    expect(() => tree.upsert(item)).toThrow(error);
    expect(() => tree.load([...others, item])).toThrow(error);
    assertHolds(tree, items);
  }

  test.each(BAD_POINTS)('refuses the value %j, naming the item and the cause', (value, cause) => {
    expectRefusal({ id: 99, value }, failure('INVALID_ITEM', new RegExp(`item 99.*(${cause.source})`)));
    const tree = fresh();
    expect(() => tree.upsert({ id: 3, value })).toThrow(failure('INVALID_ITEM'));
    for (const name of BY_VALUE)
      expect(() => QUERIES[name](tree, value)).toThrow(failure('INVALID_QUERY', cause));
    assertHolds(tree, items);
  });

  test.each([1.5, NaN, 2 ** 53, null, undefined, 1n, {}])('refuses the id %s', (id) => {
    expectRefusal({ id, value: [0, 0] }, failure('INVALID_ITEM', /id/));
  });

  test.each([null, undefined, 5, 'item'])('refuses the item %s', (item) => {
    expectRefusal(item, failure('INVALID_ITEM'));
  });

  test('refuses a payload that would not come back, saying where the trouble is', () => {
    const item = { id: 99, value: [0, 0], data: { tags: [1, 2, () => 3] } };
    expectRefusal(item, failure('INVALID_ITEM', /item 99.*a function at \.tags\[2\]/));
  });

  test('refuses an id that is taken, in the tree or earlier in the same load', () => {
    const tree = fresh();
    expect(() => tree.insert({ id: 3, value: [0, 0] })).toThrow(failure('DUPLICATE_ID', /3/));
    expect(() => tree.insert({ id: -0, value: [0, 0] })).toThrow(failure('DUPLICATE_ID', /0/));
    expect(() => tree.load([...others, items[3]])).toThrow(failure('DUPLICATE_ID', /3/));
    expect(() => tree.load([...others, others[4]])).toThrow(failure('DUPLICATE_ID', /other 4/));
    assertHolds(tree, items);
    const empty = createTree(kind, PLANE);
    expect(() => empty.load([...others, others[4]])).toThrow(failure('DUPLICATE_ID', /other 4/));
    assertHolds(empty, []);
  });

  test('refuses a latitude of 91', () => {
    const tree = createTree(kind, { metric: haversine, dimensions: 2 });
    expect(() => tree.insert({ id: 1, value: [0, 91] })).toThrow(failure('INVALID_ITEM', /latitude/));
    expect(() => nearest(tree, [0, 91], { k: 1 })).toThrow(failure('INVALID_QUERY', /latitude/));
  });

  test.each([
    ...[0, -1, 1.5, NaN, '3', undefined].flatMap((k) =>
      ['nearest', 'reverseNearest', 'reverseCounts'].map((name) => [name, 'k', k]),
    ),
    ...[-1, NaN, '1', undefined].flatMap((radius) =>
      ['within', 'countWithin'].map((name) => [name, 'radius', radius]),
    ),
    ...[-1, NaN, '1'].flatMap((limit) => ['nearest', 'ranking'].map((name) => [name, 'maxDistance', limit])),
    ...['nearest', 'within', 'ranking', 'reverseNearest'].map((name) => [name, 'filter', 'odd']),
    ['reverseNearest', 'pruning', 'fast'],
    ['reverseNearest', 'onStep', 1],
    ['reverseNearest', 'competitors', [[0, 0]]],
    ['nearest', 'stats', true],
  ])('refuses %s with %s = %s', (name, option, value) => {
    const ask = () => QUERIES[name](createTree(kind, PLANE), [0, 0], { [option]: value });
    expect(ask).toThrow(failure('INVALID_OPTION', option));
  });

  test('refuses a query without options, and a load of what is not iterable', () => {
    for (const query of [nearest, within, countWithin, reverseNearest]) {
      expect(() => query(fresh(), [0, 0])).toThrow(failure('INVALID_OPTION'));
    }
    expect(() => fresh().load(items[0])).toThrow(failure('INVALID_OPTION'));
  });

  test('refuses competitors under another metric or of other dimensions', () => {
    for (const rivalKind of KINDS) {
      for (const [metric, value] of [
        [manhattan, [0, 0]],
        [euclidean, [0, 0, 0]],
      ]) {
        const competitors = filledTree(rivalKind, { metric, dimensions: value.length }, numbered([value]));
        expect(() => reverseNearest(fresh(), [0, 0], { k: 1, competitors })).toThrow(failure('MISMATCH'));
      }
    }
  });

  test.each([
    ['pageSize', 1000],
    ['pageSize', 128],
    ['pageSize', 2 ** 21],
    ['cacheBytes', -1],
    ['metric', 'euclidean'],
    ['store', 'index.hl'],
    ['precompute', { k: 3 }],
  ])('refuses to be made with %s = %j', (option, value) => {
    const make = () =>
      new (kind === 'artree' ? ARTree : MTree)({ dimensions: 2, metric: euclidean, [option]: value });
    expect(make).toThrow(failure('INVALID_OPTION', option));
  });

  test.each([
    ['without', undefined],
    ['with', knnBounds({ kMax: 3 })],
  ])(
    'undoes a load that its source, its progress report or its signal ends, %s precomputation',
    (_, precompute) => {
      const tree = fresh({ precompute });
      const stop = new Error('stop');
      function* failing() {
        yield* others;
        throw stop;
      }
      expect(() => tree.load(failing())).toThrow(stop);
      const reports = [];
      fresh({ precompute }).load(others, { onProgress: (progress) => reports.push(progress) });
      expect(reports.length).toBeGreaterThan(0);
      for (let last = 0; last < reports.length; last += 7) {
        const controller = new AbortController();
        let seen = 0;
        const onProgress = () => seen++ === last && controller.abort(stop);
        expect(() => tree.load(others, { onProgress, signal: controller.signal })).toThrow(stop);
        assertHolds(tree, items);
      }
    },
  );

  test('refuses a change from within a change', () => {
    const tree = fresh();
    function* meddling() {
      yield* others;
      tree.delete(0);
    }
    expect(() => tree.load(meddling())).toThrow(failure('CONCURRENT_CHANGE'));
    assertHolds(tree, items);
  });

  test('refuses all use once it is closed', () => {
    const tree = fresh();
    tree.close();
    for (const ask of Object.values(QUERIES)) expect(() => ask(tree, [0, 0])).toThrow(failure('CLOSED'));
    for (const use of [
      () => tree.insert(others[0]),
      () => tree.get(0),
      () => tree.delete(0),
      () => [...tree],
    ]) {
      expect(use).toThrow(failure('CLOSED'));
    }
  });
});

test.each([
  [() => new ARTree({ dimensions: 0 }), /dimensions/],
  [() => new ARTree({ dimensions: 257 }), /MTree/],
  [() => new ARTree({ dimensions: 2, metric: levenshtein }), /MTree/],
  [() => new ARTree({ dimensions: 2, metric: { ...euclidean } }), /MTree/],
  [() => new ARTree({ dimensions: 3, metric: haversine }), /2/],
  [() => new ARTree({ dimensions: 200, pageSize: 256 }), /pageSize/],
  [() => new ARTree(), /dimensions|options/],
  [() => new MTree({}), /metric/],
  [() => new MTree({ metric: euclidean, pivots: -1 }), /pivots/],
  [() => knnDistance({ k: 0 }), /k/],
  [() => knnBounds({ kMax: Infinity }), /kMax/],
])('settings that cannot work are refused (%#)', (make, cause) => {
  expect(make).toThrow(failure('INVALID_OPTION', cause));
});

test.each([
  [euclidean, [1, 2], [1, 2, 3]],
  [hamming, Uint8Array.of(1), Uint8Array.of(1, 2)],
])('an M-tree takes the length of its values from the first that it keeps (%#)', (metric, short, long) => {
  const tree = new MTree({ metric });
  expect(() => tree.load(numbered([short, long]))).toThrow(failure('INVALID_ITEM', /item 1/));
  tree.insert({ id: 0, value: long });
  expect(() => tree.insert({ id: 1, value: short })).toThrow(failure('INVALID_ITEM', /item 1/));
  tree.rollback();
  tree.insert({ id: 1, value: short });
  assertHolds(tree, [{ id: 1, value: short }]);
});

describe('a metric that fails', () => {
  const broken = new Error('broken metric');

  /** Euclidean, except for the one call that `fuse` counts down to. */
  const fused = (misbehave) => ({
    name: 'fused',
    fuse: Infinity,
    distance(a, b) {
      return this.fuse-- === 0 ? misbehave() : euclidean.distance(a, b);
    },
  });

  /** Tries `change` with the metric failing at its first call, then its second, until the change succeeds. */
  function failAtEveryCall(tree, metric, change) {
    const before = [...tree];
    for (let call = 0; ; call++) {
      metric.fuse = call;
      try {
        change();
        expect(metric.fuse, 'the error was swallowed').toBeGreaterThanOrEqual(0);
        return call;
      } catch (error) {
        if (error !== broken) throw error;
        metric.fuse = Infinity;
        assertHolds(tree, before);
      } finally {
        metric.fuse = Infinity;
      }
    }
  }

  test.each([
    ['plain', 36, {}],
    ['on a one-page cache', 20, { cacheBytes: 256 }],
    ['with kNN distances', 14, { precompute: knnDistance({ k: 2 }) }],
    ['with kNN bounds', 14, { precompute: knnBounds({ kMax: 2 }) }],
  ])('at any call of any change leaves the tree as it was: %s', (name, size, options) => {
    const random = randomFor(name);
    const metric = fused(() => {
      throw broken;
    });
    const tree = new MTree({ metric, pageSize: 256, pivots: 1, ...options });
    const items = drawItems(PLANE, size + 12, random);
    const failures = (change) => failAtEveryCall(tree, metric, change);

    expect(failures(() => tree.load(items.slice(0, 8)))).toBeGreaterThan(0);
    tree.commit();
    const { nodes } = tree.describe();
    for (const item of items.slice(8, -4)) failures(() => tree.insert(item));
    expect(tree.describe().nodes).toBeGreaterThan(nodes + 1);
    expect(failures(() => tree.load(items.slice(-4)))).toBeGreaterThan(0);
    for (const item of items.slice(0, 4)) {
      item.value = PLANE.draw(random);
      expect(failures(() => tree.upsert(item))).toBeGreaterThan(0);
    }
    assertHolds(tree, items);
    assertQueries(tree, new Scan(euclidean, items), [0, 0], random);
    for (const { id } of items.slice(10)) failures(() => tree.delete(id));
    failures(() => tree.compact());
    for (const { id } of items.slice(0, 10)) failures(() => tree.delete(id));
    assertHolds(tree, []);
  });

  test.each([NaN, -1, Infinity, '1', undefined])(
    'by returning %s is named, and changes nothing',
    (result) => {
      const metric = fused(() => result);
      const items = drawItems(PLANE, 40, randomFor('returns'));
      const tree = filledTree('mtree', { metric }, items, { pageSize: 256 });
      const uses = [
        () => tree.insert({ id: 'new', value: [0, 0] }),
        () => tree.upsert({ id: 1, value: [0, 0] }),
        () => tree.load([{ id: 'new', value: [0, 0] }]),
        ...Object.values(QUERIES).map((ask) => () => ask(tree, [0, 0])),
      ];
      for (const use of uses) {
        metric.fuse = 1;
        expect(use).toThrow(failure('INVALID_DISTANCE', /fused/));
      }
      assertHolds(tree, items);
    },
  );

  test('at any call of a query leaves the next query right', () => {
    const metric = fused(() => {
      throw broken;
    });
    const random = randomFor('queries');
    const items = drawItems(PLANE, 25, random);
    const tree = filledTree('mtree', { metric }, items, { pageSize: 256 });
    for (const ask of Object.values(QUERIES)) {
      const expected = ask(tree, [1, 1]);
      failAtEveryCall(tree, metric, () => expect(ask(tree, [1, 1])).toEqual(expected));
    }
  });
});
