export { HinterlandError, type ErrorCode } from './errors.ts';
export type { Id, Item, Neighbor } from './items.ts';
export type { Ball, PointProbe, Probe, RegionProbe, TreeIndex, TreeNode } from './contract.ts';
export type { Metric, Vector } from './metrics/metric.ts';
export type { Store } from './pages/store.ts';
export type { Progress, ProgressOptions } from './progress.ts';
export { QueryStats, type Meter } from './stats.ts';
