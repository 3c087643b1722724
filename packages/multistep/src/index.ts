export type { BoundedNeighbor, Candidate } from './search/candidates.ts';
export { multiStepNearest } from './search/nearest.ts';
export { multiStepNearestAsync } from './search/nearest-async.ts';
export type {
  MultiStepAsyncOptions,
  MultiStepOptions,
  MultiStepRankingOptions,
  MultiStepStrategy,
} from './search/options.ts';
export { multiStepRanking } from './search/ranking.ts';
