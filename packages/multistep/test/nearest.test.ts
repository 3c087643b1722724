import { QueryStats } from '@hinterland/core';
import { multiStepNearest, multiStepRanking } from '@hinterland/multistep';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  ascending,
  failure,
  idsOf,
  knnDistance,
  kth,
  lemmaSet,
  objectsOf,
  problems,
  scan,
  seeded,
  watch,
} from './problems.ts';

const STRATEGIES = ['optimal', 'lower-bound', 'range', 'immediate'];
const forAll = (check, numRuns = 600) => fc.assert(fc.property(problems, check), { seed: 5, numRuns });

function run(objects, options) {
  const { candidates, distance, log } = watch(objects);
  const hits = [...multiStepNearest(candidates, distance, options)];
  return { hits, ids: idsOf(hits), ...log };
}

describe.each(STRATEGIES)('the %s strategy', (strategy) => {
  test('equals a scan, ties included, and refines nothing twice', () => {
    forAll(({ objects, k }) => {
      const stats = new QueryStats();
      const { hits, ids, refined, closed } = run(objects, { k, strategy, stats });
      expect(ids).toEqual(scan(objects, k));
      expect([new Set(refined).size, stats.refinements, closed]).toEqual([
        refined.length,
        refined.length,
        true,
      ]);
      const exact = new Map(objects.map((object) => [object.id, object.exact]));
      expect(hits.filter((hit) => hit.lower > exact.get(hit.id) || hit.upper < exact.get(hit.id))).toEqual(
        [],
      );
    });
  });

  test('gives everything when k is Infinity, and nothing from nothing', () => {
    const objects = objectsOf([
      [0, 4, 9],
      [1, 1, 3],
    ]);
    expect(run(objects, { k: Infinity, strategy }).ids).toEqual([0, 1]);
    expect(run([], { k: 3, strategy }).ids).toEqual([]);
  });

  test('lets unreachable objects tie at Infinity when fewer than k can be reached', () => {
    const objects = objectsOf([
      [0, Infinity, Infinity],
      [1, 2, Infinity],
      [3, Infinity, Infinity],
    ]);
    expect(run(objects, { k: 1, strategy }).ids).toEqual([1]);
    expect(run(objects, { k: 2, strategy }).ids).toEqual([0, 1, 2]);
  });

  test('keeps a tie when the distance abandons on the squared cutoff', () => {
    const candidates = [0, 1, 2].map((id) => ({ id, lower: 1 }));
    const distance = (_, cutoff) => (3 > cutoff * cutoff ? Infinity : Math.sqrt(3));
    expect(idsOf(multiStepNearest(candidates, distance, { k: 1, strategy }))).toEqual([0, 1, 2]);
  });

  test('does not mistake the nearest box for the nearest segment', () => {
    // From (10, 0): the diagonal (0,0)-(10,10), whose box holds the query, and (9,-1)-(11,-1).
    const objects = objectsOf([
      [0, Math.sqrt(50), Math.sqrt(200)],
      [1, 1, Math.SQRT2],
    ]);
    expect(run(objects, { k: 1, strategy }).ids).toEqual([1]);
  });
});

