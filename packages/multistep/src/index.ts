export type { Bounds, QueryBounds, Sketch, SketchBounds } from './bounds/bounds.ts';
export { type BoundingBox, boxBounds, type BoxBoundsOptions } from './bounds/boxes.ts';
export { pivotBounds, type PivotBoundsOptions } from './bounds/pivots.ts';
export { type Dtw, dtw, type DtwOptions } from './dtw/dtw.ts';
export type { CandidateQueue } from './indexing/candidate-queue.ts';
export { MultiStepIndex, type MultiStepIndexOptions } from './indexing/multi-step-index.ts';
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
