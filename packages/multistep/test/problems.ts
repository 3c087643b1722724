/** Seeded multi-step problems, and the scan that judges them. */
import fc from 'fast-check';
import { expect } from 'vitest';

/** Objects with small whole distances and bounds, so that ties of every kind are common. */
export const problems = fc.record({
  objects: fc
    .array(
      fc.record({
        exact: fc.nat(8),
        below: fc.nat(4),
        above: fc.oneof({ weight: 5, arbitrary: fc.nat(4) }, { weight: 1, arbitrary: fc.constant(Infinity) }),
      }),
      { maxLength: 30, size: 'max' },
    )
    .map((rows) =>
      objectsOf(rows.map(({ exact, below, above }) => [Math.max(exact - below, 0), exact, exact + above])),
    ),
  k: fc.oneof(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 32 })),
});

/** From rows of [lower, exact, upper]; ids are the positions in `rows`. */
export function objectsOf(rows) {
  return rows
    .map(([lower, exact, upper], id) => ({ id, lower, exact, upper }))
    .sort((a, b) => a.lower - b.lower);
}

export const ascending = (a, b) => a - b;
export const idsOf = (hits) => [...hits].map((hit) => hit.id).sort(ascending);
export const kth = (numbers, k) => numbers.toSorted(ascending)[k - 1] ?? Infinity;

export function knnDistance(objects, k) {
  return kth(
    objects.map((object) => object.exact),
    k,
  );
}

export function scan(objects, k) {
  const limit = knnDistance(objects, k);
  return idsOf(objects.filter((object) => object.exact <= limit));
}

/** The ids that Lemma 1 of Kriegel et al. lets an optimal search refine, in both of its cases. */
export function lemmaSet(objects, k) {
  const limit = knnDistance(objects, k);
  const reachable = objects.filter(({ lower }) => lower <= limit);
  const encloses = ({ upper }) => (reachable.length > k ? limit <= upper : limit < upper);
  return idsOf(reachable.filter((object) => object.lower < object.upper && encloses(object)));
}

/** A candidate stream and a distance that abandons whenever it may, both of which record their use. */
export function watch(objects) {
  const byId = new Map(objects.map((object) => [object.id, object]));
  const log = { fetched: 0, closed: false, refined: [], cutoffs: [] };
  function* stream() {
    try {
      for (const { id, lower, upper } of objects) {
        log.fetched++;
        yield { id, lower, upper };
      }
    } finally {
      log.closed = true;
    }
  }
  function distance(id, cutoff) {
    log.refined.push(id);
    log.cutoffs.push(cutoff);
    const { exact } = byId.get(id);
    return exact > cutoff ? Infinity : exact;
  }
  return { candidates: stream(), distance, log };
}

/** Uniform numbers in [0, 1) from a linear congruential generator. */
export function seeded(seed) {
  let state = seed;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/** Matches a HinterlandError by its code and a part of its message. */
export function failure(code, text) {
  return expect.objectContaining({ name: 'HinterlandError', code, message: expect.stringContaining(text) });
}
