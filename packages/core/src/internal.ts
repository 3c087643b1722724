/** What sibling packages need and users do not. Nothing here is a stable API. */
export { messageOf, show } from './errors.ts';
export { compareIds, compareNeighbors, isId, neighborOf } from './items.ts';
export { EARTH_RADIUS } from './metrics/haversine.ts';
export { builtInMetric, type MetricTraits, sameMetric, toMetric, traitsOf } from './metrics/traits.ts';
export { allRows, type Entries, Layout, type RowShape } from './nodes/entries.ts';
export type { EntryAt, Fitting, Geometry, Projection } from './nodes/geometry.ts';
export type { NodeAccess } from './nodes/node-store.ts';
export {
  type Aggregate,
  aggregateRows,
  type Annotate,
  type PrecomputePlugin,
  type SummarizedNode,
} from './nodes/summaries.ts';
export type { ValueFormat, ValueStore } from './nodes/value-store.ts';
export { MemoryStore } from './pages/memory-store.ts';
export { PAGE_PREFIX } from './pages/page-file.ts';
export { type Abortable, ProgressCounter } from './progress.ts';
export { sortNeighbors } from './queries/best.ts';
export {
  assertKnownOptions,
  assertOptions,
  assertQuery,
  assertTree,
  assertUnchanged,
  checkedCallback,
  checkedDistance,
  checkedK,
  checkedMeter,
  checkedProgress,
  type Filter,
  guardedFilter,
  invalidOption,
  type QueryOptions,
} from './queries/options.ts';
export { Ranking } from './queries/ranking.ts';
export { borrow, giveBack, leastOf } from './queries/scratch.ts';
export { meterFor, UNMETERED } from './stats.ts';
export { MinHeap } from './structures/min-heap.ts';
export { partitionAt } from './structures/select.ts';
export { peekSettings } from './tree/catalog.ts';
export { PagedTree, precomputationOf } from './tree/paged-tree.ts';
export { type Blueprint, DEFAULT_PAGE_SIZE, type TreeKind } from './tree/setup.ts';
export { decodeValue, encodeValue, UnstorableValue } from './values/codec.ts';
export { decodeVector, encodeVector } from './values/vector-codec.ts';
