/** Exact, lazy ranking under a costly distance. */
import type { Id, Neighbor } from '@hinterland/core';
import { compareIds, MinHeap } from '@hinterland/core/internal';
import { type Candidate, CandidateReader, type Refiner } from './candidates.ts';
import {
  checkFunction,
  checkIterable,
  checkRankingOptions,
  type MultiStepRankingOptions,
} from './options.ts';
import { refineWith } from './strategies.ts';

/**
 * The candidates by exact distance, then id. When it yields a distance, it has refined only candidates
 * whose lower bound is at most that distance, and none whose bounds were equal.
 */
export function multiStepRanking<I extends Id>(
  candidates: Iterable<Candidate<I>>,
  distance: Refiner<I>,
  options: MultiStepRankingOptions = {},
): Generator<Neighbor, void, undefined> {
  checkIterable('candidates', candidates);
  checkFunction('distance', distance);
  checkRankingOptions(options);
  return rank(candidates, distance as Refiner, { ...options });
}

function* rank(
  candidates: Iterable<Candidate>,
  distance: Refiner,
  { maxDistance = Infinity, stats }: MultiStepRankingOptions,
): Generator<Neighbor, void, undefined> {
  const reader = new CandidateReader(candidates);
  const refine = refineWith(distance, stats);
  const refined = new MinHeap<Id>();
  try {
    for (;;) {
      const candidate = reader.read(maxDistance);
      if (candidate === undefined || candidate.lower > maxDistance) break;
      // Strictly below: at an equal distance, this candidate might have the smaller id.
      while (refined.leastKey < candidate.lower) yield* takeNearest(refined);
      const exact = candidate.lower === candidate.upper ? candidate.lower : refine(candidate, maxDistance);
      if (exact <= maxDistance) refined.push(exact, candidate.id);
    }
    while (refined.size > 0) yield* takeNearest(refined);
  } finally {
    reader.close();
  }
}

/** Removes all that tie for the least distance, and orders them by id. */
function takeNearest(refined: MinHeap<Id>): Neighbor[] {
  const distance = refined.leastKey;
  const ids: Id[] = [];
  while (refined.size > 0 && refined.leastKey === distance) ids.push(refined.pop());
  return ids.sort(compareIds).map((id) => ({ id, distance }));
}
