/** The places where the published algorithms are wrong or silent, each with an input that shows it. */
import { UNMETERED } from '@hinterland/core/internal';
import fc from 'fast-check';
import {
  chebyshev,
  countWithin,
  euclidean,
  knnBounds,
  knnDistance,
  manhattan,
  minkowski,
  reverseNearest,
  within,
} from 'hinterland';
import { checkConformance } from 'hinterland/testing';
import { describe, expect, test } from 'vitest';
import { assertReverse, costOf, idsOf } from './support/compare.ts';
import { lineTree } from './support/line-tree.ts';
import { below, randomFor, runs, seedFor, times } from './support/random.ts';
import { Scan } from './support/scan.ts';
import { drawItems, filledTree, FILLS, GRID, KINDS, numbered, PLANE } from './support/spaces.ts';

const LINE = { metric: euclidean, dimensions: 1 };
const onLine = (numbers) => numbered(numbers.map((x) => [x]));

function innerNodes(node) {
  return node.isLeaf
    ? []
    : [node, ...times(node.length, (entry) => innerNodes(node.child(entry, UNMETERED))).flat()];
}

function itemsBelow(node, entry) {
  if (node.isLeaf) return [{ id: node.id(entry), value: Array.from(node.value(entry, UNMETERED)) }];
  const child = node.child(entry, UNMETERED);
  return times(child.length, (at) => itemsBelow(child, at)).flat();
}

describe.each(['paper', 'best'])('the traversal with pruning %s', (pruning) => {
  const answer = (shape, k) => idsOf(reverseNearest(lineTree(shape), 0, { k, pruning }));

  test('reports a whole entry only by its MaxDist to the query', () => {
    expect(
      answer(
        [
          [1, 10],
          [12, 13],
        ],
        2,
      ),
    ).toEqual([1]);
  });

  test('proves a hit by how near its rivals can be, not by how far', () => {
    // MinMaxDist and MaxDist would put the second rival of 10 at 20.
    expect(answer([[10], [11, 12, 30]], 2)).toEqual([]);
    expect(answer([[10], [11, 29, 30]], 2)).toEqual([10, 11]);
  });

  test('counts entries that it has already reported', () => {
    expect(answer([[1, 2], [10]], 2)).toEqual([1, 2]);
  });

  test('opens a pruned entry when a candidate depends on it', () => {
    expect(answer([[10], [17, 18, 21, 22, 23]], 3)).toEqual([10]);
    expect(answer([[10], [17, 18, 19, 22, 23]], 3)).toEqual([]);
  });

  test('never counts an entry together with its ancestor', () => {
    expect(
      answer(
        [
          [[10]],
          [
            [17, 18],
            [19, 21],
            [22, 23],
          ],
        ],
        4,
      ),
    ).toEqual([10]);
    expect(answer([[[[10, 11]]]], 2)).toEqual([10, 11]);
  });

  test('does not take an item for its own neighbour', () => {
    expect(answer([[5]], 1)).toEqual([5]);
    expect(answer([[5], [-20], [30]], 1)).toEqual([5, -20]);
  });
});

test('the traversal is right on any shape of tree, however its entries overlap', () => {
  function shapeOf(numbers, random) {
    if (numbers.length <= below(4, random) || random() < 0.15) return numbers;
    const groups = times(1 + below(3, random), () => []);
    const isOrdered = random() < 0.7;
    numbers.forEach((x, at) =>
      groups[Math.floor((isOrdered ? at / numbers.length : random()) * groups.length)].push(x),
    );
    return groups.filter((group) => group.length > 0).map((group) => shapeOf(group, random));
  }
  const numbers = fc.uniqueArray(fc.integer({ min: -30, max: 30 }), { maxLength: 20, size: 'max' });
  const property = fc.property(
    numbers,
    numbers,
    fc.nat(),
    fc.integer({ min: 1, max: 9 }),
    (own, others, seed, k) => {
      const random = randomFor(seed);
      const [subject, rivals] = [own, others].map((list) => {
        const tree = lineTree(
          shapeOf(
            list.toSorted((a, b) => a - b),
            random,
          ),
        );
        return { tree, scan: new Scan(tree.metric, tree.items) };
      });
      assertReverse(subject.tree, subject.scan, 0, { k });
      assertReverse(subject.tree, subject.scan, 0, { k, rivals });
    },
  );
  fc.assert(property, { seed: seedFor('shapes'), numRuns: runs(600) });
});