describe('the optimal strategy', () => {
  test('refines within the set of Lemma 1, and fetches one candidate past the kNN distance', () => {
    forAll(({ objects, k }) => {
      const { refined, fetched, cutoffs } = run(objects, { k });
      const allowed = lemmaSet(objects, k);
      const limit = knnDistance(objects, k);
      expect(refined.filter((id) => !allowed.includes(id))).toEqual([]);
      expect(fetched).toBeLessThanOrEqual(objects.filter(({ lower }) => lower <= limit).length + 1);
      expect(cutoffs).toEqual(cutoffs.toSorted((a, b) => (a === b ? 0 : b - a)));
    }, 2000);
  });

  test('refines only when all certain hits are out and the answer is still open', () => {
    forAll(({ objects, k }) => {
      const known = objects.map((object) => ({ ...object }));
      const reported = new Set();
      const rivals = (object, isNearer) =>
        known.filter((other) => other !== object && isNearer(other)).length;
      const isHit = (object) => rivals(object, (other) => other.lower < object.upper) < k;
      const isDrop = (object) => rivals(object, (other) => other.upper < object.lower) >= k;
      const distance = (id) => {
        expect(known.filter((object) => isHit(object) && !reported.has(object.id))).toEqual([]);
        expect(known.every((object) => isHit(object) || isDrop(object))).toBe(false);
        const object = known.find((other) => other.id === id);
        return (object.lower = object.upper = object.exact);
      };
      for (const hit of multiStepNearest(objects, distance, { k })) reported.add(hit.id);
    });
  });

  test('does not report a refined object just because the answer is still short', () => {
    const objects = objectsOf([
      [0, 9, 20],
      [1, 2, 10],
      [3, 4, 10],
    ]);
    const { ids, refined } = run(objects, { k: 2 });
    expect(refined[0]).toBe(0);
    expect(ids).toEqual([1, 2]);
  });

  test('counts reported hits among the k smallest bounds', () => {
    const objects = objectsOf([
      [0, 1, 1],
      [2, 3, 6],
      [4, 5, 7],
      [8, 9, 9],
    ]);
    const { candidates, distance, log } = watch(objects);
    const search = multiStepNearest(candidates, distance, { k: 2 });
    expect(search.next().value).toEqual({ id: 0, lower: 0, upper: 1 });
    expect(log.refined).toEqual([]);
    expect(idsOf(search)).toEqual([1]);
    expect(log.refined).toEqual([1]);
  });

  test('leaves alone a candidate that encloses the k-th lower bound but not the k-th upper', () => {
    const objects = objectsOf([
      [0, 2, 4],
      [1, 7, 9],
      [3, 6, 8],
    ]);
    const { ids, refined } = run(objects, { k: 2 });
    expect(ids).toEqual([0, 2]);
    expect(refined).not.toContain(0);
  });

  test('refines a reported hit when only its distance can settle a tie', () => {
    const tied = objectsOf([
      [0, 5, 5],
      [5, 5, 9],
    ]);
    expect(run(tied, { k: 1 }).ids).toEqual([0, 1]);
    tied[0].exact = 4;
    expect(run(tied, { k: 1 })).toMatchObject({ ids: [0], refined: [0] });
  });

  test('tells the source of the k-th upper bound, and closes it when the caller stops', () => {
    const cutoffs = [];
    let closed = false;
    function* endless() {
      try {
        for (let id = 0; ; id++) cutoffs.push(yield { id, lower: id, upper: id + 2.5 });
      } finally {
        closed = true;
      }
    }
    const search = multiStepNearest(endless(), (id) => id + 1, { k: 2 });
    expect([0, 1]).toContain(search.next().value.id);
    search.return();
    expect(cutoffs.slice(0, 2)).toEqual([Infinity, expect.closeTo(3.5)]);
    expect(closed).toBe(true);
  });

  test('handles k = 10,000 among 30,000 overlapping candidates', () => {
    const random = seeded(1);
    const objects = objectsOf(
      Array.from({ length: 30_000 }, () => {
        const exact = 1 + random();
        return [exact - random(), exact, exact + random()];
      }),
    );
    const { ids, refined } = run(objects, { k: 10_000 });
    expect(ids.join()).toBe(scan(objects, 10_000).join());
    expect(refined.length).toBeLessThanOrEqual(lemmaSet(objects, 10_000).length);
  });

  test('still gives k hits when bounds are off by rounding', () => {
    forAll(({ objects, k }) => {
      const exact = new Map(objects.map(({ id, exact }) => [id, exact * (1 + ((id % 3) - 1) * 1e-12)]));
      const distance = (id, cutoff) => (exact.get(id) > cutoff ? Infinity : exact.get(id));
      const ids = idsOf(multiStepNearest(objects, distance, { k }));
      const allowed = scan(objects, k);
      expect(new Set(ids).size).toBe(ids.length);
      expect(ids.length).toBeGreaterThanOrEqual(Math.min(k, objects.length));
      expect(ids.filter((id) => !allowed.includes(id))).toEqual([]);
    });
  });
});

describe('the strategies without upper bounds', () => {
  const upTo = (objects, radius) => idsOf(objects.filter(({ lower }) => lower <= radius));

  test('lower-bound refines up to the kNN distance, and range up to the worst of the first k', () => {
    forAll(({ objects, k }) => {
      const refined = (strategy) => run(objects, { k, strategy }).refined.sort(ascending);
      const firstK = objects.slice(0, k).map(({ exact }) => exact);
      expect(refined('lower-bound')).toEqual(upTo(objects, knnDistance(objects, k)));
      expect(refined('range')).toEqual(upTo(objects, kth(firstK, k)));
    });
  });

  test('lower-bound does not let a worse object evict one of the first k', () => {
    const objects = objectsOf([
      [0, 2, 9],
      [0, 3, 9],
      [1, 8, 9],
    ]);
    const { ids, cutoffs } = run(objects, { k: 2, strategy: 'lower-bound' });
    expect(ids).toEqual([0, 1]);
    expect(cutoffs[2]).toBeCloseTo(3);
  });

  test('immediate takes candidates in any order', () => {
    forAll(({ objects, k }) => {
      const shuffled = objects.toSorted((a, b) => a.id - b.id);
      expect(run(shuffled, { k, strategy: 'immediate' }).ids).toEqual(scan(objects, k));
    });
  });
});

