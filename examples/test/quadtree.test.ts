import { nearest, QueryStats, reverseNearest } from 'hinterland';
import { checkConformance } from 'hinterland/testing';
import { expect, test } from 'vitest';
import { Quadtree } from '../quadtree.ts';

test.each([
  ['scattered points', (random) => [random(), random()]],
  ['a grid with many ties', (random) => [Math.floor(random() * 9) / 10, Math.floor(random() * 9) / 10]],
  ['neighbouring doubles', (random) => [1 + Math.floor(random() * 4) * Number.EPSILON, 0]],
])('the quadtree conforms on %s', (_, randomValue) => {
  const build = (items) => new Quadtree(items, 4);
  expect(checkConformance({ build, randomValue, sizes: [0, 1, 5, 100] })).toEqual([]);
});

test('queries on the quadtree open few of its cells', () => {
  const tree = new Quadtree(Array.from({ length: 4096 }, (_, id) => ({ id, value: [id % 64, id >> 6] })));
  for (const query of [nearest, reverseNearest]) {
    const stats = new QueryStats();
    expect(query(tree, [10, 2], { k: 1, stats })[0]).toEqual({ id: 138, distance: 0 });
    expect(stats.pageReads).toBeLessThan(341 / 4);
  }
});

test('the quadtree refuses what is not a point', () => {
  expect(() => new Quadtree([{ id: 7, value: [NaN, 0] }])).toThrow('item 7: expected 2 coordinates');
  expect(() => nearest(new Quadtree([]), [1], { k: 1 })).toThrow('query: expected 2 coordinates');
});
