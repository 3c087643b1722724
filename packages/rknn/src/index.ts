export { knnBounds } from './precompute/knn-bounds.ts';
export { knnDistance } from './precompute/knn-distance.ts';
export { reverseCounts, type ReverseCountsOptions } from './reverse-counts.ts';
export { reverseNearest, type ReverseOptions } from './reverse-nearest.ts';
export type { ReverseStep } from './steps.ts';