describe('the ranking', () => {
  test('follows distance, then id, and refines nothing beyond the distance that it has reached', () => {
    forAll(({ objects, k }) => {
      const maxDistance = k < 8 ? k - 1 : undefined;
      const { candidates, distance, log } = watch(objects);
      const ranked = [];
      for (const neighbor of multiStepRanking(candidates, distance, { maxDistance })) {
        ranked.push(neighbor);
        const needed = objects.filter(({ lower, upper }) => lower <= neighbor.distance && lower < upper);
        expect(log.refined.length).toBe(needed.length);
      }
      expect(ranked).toEqual(
        objects
          .map(({ id, exact }) => ({ id, distance: exact }))
          .filter((neighbor) => neighbor.distance <= (maxDistance ?? Infinity))
          .sort((a, b) => a.distance - b.distance || a.id - b.id),
      );
    }, 300);
  });
});

describe('bad input', () => {
  const first = { id: 'a', lower: 1, upper: 9 };

  test.each([
    ['unsorted candidates', { id: 'b', lower: 0 }, 'INVALID_BOUNDS', 'candidate "b": lower 0 comes after 1'],
    ['a repeated id', { id: 'a', lower: 2 }, 'DUPLICATE_ID', 'candidate "a" came twice'],
    ['a lower bound of NaN', { id: 7, lower: NaN }, 'INVALID_BOUNDS', 'candidate 7: lower must be a number'],
    ['an upper bound of NaN', { id: 7, lower: 2, upper: NaN }, 'INVALID_BOUNDS', 'candidate 7: upper must'],
    ['a bound that is text', { id: 7, lower: '2' }, 'INVALID_BOUNDS', 'candidate 7: lower must be a number'],
    ['lower above upper', { id: 7, lower: 3, upper: 2 }, 'INVALID_BOUNDS', '7: lower 3 is above upper 2'],
    ['an infinite lower bound', { id: 7, lower: Infinity, upper: 2 }, 'INVALID_BOUNDS', '7: lower Infinity'],
    ['a fractional id', { id: 0.5, lower: 2 }, 'INVALID_ITEM', 'got 0.5'],
    ['a candidate that is no object', null, 'INVALID_ITEM', 'got null'],
  ])('refuses %s', (_, second, code, text) => {
    expect(() => [...multiStepNearest([first, second], () => 5, { k: 1 })]).toThrow(failure(code, text));
    expect(() => [...multiStepRanking([first, second], () => 5)]).toThrow(failure(code, text));
  });

  test.each([
    [NaN, 'INVALID_DISTANCE', 'candidate "a": the distance must be a number'],
    [-1, 'INVALID_DISTANCE', 'got -1'],
    [undefined, 'INVALID_DISTANCE', 'got undefined'],
    [Promise.resolve(2), 'INVALID_DISTANCE', 'use multiStepNearestAsync'],
    [0.99, 'INVALID_BOUNDS', 'candidate "a": its distance 0.99 lies outside its bounds [1, 9]'],
    [9.01, 'INVALID_BOUNDS', 'its distance 9.01 lies outside'],
    [Infinity, 'INVALID_BOUNDS', 'its distance Infinity lies outside'],
  ])('refuses a distance of %s', (result, code, text) => {
    const candidates = [first, { id: 'b', lower: 2, upper: 10 }];
    for (const strategy of STRATEGIES) {
      expect(() => [...multiStepNearest(candidates, () => result, { k: 1, strategy })]).toThrow(
        failure(code, text),
      );
    }
  });

  test('accepts bounds that cross by rounding, and refines them', () => {
    const candidates = [
      { id: 0, lower: 0.3, upper: 0.3 },
      { id: 1, lower: 0.1 + 0.2, upper: 0.3 },
    ];
    expect([...multiStepRanking(candidates, () => 0.3)].map(({ distance }) => distance)).toEqual([0.3, 0.3]);
  });

  test.each([
    [undefined, 'the options'],
    [{}, 'k must be'],
    [{ k: 0 }, 'k must be'],
    [{ k: 1.5 }, 'k must be'],
    [{ k: 1, strategy: 'best' }, 'strategy must be one of "optimal"'],
    [{ k: 1, stats: {} }, 'stats must be'],
  ])('refuses the options %o at the call', (options, text) => {
    expect(() => multiStepNearest([], () => 0, options)).toThrow(failure('INVALID_OPTION', text));
  });

  test('refuses arguments of the wrong kind', () => {
    expect(() => multiStepNearest({}, () => 0, { k: 1 })).toThrow(failure('INVALID_OPTION', 'candidates'));
    expect(() => multiStepNearest([], 3, { k: 1 })).toThrow(failure('INVALID_OPTION', 'distance'));
    expect(() => multiStepRanking([], () => 0, { maxDistance: -1 })).toThrow(
      failure('INVALID_OPTION', 'maxDistance'),
    );
  });
});
