/** Compares a tree with a scan. node:assert is strict about -0 and types, and much faster than `expect`. */
import { deepStrictEqual } from 'node:assert';
import { inspect } from 'node:util';
import { countWithin, nearest, QueryStats, ranking, reverseNearest, within } from 'hinterland';
import { expect } from 'vitest';
import { below, pick } from './random.ts';

export const idsOf = (neighbors) => neighbors.map(({ id }) => id);

export const failure = (code, message = /./) =>
  expect.objectContaining({ name: 'HinterlandError', code, message: expect.stringMatching(message) });

/** What `ask` costs. It must pass on the stats that it is given. */
export function costOf(ask) {
  const stats = new QueryStats();
  ask(stats);
  return stats;
}

function same(found, expected, ...call) {
  try {
    deepStrictEqual(found, expected);
  } catch (error) {
    error.message = `${inspect(call, { depth: 2, breakLength: Infinity })}\n${error.message}`;
    throw error;
  }
}

export function assertHolds(tree, items) {
  deepStrictEqual(tree.check(), []);
  deepStrictEqual(tree.size, items.length);
  const byId = (list) => new Map(list.map(({ id, value, data }) => [id, { value, data }]));
  const stored = [...tree];
  deepStrictEqual(stored.length, items.length);
  deepStrictEqual(byId(stored), byId(items));
}

/** Mostly small, as in real use, but also around the size and past it. */
export function drawK(size, random) {
  if (random() < 0.7) return 1 + below(6, random);
  return pick(
    [1 + below(size + 1, random), 1 + below(20, random), Math.max(1, size - 1), size + 1, Infinity],
    random,
  );
}

const drawFilter = (random) =>
  pick([undefined, undefined, (id) => typeof id === 'string' || id % 3 === 0, (id) => id === 5], random);

export function assertForwardQueries(tree, scan, query, random) {
  const all = scan.ranking(query);
  const edge = all[Math.floor(random() ** 2 * all.length)]?.distance ?? 1;
  const radius = pick([edge, edge, edge * (1 - 2e-16), edge * 1.1, 0, Infinity], random);
  const filter = drawFilter(random);
  const maxDistance = pick([undefined, radius], random);
  const options = { k: drawK(all.length, random), ties: random() < 0.5, maxDistance, filter };
  same(nearest(tree, query, options), scan.nearest(query, options), 'nearest', query, options);
  same(
    within(tree, query, { radius, filter }),
    scan.within(query, { radius, filter }),
    'within',
    query,
    radius,
  );
  same(
    countWithin(tree, query, { radius }),
    scan.within(query, { radius }).length,
    'countWithin',
    query,
    radius,
  );
  const limits = { maxDistance, filter };
  same([...ranking(tree, query, limits)], scan.ranking(query, limits), 'ranking', query, limits);
}

/** In both pruning modes. `rivals` is a tree of competitors with its scan. */
export function assertReverse(tree, scan, query, { k, filter, rivals }) {
  const expected = scan.reverseNearest(query, { k, filter, competitors: rivals?.scan });
  for (const pruning of ['best', 'paper']) {
    const options = { k, filter, pruning, competitors: rivals?.tree };
    same(reverseNearest(tree, query, options), expected, 'reverseNearest', query, options);
  }
}

export function assertQueries(tree, scan, query, random, rivals) {
  assertForwardQueries(tree, scan, query, random);
  assertReverse(tree, scan, query, { k: drawK(tree.size, random), filter: drawFilter(random) });
  if (rivals)
    assertReverse(tree, scan, query, {
      k: drawK(rivals.tree.size, random),
      filter: drawFilter(random),
      rivals,
    });
}