test.each([manhattan, euclidean, minkowski(3), chebyshev])(
  'MaxMinDist to a box is the largest $name distance to a face, with no gap where intervals overlap',
  (metric) => {
    const items = drawItems(GRID, 200, randomFor('faces'));
    const tree = filledTree('artree', { metric, dimensions: 2 }, items, { pageSize: 256 });
    for (const { value: query } of items.slice(0, 5)) {
      for (const node of innerNodes(tree.root(UNMETERED))) {
        const bounds = new Float64Array(node.length);
        tree.probe(query, UNMETERED).maxMinDist(node, bounds);
        bounds.forEach((bound, entry) => {
          const inside = itemsBelow(node, entry);
          const box = times(2, (axis) =>
            [Math.min, Math.max].map((end) => end(...inside.map(({ value }) => value[axis]))),
          );
          const closest = box.map(([low, high], axis) => Math.min(Math.max(query[axis], low), high));
          const toFaces = box.flatMap((ends, axis) =>
            ends.map((end) => metric.distance(query, closest.with(axis, end))),
          );
          expect(bound).toBeCloseTo(Math.max(...toFaces), 4);
        });
      }
    }
  },
);

describe.each(KINDS)('an %s', (kind) => {
  /** The items on which an entry's MinMaxDist and MaxMinDist rest: on a box's faces, or at a ball's centre. */
  function witnessesOf(tree, node, entry) {
    const inside = itemsBelow(node, entry);
    if (kind === 'artree')
      return times(2, (axis) => inside.toSorted((a, b) => a.value[axis] - b.value[axis])[0]);
    const { center } = tree.ball(node, entry, UNMETERED);
    return inside.filter(({ value }) => euclidean.distance(center, value) === 0);
  }

  test.each(['deleted', 'moved'])(
    'keeps MinMaxDist and MaxMinDist true when their witnesses are %s',
    (fate) => {
      let lost = 0;
      function build(items) {
        // The witnesses start out as decoys, so that the tree ends with just the items that it was given.
        const decoys = items.map(({ value }, at) => ({ id: `decoy ${at}`, value: value.map((x) => -x) }));
        const tree = filledTree(kind, PLANE, [...items, ...decoys], { pageSize: 256, pivots: 0 });
        const witnesses = innerNodes(tree.root(UNMETERED)).flatMap((node) =>
          times(node.length, (entry) => witnessesOf(tree, node, entry)).flat(),
        );
        lost += witnesses.length;
        for (const { id, value } of witnesses) {
          if (fate === 'deleted') tree.delete(id);
          else tree.upsert({ id, value: [value[1], value[0]] });
        }
        for (const { id } of decoys) tree.delete(id);
        for (const item of items) if (witnesses.some(({ id }) => id === item.id)) tree.upsert(item);
        return tree;
      }
      expect(checkConformance({ build, randomValue: PLANE.draw, sizes: [120] })).toEqual([]);
      expect(lost).toBeGreaterThan(20);
    },
  );

  test.each(FILLS)('loses nothing where the triangle inequality fails by a bit, when %s', (fill) => {
    const items = numbered(times(90, (at) => [at * 0.1, at * 0.3]));
    const gap = (a, b) => euclidean.distance(a.value, b.value);
    expect(items.some((a) => items.some((b) => gap(items[0], b) > gap(items[0], a) + gap(a, b)))).toBe(true);
    const tree = filledTree(kind, PLANE, items, { fill, pageSize: 256 });
    const scan = new Scan(euclidean, items);
    for (const { value } of items.filter(({ id }) => id % 9 === 0)) {
      for (const { distance } of scan.ranking(value)) {
        for (const radius of [distance, distance * (1 - Number.EPSILON)]) {
          const { length } = scan.within(value, { radius });
          expect([within(tree, value, { radius }).length, countWithin(tree, value, { radius })]).toEqual([
            length,
            length,
          ]);
        }
      }
      for (const k of [1, 2, 3, 4]) assertReverse(tree, scan, value, { k });
    }
  });

  describe.each([
    ['knnDistance', (k) => knnDistance({ k })],
    ['knnBounds', (k) => knnBounds({ kMax: k })],
  ])('with %s', (_, upTo) => {
    const build = (items, k, fill) =>
      filledTree(kind, LINE, items, { fill, pageSize: 256, precompute: upTo(k) });
    const answer = (tree, x, k) => idsOf(reverseNearest(tree, [x], { k }));
    const row = times(100, (at) => at);

    test.each(FILLS)('prunes a subtree by its largest kNN distance, not its smallest, when %s', (fill) => {
      const tree = build(onLine([...row, 1000]), 1, fill);
      expect(answer(tree, 1900, 1)).toEqual([100]);
      expect(costOf((stats) => reverseNearest(tree, [1900], { k: 1, stats })).pageReads).toBeLessThan(
        tree.describe().nodes / 2,
      );
    });

    test('drops an item only beyond its kNN distance, not at it', () => {
      const tree = build(onLine(row), 3);
      expect(answer(tree, 102, 3)).toEqual([99]);
      expect(answer(tree, 102 + 1e-13, 3)).toEqual([]);
      expect(answer(tree, 50, 3)).toEqual([50, 49, 51, 48, 52]);
    });

    test.each(FILLS)('copes with kNN distances of 0, when %s', (fill) => {
      const items = onLine([...row, 7, 7, 20, 20, 20, 20, 20, 20]);
      const tree = build(items, 4, fill);
      expect(tree.check()).toEqual([]);
      for (const x of [7, 7 + 1e-15, 7.5, 8, 20, 20 + 1e-14]) {
        for (const k of [1, 2, 3, 4]) assertReverse(tree, new Scan(euclidean, items), [x], { k });
      }
    });

    test('has infinite kNN distances with k items or fewer, on the way up and down', () => {
      const tree = build([], 3);
      const reached = () => answer(tree, 1e100, 3).length;
      expect(onLine(row.slice(0, 5)).map((item) => (tree.insert(item), reached()))).toEqual([1, 2, 3, 0, 0]);
      expect(times(5, (id) => (tree.delete(id), reached()))).toEqual([0, 3, 2, 1, 0]);
    });

    test.each(FILLS)('covers children whose kNN distances cross as k grows, when %s', (fill) => {
      // Tight groups far apart start low and end high; even rows do the opposite.
      const groups = (start) => [0, 1, 900, 901, 903, 4000].map((x) => start + x);
      const numbers = times(4, (at) => [
        ...groups(10_000 * at),
        ...times(12, (step) => 10_000 * at + 6000 + 40 * step),
      ]);
      const items = onLine(numbers.flat());
      const scan = new Scan(euclidean, items);
      const tree = build(items, 8, fill);
      for (const item of items) {
        for (const k of [1, 2, 3, 5, 8]) {
          expect(answer(tree, item.value[0] + scan.knnDistance(item, k), k)).toContain(item.id);
          expect(answer(tree, item.value[0] - scan.knnDistance(item, k) - 1e-6, k)).not.toContain(item.id);
        }
      }
    });

    test('lowers its bounds after an insert, and raises them after a delete or a rollback', () => {
      const tree = build(onLine([...row, 1000]), 1);
      tree.commit();
      tree.insert({ id: 'near', value: [999] });
      expect(answer(tree, 1500, 1)).toEqual([]);
      tree.rollback();
      expect(answer(tree, 1500, 1)).toEqual([100]);
      expect(answer(tree, 1902, 1)).toEqual([]);
      tree.delete(99);
      expect(answer(tree, 1902, 1)).toEqual([100]);
    });

    test('repairs only the neighbourhood of a change', () => {
      const random = randomFor('repairs');
      const items = drawItems(PLANE, 4000, random);
      const tree = filledTree(kind, PLANE, items, { pageSize: 1024, precompute: upTo(4) });
      tree.commit();
      for (const change of [() => tree.insert({ id: 'new', value: [1, 2] }), () => tree.delete(17)]) {
        const before = { ...tree.io };
        change();
        tree.commit();
        expect(tree.io.reads - before.reads).toBeLessThan(items.length / 4);
        expect(tree.io.writes - before.writes).toBeLessThan(tree.describe().nodes / 3);
      }
    });
  });
});
