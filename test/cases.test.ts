/** Inputs of the kinds that have broken other indexes. */
import { chmodSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  ARTree,
  countWithin,
  euclidean,
  haversine,
  manhattan,
  MTree,
  nearest,
  ranking,
  reverseNearest,
  within,
} from 'hinterland';
import { fileStore, openIndex } from 'hinterland/node';
import { afterAll, describe, expect, test } from 'vitest';
import { assertHolds, assertQueries, assertReverse, costOf, failure, idsOf } from './support/compare.ts';
import { choose, randomFor, times } from './support/random.ts';
import { Scan } from './support/scan.ts';
import { createTree, drawItems, filledTree, FILLS, KINDS, numbered, PLANE } from './support/spaces.ts';

const folder = mkdtempSync(join(tmpdir(), 'hinterland-cases-'));
afterAll(() => rmSync(folder, { recursive: true }));

const orders = (list) =>
  list.length === 0
    ? [[]]
    : list.flatMap((first, at) => orders(list.toSpliced(at, 1)).map((rest) => [first, ...rest]));

describe.each(KINDS.flatMap((kind) => FILLS.map((fill) => [kind, fill])))('an %s, %s,', (kind, fill) => {
  /** The items amid enough distant others to force splits. */
  function amidFiller(items, space = PLANE) {
    const filler = times(60, (at) => ({
      id: `filler ${at}`,
      value: times(space.dimensions, (axis) => -40 - ((at * (axis + 3)) % 31)),
    }));
    const all = [...filler.slice(0, 30), ...items, ...filler.slice(30)];
    const tree = filledTree(kind, space, all, { fill, pageSize: 256 });
    expect(tree.describe().height).toBeGreaterThan(1);
    return tree;
  }

  test('takes 100,000 equal points, and answers without comparing them all with each other', () => {
    const size = 100_000;
    const tree = filledTree(kind, PLANE, numbered(times(size, () => [1, 1])), { fill });
    expect(tree.io.reads).toBeLessThan(size * Math.log2(size));
    expect(tree.describe().height).toBeLessThan(6);
    expect(within(tree, [1, 1], { radius: 0 }).length).toBe(size);
    for (const [query, answers] of [
      [[1, 1], size],
      [[2, 2], 0],
    ]) {
      const { reads } = tree.io;
      const cost = costOf((stats) =>
        expect(reverseNearest(tree, query, { k: 1, stats }).length).toBe(answers),
      );
      expect(cost.distanceCalls).toBeLessThan(3 * size);
      expect(tree.io.reads - reads).toBeLessThan(size);
    }
  });

  test('finds both copies of a point in two sorted runs, from a few pages', () => {
    const tree = filledTree(kind, PLANE, numbered(times(30_000, (at) => [at % 15_000, 0])), { fill });
    const cost = costOf((stats) =>
      expect(idsOf(nearest(tree, [7, 0], { k: 2, stats }))).toEqual([7, 15_007]),
    );
    expect(cost.pageReads).toBeLessThanOrEqual(8);
  });

  test('tells an item from its duplicate', () => {
    const tree = amidFiller([
      { id: 'a', value: [0, 0] },
      { id: 'b', value: [0, 0] },
      { id: 'c', value: [5, 0] },
    ]);
    expect(nearest(tree, [0, 0], { k: 1, filter: (id) => id !== 'b' })).toEqual([{ id: 'a', distance: 0 }]);
  });

  test('settles ties by id, whatever the order of arrival', () => {
    for (const items of orders(
      numbered([
        [1, 0],
        [-1, 0],
        [0, 1],
        [0, -1],
      ]),
    )) {
      const tree = amidFiller(items);
      expect(idsOf(nearest(tree, [0, 0], { k: 1 }))).toEqual([0]);
      expect(idsOf(nearest(tree, [0, 0], { k: 1, ties: true }))).toEqual([0, 1, 2, 3]);
      expect(idsOf(reverseNearest(tree, [0, 0], { k: 1 }))).toEqual([0, 1, 2, 3]);
    }
  });

  test('finds a point again at the distance that it reported', () => {
    const tree = amidFiller(numbered([[1, 1, 1]]), { metric: euclidean, dimensions: 3 });
    const [{ distance }] = nearest(tree, [0, 0, 0], { k: 1 });
    expect(distance * distance).toBeLessThan(3);
    expect(idsOf(within(tree, [0, 0, 0], { radius: distance }))).toEqual([0]);
    expect(countWithin(tree, [0, 0, 0], { radius: distance })).toBe(1);
    expect(idsOf(nearest(tree, [0, 0, 0], { k: 1, maxDistance: distance }))).toEqual([0]);
  });

  test('takes a radius as a distance, inclusive, where 0 means 0', () => {
    const tree = amidFiller(
      numbered([
        [0, 0],
        [3, 4],
        [9, 9],
      ]),
    );
    expect([5, 4.99, 0].map((radius) => within(tree, [0, 0], { radius }).length)).toEqual([2, 1, 1]);
    expect([5, 4.99, 0].map((radius) => countWithin(tree, [0, 0], { radius }))).toEqual([2, 1, 1]);
  });

  test.each([1e6, 1e-6])('stays sound where volumes overflow or vanish: 64 extents of %d', (extent) => {
    const space = { metric: euclidean, dimensions: 64, draw: (random) => times(64, () => random() * extent) };
    const random = randomFor(extent);
    const items = drawItems(space, 150, random);
    const tree = filledTree(kind, space, items, { fill });
    assertHolds(tree, items);
    assertQueries(tree, new Scan(euclidean, items), space.draw(random), random);
  });

  test('takes coordinates up to 1e150 and no further', () => {
    const tree = amidFiller(
      numbered([
        [1e150, 1e150],
        [-1e150, -1e150],
      ]),
    );
    expect(() => tree.insert({ id: 2, value: [1e200, 1e200] })).toThrow(failure('INVALID_ITEM', /1e150/));
    expect(nearest(tree, [1e150, 1e150], { k: Infinity }).at(-1).id).toBe(1);
    expect(tree.check()).toEqual([]);
  });

  test('keeps its own copy of an array that the caller reuses', () => {
    const value = [3, 3];
    const tree = amidFiller([{ id: 7, value }]);
    value.fill(-50);
    tree.get(7).value.fill(9);
    expect(nearest(tree, [3, 3], { k: 1 })).toEqual([{ id: 7, distance: 0 }]);
    expect([tree.delete(7), tree.delete(7)]).toEqual([true, false]);
    expect(tree.check()).toEqual([]);
  });

  test('stays small and right while half of its items come and go 1,000 times', () => {
    const random = randomFor('churn');
    const items = drawItems(PLANE, 20, random);
    const tree = filledTree(kind, PLANE, items, { fill, pageSize: 256 });
    const firstSize = tree.toBytes().length;
    for (let round = 0; round < 1000; round++) {
      const leaving = choose(items, 10, random);
      for (const { id } of leaving) tree.delete(id);
      for (const item of leaving) tree.insert(item);
      if (round % 100 === 0) tree.commit();
    }
    assertHolds(tree, items);
    expect(nearest(tree, [0, 0], { k: 50 })).toHaveLength(20);
    expect(tree.toBytes().length).toBeLessThan(3 * firstSize);
    for (const k of [1, 3, 19]) assertReverse(tree, new Scan(euclidean, items), PLANE.draw(random), { k });
  });

  test('keeps interleaved rankings apart', () => {
    const tree = amidFiller([]);
    const queries = [
      [0, 0],
      [-99, -99],
    ];
    const rankings = queries.map((query) => ranking(tree, query));
    const turns = times(tree.size, () => rankings.map((each) => each.next().value));
    queries.forEach((query, at) => {
      expect(turns.map((turn) => turn[at])).toEqual(new Scan(euclidean, tree).ranking(query));
    });
  });

  test('measures across the date line and over the pole', () => {
    const places = numbered([
      [179.9, 0],
      [-179.9, 0],
      [170, 0],
      [0, 89.9],
    ]);
    const tree = amidFiller(places, { metric: haversine, dimensions: 2 });
    const rounded = (query, k) =>
      nearest(tree, query, { k }).map(({ id, distance }) => [id, distance.toFixed(2)]);
    expect(rounded([179.95, 0], 2)).toEqual([
      [0, '5.56'],
      [1, '16.68'],
    ]);
    expect(rounded([180, 89.9], 1)).toEqual([[3, '22.24']]);
    expect(idsOf(reverseNearest(tree, [179.95, 0], { k: 1 }))).toEqual([0, 1]);
  });
});

