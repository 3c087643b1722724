import { angular, euclidean, haversine, levenshtein } from '@hinterland/core';
import { boxBounds, dtw, MultiStepIndex, pivotBounds } from '@hinterland/multistep';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { failure, idsOf, seeded } from './problems.ts';
import { distanceToSegment, segmentBox, wavySeries } from './shapes.ts';

function indexOf(options, values) {
  const index = new MultiStepIndex(options);
  index.load(values.map((value, id) => ({ id, value })));
  return index;
}

/** Checks lower <= exact <= upper with no tolerance at all, and returns the three by id. */
function checkBounds(options, values, query) {
  const distance = options.distance.distance ?? options.distance;
  const bounded = [...indexOf(options, values).candidates(query)]
    .map((candidate) => ({ ...candidate, exact: distance(query, values[candidate.id]) }))
    .sort((a, b) => a.id - b.id);
  expect(bounded).toHaveLength(values.length);
  expect(bounded.filter(({ lower, exact, upper }) => !(lower <= exact && exact <= upper))).toEqual([]);
  return bounded;
}

const some = (values) => fc.array(values, { minLength: 1, maxLength: 10 });
const vectors = (length, numbers) => fc.array(numbers, { minLength: length, maxLength: length });
const tenths = fc.integer({ min: -9, max: 9 }).map((tenth) => tenth / 10);
const magnitudes = fc.constantFrom([0, 1], [0, 1e-165], [0, 1e140], [1e9, 1e-3], [1e15, 1]);
/** Coarse numbers at an awkward scale or offset, where bounds are often met exactly and rounding bites. */
const numberKinds = magnitudes.map(([offset, scale]) => tenths.map((tenth) => offset + tenth * scale));
const holds = (arbitrary, check, numRuns = 150) =>
  fc.assert(fc.property(arbitrary, check), { seed: 5, numRuns });

describe('pivot bounds', () => {
  const place = fc.tuple(fc.constantFrom(-180, -179.9, 0, 1e-9, 179.9), fc.constantFrom(-90, 0, 0.1, 89.9));
  test.each([
    ['euclidean', euclidean, numberKinds.map((numbers) => vectors(1, numbers))],
    ['angular', angular, fc.constant(vectors(2, tenths).filter(([x, y]) => x !== 0 || y !== 0))],
    ['haversine', haversine, fc.constant(place)],
    ['levenshtein', levenshtein, fc.constant(fc.string({ unit: fc.constantFrom('a', 'b'), maxLength: 6 }))],
  ])('enclose the %s distance', (_, metric, kinds) => {
    holds(
      kinds.chain((value) => fc.tuple(some(value), some(value), value)),
      ([values, pivots, query]) =>
        void checkBounds({ distance: metric, bounds: pivotBounds({ metric, pivots }) }, values, query),
    );
  });

  test('are whole numbers under an integer metric, and meet at a pivot', () => {
    const bounds = pivotBounds({ metric: levenshtein, pivots: ['kitten'] });
    expect(checkBounds({ distance: levenshtein, bounds }, ['kitten', 'mitten'], 'sitting')).toMatchObject([
      { lower: 3, upper: 3 },
      { lower: 2, upper: 4 },
    ]);
  });

  test('use every pivot, also past the 256 that fit the tree', () => {
    const pivots = [...Array.from({ length: 299 }, () => [0, 0]), [9, 0]];
    const bounds = pivotBounds({ metric: euclidean, pivots });
    const [{ lower }] = checkBounds({ distance: euclidean, bounds }, [[-1, 0]], [1, 0]);
    expect(lower).toBeCloseTo(2, 4);
  });

  test.each([
    [{ metric: euclidean, pivots: [] }, 'at least one'],
    [{ metric: euclidean, pivots: 8 }, 'pivots must be an array'],
    [{ metric: euclidean, pivots: [[0, 0], [1]] }, 'pivot 1: expected 2 coordinates, got 1'],
    [{ pivots: [1] }, 'metric must be'],
  ])('refuse bad options (%#)', (options, text) => {
    expect(() => pivotBounds(options)).toThrow(failure('INVALID_OPTION', text));
  });
});

describe('box bounds', () => {
  test.each([false, true])('enclose the distance from a point to a segment (minimal: %s)', (minimal) => {
    const point = vectors(2, tenths);
    const options = { distance: distanceToSegment, bounds: boxBounds({ box: segmentBox, minimal }) };
    holds(
      fc.tuple(some(fc.tuple(point, point)), point),
      ([segments, query]) => void checkBounds(options, segments, query),
    );
  });

  test.each([false, true])('enclose the distance between sets of points (minimal: %s)', (minimal) => {
    const distance = (a, b) => Math.min(...a.flatMap((p) => b.map((q) => euclidean.distance(p, q))));
    const corner = (points, pick) => [0, 1, 2].map((axis) => pick(...points.map((point) => point[axis])));
    const box = (points) => ({ low: corner(points, Math.min), high: corner(points, Math.max) });
    const clouds = numberKinds.map((numbers) =>
      fc.array(vectors(3, numbers), { minLength: 1, maxLength: 3 }),
    );
    const options = { distance, bounds: boxBounds({ box, queryBox: box, minimal }) };
    holds(
      clouds.chain((cloud) => fc.tuple(some(cloud), cloud)),
      ([values, query]) => void checkBounds(options, values, query),
    );
  });

  test('find the nearest segment, not the one with the nearest box', () => {
    const segments = [
      [
        [0, 0],
        [10, 10],
      ],
      [
        [9, -1],
        [11, -1],
      ],
    ];
    const options = { distance: distanceToSegment, bounds: boxBounds({ box: segmentBox, minimal: true }) };
    expect(checkBounds(options, segments, [10, 0])).toMatchObject([
      { lower: 0, upper: expect.closeTo(10) },
      { lower: expect.closeTo(1), upper: expect.closeTo(Math.SQRT2) },
    ]);
    const index = indexOf(options, segments);
    expect(idsOf(index.nearest([10, 0], { k: 1 }))).toEqual([1]);
    expect(index.ranking([10, 0]).next().value).toEqual({ id: 1, distance: 1 });
  });

  test.each([
    [{ low: [1, 0], high: [0, 0] }, 'item 0: its box has low 1 above high 0 on axis 0'],
    [{ low: [0, 0], high: [NaN, 0] }, 'item 0: in a corner of its box, expected a finite number'],
    [[0, 0, 1, 1], 'item 0: expected a box { low, high }'],
  ])('refuse the box %j', (value, text) => {
    const options = { distance: () => 0, bounds: boxBounds({ box: (box) => box }) };
    expect(() => indexOf(options, [value])).toThrow(failure('INVALID_ITEM', text));
  });
});

