import { test } from 'vitest';
import { assertHistories } from './support/model.ts';
import { PAIRINGS } from './support/spaces.ts';

test.each(PAIRINGS)('an %s of %s agrees with a scan through any history', (kind, _, space) => {
  assertHistories(kind, space, 3);
});
