/** What sibling packages need and users do not. Nothing here is a stable API. */
export { messageOf, show } from './errors.ts';
export { compareIds, compareNeighbors, isId, neighborOf } from './items.ts';
export { mark } from './marks.ts';
export { ProgressCounter } from './progress.ts';
export { allRows, numbersAt } from './rows.ts';
export { UNMETERED } from './stats.ts';

export type { CloseCode, Code, Coding, LooseCode } from './codes/code.ts';
export { codingFor } from './codes/codings.ts';
export { Candidates } from './codes/candidates.ts';
export { kthUpperBounds, boundCodes, boundCodesOfMany, boundRows } from './codes/code-bounds.ts';
export { type PrefixedLeaf, Prefixes, StagedSource } from './codes/prefixes.ts';
export { GroupSearch } from './join/group-search.ts';
export { NeighborSearch } from './join/neighbor-search.ts';
export { selfJoin } from './join/self-join.ts';
export { assertJoin } from './join/streaming.ts';
export { keyOf } from './join/value-key.ts';
export { EARTH_RADIUS, wrappedBox, writeUnitVector } from './metrics/haversine.ts';
export { breachOf } from './metrics/laws.ts';
export { builtInMetric } from './metrics/by-name.ts';
export { type MetricTraits, sameMetric, toMetric, traitsOf } from './metrics/traits.ts';

export { assertEntry, assertRoom } from './search/arguments.ts';
export { sortNeighbors } from './search/best.ts';
export { Explored, leavesOf, QueryContext } from './search/explored.ts';
export { aggregateIn, countIn, RunningTotals, type Survey } from './search/aggregate.ts';
export { completed, type EntryFilter, itemGetter, type Selection, selectionOf } from './search/selection.ts';
export { itemReaderOf } from './search/item-reader.ts';
export { conditionOf, fieldOf } from './search/where.ts';
export { KthSmallest } from './search/kth-smallest.ts';
export { MinHeap } from './search/min-heap.ts';
export {
  assertMetricSpace,
  assertOptions,
  assertQuery,
  assertTree,
  assertUnchanged,
  checkedCallback,
  checkedDistance,
  checkedInteger,
  checkedK,
  checkedMeter,
  checkedProgress,
  type Hit,
  type ItemOptions,
  invalidOption,
  type QueryOptions,
  type Searchable,
  type StoredItem,
} from './search/options.ts';
export { Ranking } from './search/ranking.ts';
export { borrow, giveBack, leastOf } from './search/scratch.ts';
export { distanceOf, listCandidates, listByMinDist } from './search/filter-step.ts';

export { addedKinds, KIT_PREFIX, peekSettings } from './tree/catalog.ts';
export { copyIfStorable, copyOf } from './tree/copies.ts';
export { idOf } from './tree/intake.ts';
export { partitionAt, spread } from './tree/load/select.ts';
export { type Entries, Layout, type NodeShape, valueAt } from './tree/nodes/entries.ts';
export type { EntryAt, Fit, NodeGeometry, Projection } from './tree/nodes/geometry.ts';
export type { NodeAccess } from './tree/nodes/node-store.ts';
export {
  type Aggregate,
  aggregateRows,
  type Annotate,
  type PrecomputePlugin,
  type SummarizedNode,
} from './tree/nodes/summaries.ts';
export { TableNode } from './tree/nodes/table-node.ts';
export type { ChangeLog } from './tree/change-log.ts';
export { MAX, SUMMARY_WIDTH } from './tree/fields/fields.ts';
export { followChanges, PagedTree, precomputationOf } from './tree/paged-tree.ts';
export { DEFAULT_PAGE_SIZE, storeOfBytes, type TreeKind } from './tree/setup.ts';
export { decodeValue, encodeValue, UnstorableValue } from './tree/values/codec.ts';
export { withValuePages } from './tree/values/paged-values.ts';
export type { ValueFormat, ValueStore } from './tree/values/value-store.ts';
export { VECTOR_FORMAT } from './tree/values/vector-codec.ts';