describe('time warping', () => {
  function warpByDefinition(a, b, window) {
    const costs = a.map(() => b.map(() => Infinity));
    const at = (i, j) => costs[i]?.[j] ?? (i < 0 && j < 0 ? 0 : Infinity);
    for (let i = 0; i < a.length; i++) {
      for (let j = Math.max(i - window, 0); j <= Math.min(i + window, b.length - 1); j++) {
        costs[i][j] = (a[i] - b[j]) * (a[i] - b[j]) + Math.min(at(i - 1, j), at(i, j - 1), at(i - 1, j - 1));
      }
    }
    return Math.sqrt(costs.at(-1).at(-1));
  }

  function lbKeogh(query, series, window) {
    const gaps = series.map((value, i) => {
      const near = query.slice(Math.max(i - window, 0), i + window + 1);
      return Math.max(value - Math.max(...near), Math.min(...near) - value, 0);
    });
    return Math.hypot(...gaps);
  }

  const setups = (kinds) =>
    fc.tuple(fc.integer({ min: 1, max: 24 }), kinds).chain(([length, numbers]) =>
      fc.record({
        options: fc.record({
          length: fc.constant(length),
          window: fc.oneof(fc.nat(12), fc.constant(Infinity)),
          segments: fc.integer({ min: 1, max: 9 }),
        }),
        values: some(vectors(length, numbers)),
        query: vectors(length, numbers),
      }),
    );

  test('equals the definition, and abandons only above the cutoff', () => {
    holds(
      setups(numberKinds),
      ({ options, values, query }) => {
        const { distance } = dtw(options);
        const exact = values.map((value) => warpByDefinition(query, value, options.window));
        expect(values.map((value) => distance(query, Float64Array.from(value)))).toEqual(exact);
        for (const cutoff of exact) {
          const clip = (result) => (result > cutoff ? Infinity : result);
          expect(values.map((value) => clip(distance(query, value, cutoff)))).toEqual(exact.map(clip));
        }
      },
      400,
    );
    expect(dtw({ length: 2, window: 1 }).distance([0, 0], [3, 4], 4.9)).toBe(Infinity);
  });

  test('lies between its bounds, at any magnitude', () => {
    holds(
      setups(numberKinds),
      ({ options, values, query }) => void checkBounds(dtw(options), values, query),
      400,
    );
  });

  test('has a lower bound of at least LB_Keogh, and a finite upper bound', () => {
    holds(setups(fc.constant(tenths)), ({ options, values, query }) => {
      for (const { id, lower, upper } of checkBounds(dtw(options), values, query)) {
        expect(lower).toBeGreaterThanOrEqual(lbKeogh(query, values[id], options.window) * (1 - 1e-6));
        expect(upper).toBeLessThan(Infinity);
      }
    });
  });

  test('meets its lower bound above, below and inside the envelope', () => {
    const values = [1, -1, 0].map((level) => [level, level, level]);
    const root3 = { lower: expect.closeTo(Math.sqrt(3), 5), exact: Math.sqrt(3) };
    expect(checkBounds(dtw({ length: 3, window: 1 }), values, [0, 0, 0])).toMatchObject([
      root3,
      root3,
      { lower: 0, exact: 0, upper: 0 },
    ]);
  });

  test('has an upper bound that is far tighter than the diagonal path', () => {
    const random = seeded(3);
    const [query, ...values] = Array.from({ length: 100 }, () => wavySeries(128, random));
    let [excess, diagonalExcess] = [0, 0];
    for (const { id, exact, upper } of checkBounds(dtw({ length: 128, window: 13 }), values, query)) {
      excess += upper - exact;
      diagonalExcess += euclidean.distance(query, values[id]) - exact;
    }
    expect(excess).toBeLessThan(diagonalExcess / 5);
  });

  test('refuses bad options and series', () => {
    expect(() => dtw({ window: 1 })).toThrow(failure('INVALID_OPTION', 'length must be'));
    expect(() => dtw({ length: 9, window: 0.1 })).toThrow(
      failure('INVALID_OPTION', 'window must be a whole'),
    );
    const warping = dtw({ length: 2, window: 1 });
    expect(() => warping.distance([0, 0], [0])).toThrow(failure('INVALID_QUERY', 'expected 2 coordinates'));
    expect(() => warping.distance([0, 0], Float64Array.of(NaN, 0))).toThrow(failure('INVALID_QUERY', 'NaN'));
    expect(() => indexOf(warping, [[0, 0, 0]])).toThrow(failure('INVALID_ITEM', 'item 0: expected 2'));
    expect(() => indexOf(warping, []).nearest([NaN, 0], { k: 1 })).toThrow(failure('INVALID_QUERY', 'NaN'));
  });
});
