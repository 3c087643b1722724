import fc from 'fast-check';
import { describe, test } from 'vitest';
import { assertHistories } from './support/model.ts';
import { PAIRINGS } from './support/spaces.ts';

describe.each(PAIRINGS)('an %s of %s', (kind, _, space) => {
  test('keeps its kNN distances exact through any history', () => {
    assertHistories(kind, space, 1, fc.record({ knn: fc.noBias(fc.constantFrom(1, 2, 5, 12)) }));
  });

  test('keeps its kNN bounds true through any history', () => {
    assertHistories(kind, space, 1, fc.record({ kMax: fc.noBias(fc.constantFrom(1, 2, 6, 16)) }));
  });
});
