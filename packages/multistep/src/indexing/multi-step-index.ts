/// <reference lib="esnext.disposable" preserve="true" />
/** A changing set of items, searched under a costly distance by filter and refinement. */
import {
  HinterlandError,
  type Id,
  type Item,
  type Metric,
  type Neighbor,
  type ProgressOptions,
  type QueryStats,
  type Store,
  type Where,
} from '@hinterland/core';
import {
  assertOptions,
  checkedCallback,
  checkedDistance,
  checkedMeter,
  checkedProgress,
  conditionOf,
  invalidOption,
  type MetricTraits,
  type QueryOptions,
  show,
  type StoredItem,
  toMetric,
  traitsOf,
} from '@hinterland/core/internal';
import { type Bounds, type QueryBounds, type SketchBounds, toSketchBounds } from '../bounds/bounds.ts';
import { rejectIf, UnfitValue, vectorFault } from '../bounds/faults.ts';
import type { BoundedNeighbor } from '../search/candidates.ts';
import { multiStepNearest } from '../search/nearest.ts';
import { multiStepNearestAsync } from '../search/nearest-async.ts';
import {
  checkAsyncOptions,
  checkIterable,
  checkNearestOptions,
  checkRankingOptions,
  type MultiStepAsyncOptions,
  type MultiStepOptions,
  type MultiStepRankingOptions,
} from '../search/options.ts';
import { multiStepRanking } from '../search/ranking.ts';
import { multiStepWithin } from '../search/within.ts';
import { type CandidateQueue, CandidateStream, type FilterStep } from './candidate-queue.ts';
import { FilterProbe } from './filter-probe.ts';
import { SketchedItems } from './sketched-items.ts';

/** It may return Infinity once it knows that it exceeds `cutoff`. `nearestAsync` also passes a `signal`. */
type Distance<V, Q> = (
  query: Q,
  value: V,
  cutoff: number,
  signal?: AbortSignal,
) => number | PromiseLike<number>;

/** The options of a {@link MultiStepIndex}. */
export interface MultiStepIndexOptions<V, Q = V> {
  /**
   * The expensive distance: a metric, or any function `(query, value, cutoff, signal)`. It may return Infinity
   * once it knows that it exceeds `cutoff`. If it returns promises, search with `nearestAsync`.
   */
  distance: Distance<V, Q> | Metric<V & Q>;
  /** Cheap bounds on that distance. They are always synchronous. */
  bounds: Bounds<V, Q> | SketchBounds<V, Q>;
  /**
   * Where the pages live; in memory by default. A store that holds an index opens it, and needs the same bounds.
   * Sketches must then be data that a tree could store. The index closes it.
   */
  store?: Store | undefined;
  /** With a `store`, the size of the page cache: 64 MiB by default. */
  cacheBytes?: number | undefined;
}

const WITHIN_OPTIONS = /* @__PURE__ */ new Set(['radius', 'where', 'filter', 'stats']);

interface Filtered<V, D> {
  /** Only items whose `data` meets this condition take part in the search. */
  where?: Where | undefined;
  /** Only items that pass take part in the search. `get` gives a copy of the item, and costs only if called. */
  filter?: QueryOptions<V, D>['filter'];
}

/**
 * Ranks its items by lower bound in an R*-tree, in memory or in a store, and refines as few as it can. `V` is the
 * type of a value, `Q` that of a query, and `D` that of a payload.
 *
 * It keeps copies of values and payloads, so they must be data that a tree could store; to search class
 * instances, index their keys. Callbacks get those copies, and must not change them. A query is not copied, so
 * leave it unchanged until its search ends. A change to the index makes every open search throw
 * `CONCURRENT_CHANGE`.
 */
export class MultiStepIndex<V, Q = V, D = unknown> implements Iterable<Item<V, D>> {
  readonly #distance: Distance<V, Q>;
  readonly #metric: MetricTraits<unknown> | undefined;
  readonly #bounds: SketchBounds<V, Q>;
  readonly #items: SketchedItems<V, D>;
  readonly #warnings = new Set<string>();