test.each(FILLS)('an M-tree of equal values is %s in n log n distance calls', (fill) => {
  const size = 20_000;
  let calls = 0;
  const metric = (a, b) => (calls++, Math.abs(a - b));
  filledTree('mtree', { metric }, numbered(times(size, () => 1)), { fill });
  expect(calls).toBeLessThan(10 * size * Math.log2(size));
});

describe.each(KINDS)('the file of an %s', (kind) => {
  const space = { metric: manhattan, dimensions: 5, draw: (random) => times(5, random) };
  const items = drawItems(space, 200, randomFor('file'));

  function saved(name) {
    const path = join(folder, `${kind}-${name}.hl`);
    filledTree(kind, space, items, { store: fileStore(path) }).close();
    return path;
  }

  test('remembers its settings, and names those that contradict them', () => {
    const path = saved('settings');
    const withStore = (Tree, options) => () => new Tree({ ...options, store: fileStore(path) });
    const [Same, Other] = kind === 'artree' ? [ARTree, MTree] : [MTree, ARTree];
    expect(withStore(Same, { dimensions: 5, metric: euclidean })).toThrow(failure('MISMATCH', /manhattan/));
    expect(withStore(Other, { dimensions: 5, metric: manhattan })).toThrow(failure('MISMATCH', /tree/i));
    expect(() => openIndex(path, { metric: euclidean })).toThrow(failure('MISMATCH', /manhattan/));
    if (kind === 'artree') {
      expect(withStore(Same, { dimensions: 2, metric: manhattan })).toThrow(failure('MISMATCH', /5/));
    }

    const tree = openIndex(path);
    expect(tree.describe()).toMatchObject({ kind, metric: 'manhattan', dimensions: 5, size: 200 });
    expect(() => tree.insert({ id: 'flat', value: [1, 2] })).toThrow(
      failure('INVALID_ITEM', /5 coordinates/),
    );
    tree.close();
  });

  test('has one writer at a time', () => {
    const path = saved('writers');
    const first = openIndex(path);
    expect(() => createTree(kind, space, { store: fileStore(path) })).toThrow(failure('LOCKED'));
    first.close();
    openIndex(path).close();
  });

  test('can be read without changing a byte', () => {
    const path = saved('read-only');
    chmodSync(path, 0o444);
    const before = readFileSync(path);
    const tree = openIndex(path, { readOnly: true, cacheBytes: 4096 });
    assertQueries(tree, new Scan(manhattan, items), items[0].value, randomFor('read-only'));
    expect(() => tree.delete(0)).toThrow(failure('READ_ONLY'));
    tree.close();
    expect(readFileSync(path).equals(before)).toBe(true);
  });
});