  constructor(options: MultiStepIndexOptions<V, Q>) {
    assertOptions(options, '{ distance, bounds }');
    this.#warnOfUnknown('the constructor', options, ['distance', 'bounds', 'store', 'cacheBytes']);
    try {
      [this.#distance, this.#metric] = checkedDistanceOption<V, Q>(options.distance);
      this.#bounds = toSketchBounds(options.bounds);
      this.#items = new SketchedItems(this.#bounds, this.#metric, options);
    } catch (error) {
      (options.store as Partial<Store> | null | undefined)?.close?.();
      throw error;
    }
  }

  /** The number of items. */
  get size(): number {
    return this.#items.tree.size;
  }

  /** Adds many items, also to a filled index: all of them, or on an error none. */
  load(items: Iterable<Item<V, D>>, options: ProgressOptions = {}): void {
    checkIterable('items', items);
    this.#warnOfUnknown('load()', checkedProgress(options), ['onProgress', 'signal']);
    this.#items.load(items, options);
  }

  /** Adds an item, whose id must be new. */
  insert(item: Item<V, D>): void {
    this.#items.put(item, false);
  }

  /** Adds an item, or replaces the one with its id. */
  upsert(item: Item<V, D>): void {
    this.#items.put(item, true);
  }

  /** True if the item was there. */
  delete(id: Id): boolean {
    return this.#items.delete(id);
  }

  /** Whether an item has this id. */
  has(id: Id): boolean {
    return this.#items.tree.has(id);
  }

  /** A copy of the item. */
  get(id: Id): Item<V, D> | undefined {
    const row = this.#items.tree.get(id);
    return row && this.#items.itemOf(row);
  }

  /** Copies of all items. */
  *[Symbol.iterator](): Iterator<Item<V, D>> {
    const assertUnchanged = this.#items.watch();
    for (const row of this.#items.tree) {
      yield this.#items.itemOf(row);
      assertUnchanged();
    }
  }

  /** Makes all changes durable at once. If it throws, the last commit stands. */
  commit(): void {
    this.#items.end('commit');
  }

  /** Goes back to the last commit. */
  rollback(): void {
    this.#items.end('rollback');
  }

  /** Commits and releases the store. The store is released even if the commit fails. */
  close(): void {
    this.#items.end('close');
  }

  /** The same as `close()`, for `using`. */
  [Symbol.dispose](): void {
    this.close();
  }

  /** The k nearest items and their ties, each as soon as it is certain. See `multiStepNearest`. */
  nearest(query: Q, options: MultiStepOptions & Filtered<V, D>): Generator<BoundedNeighbor, void, undefined> {
    checkNearestOptions(options);
    this.#warnOfUnknown('nearest()', options, ['k', 'strategy', 'where', 'filter', 'stats']);
    const { strategy = 'optimal' } = options;
    const step = this.#begin(query, options);
    const stream = new CandidateStream(step, {
      isRanked: strategy !== 'immediate',
      hasUpper: strategy === 'optimal',
    });
    return guarded(multiStepNearest(stream, this.#syncRefiner(query, step), options), step);
  }

  /** The same for a distance that returns a promise. See `multiStepNearestAsync`. */
  nearestAsync(
    query: Q,
    options: MultiStepAsyncOptions & Filtered<V, D>,
  ): AsyncGenerator<BoundedNeighbor, void, undefined> {
    checkAsyncOptions(options);
    this.#warnOfUnknown('nearestAsync()', options, [
      'k',
      'concurrency',
      'signal',
      'where',
      'filter',
      'stats',
    ]);
    const step = this.#begin(query, options);
    const stream = new CandidateStream(step, { isRanked: true, hasUpper: true });
    const refine = (id: Id, cutoff: number, signal: AbortSignal): number | PromiseLike<number> =>
      this.#distance(query, this.#valueToRefine(id, step), cutoff, signal);
    return guardedAsync(multiStepNearestAsync(stream, refine, options), step);
  }

  /** The items within `radius`, which is inclusive. Only those whose bounds enclose it are refined. */
  within(
    query: Q,
    options: { radius: number; stats?: QueryStats | undefined } & Filtered<V, D>,
  ): Generator<BoundedNeighbor, void, undefined> {
    assertOptions(options, '{ radius: 1 }', WITHIN_OPTIONS);
    const radius = checkedDistance('radius', options.radius);
    const step = this.#begin(query, options);
    const stream = new CandidateStream(step, { isRanked: false, hasUpper: true });
    return guarded(multiStepWithin(stream, this.#syncRefiner(query, step), radius, options.stats), step);
  }

  /** The items by exact distance, then id, refined only as far as you read. */
  ranking(
    query: Q,
    options: MultiStepRankingOptions & Filtered<V, D> = {},
  ): Generator<Neighbor, void, undefined> {
    checkRankingOptions(options);
    this.#warnOfUnknown('ranking()', options, ['maxDistance', 'where', 'filter', 'stats']);
    const step = this.#begin(query, options);
    // An upper bound spares a refinement here only by meeting the lower, which takes rounding to integers.
    const stream = new CandidateStream(step, { isRanked: true, hasUpper: this.#bounds.integer === true });
    return guarded(multiStepRanking(stream, this.#syncRefiner(query, step), options), step);
  }

  /** The filter step alone, to inspect the bounds or to feed a search of your own. */
  candidates(query: Q, options: Filtered<V, D> & { stats?: QueryStats | undefined } = {}): CandidateQueue {
    checkRankingOptions(options);
    this.#warnOfUnknown('candidates()', options, ['where', 'filter', 'stats']);
    return new CandidateStream(this.#begin(query, options), { isRanked: true, hasUpper: true });
  }

  /** An error would be better, but programs that pass such an option work. */
  #warnOfUnknown(taker: string, options: object, known: readonly string[]): void {
    for (const name in options) {
      if (known.includes(name) || Reflect.get(options, name) === undefined) continue;
      const warning = `Hinterland: ${taker} of MultiStepIndex ignores the option ${show(name)}; it takes ${known.join(', ')}`;
      if (!this.#warnings.has(warning)) console.warn(warning);
      this.#warnings.add(warning);
    }
  }

  #begin(
    query: Q,
    { where, filter, stats }: Filtered<V, D> & { stats?: QueryStats | undefined },
  ): FilterStep {
    checkedCallback('filter', filter);
    const condition = conditionOf(where);
    const assertUnchanged = this.#items.watch();
    const { tree } = this.#items;
    const { layout } = tree;
    const meter = checkedMeter(stats);
    try {
      rejectIf(this.#metric?.faultOf(query, layout?.valueLength));
      const bounds = this.#bounds.prepare(query, meter);
      checkQueryBox(bounds, layout?.pointLength);
      const probe = new FilterProbe(this.#bounds, bounds, meter, assertUnchanged);
      const accepts = (id: Id): boolean =>
        condition?.(probe.cellOf(id).data) !== false &&
        (filter === undefined || filter(id, () => this.get(id) as StoredItem<V, D>));
      return { tree, probe, meter, filter: (filter ?? where) && accepts, assertUnchanged };
    } catch (error) {
      throw error instanceof UnfitValue
        ? new HinterlandError('INVALID_QUERY', `query: ${error.message}`)
        : error;
    }
  }

  /** The search checks what comes back, and names `nearestAsync` if it is a promise. */
  #syncRefiner(query: Q, step: FilterStep): (id: Id, cutoff: number) => number {
    return (id, cutoff) => this.#distance(query, this.#valueToRefine(id, step), cutoff) as number;
  }

  #valueToRefine(id: Id, { probe, meter }: FilterStep): V {
    const { leaf, entry } = probe.placeOf(id);
    meter.countDistances(1);
    return this.#items.valueAt(leaf, entry, meter);
  }
}

function checkedDistanceOption<V, Q>(distance: unknown): [Distance<V, Q>, MetricTraits<unknown> | undefined] {
  if (typeof distance === 'function') return [distance as Distance<V, Q>, undefined];
  if (typeof distance !== 'object' || distance === null)
    throw invalidOption('distance', 'a function or a metric', distance);
  const metric = traitsOf(toMetric(distance));
  const within: Distance<V, Q> = (query, value, cutoff) => {
    const result = metric.distanceWithin(query, value, cutoff);
    return result > cutoff ? Infinity : result;
  };
  return [within, metric];
}

function checkQueryBox(bounds: QueryBounds | undefined, dimensions: number | undefined): void {
  // The box of a query, unlike a point, may be open outward.
  const closed = (corner: unknown, open: number): unknown =>
    Array.isArray(corner) || ArrayBuffer.isView(corner)
      ? Array.from(corner as unknown[]).map((end) => (end === open ? 0 : end))
      : corner;
  const fault =
    vectorFault(closed(bounds?.low, -Infinity), dimensions) ??
    vectorFault(closed(bounds?.high, Infinity), bounds?.low.length);
  rejectIf(fault && `in its point for the bounds, ${fault}`);
}

/** Hits that were decided before a change must not come out after it. */
function* guarded<T>(results: Iterable<T>, { assertUnchanged }: FilterStep): Generator<T, void, undefined> {
  for (const result of results) {
    assertUnchanged();
    yield result;
  }
  assertUnchanged();
}

async function* guardedAsync<T>(
  results: AsyncIterable<T>,
  { assertUnchanged }: FilterStep,
): AsyncGenerator<T, void, undefined> {
  for await (const result of results) {
    assertUnchanged();
    yield result;
  }
  assertUnchanged();
}
