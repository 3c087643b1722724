/** Joins of two sets. `left` is taken a window at a time, so memory stays bounded however long it is. */
import { HinterlandError, show } from '../errors.ts';
import { type Id, isId, type Neighbor } from '../items.ts';
import type { ProgressOptions } from '../progress.ts';
import type { TreeIndex } from '../search/contract.ts';
import { QueryContext } from '../search/explored.ts';
import { type NearestOptions, searchNearest } from '../search/nearest.ts';
import {
  assertQuery,
  assertUnchanged,
  checkedDistance,
  checkedK,
  checkedMeter,
  checkedProgress,
  type Hit,
  invalidOption,
  type ItemOptions,
  type Searchable,
} from '../search/options.ts';
import { type Selection, selectionOf } from '../search/selection.ts';
import type { WithinOptions } from '../search/within.ts';
import type { Meter, QueryStats } from '../stats.ts';
import { HeldItems } from './held-items.ts';
import { LARGEST_WINDOW, Pending } from './pending.ts';
import { type Batch, streamed } from './streaming.ts';
import { type Question, Window } from './window.ts';

/** The options of {@link knnJoin}: those of `nearest`, with progress and cancellation. */
export interface KnnJoinOptions<V = unknown, D = unknown>
  extends Omit<NearestOptions<V, D>, 'stats'>, ProgressOptions {}

/** The options of {@link withinJoin}: those of `within`, with progress and cancellation. */
export interface WithinJoinOptions<V = unknown, D = unknown>
  extends Omit<WithinOptions<V, D>, 'stats'>, ProgressOptions {}

type Left<V> = Iterable<{ id: Id; value: V }>;
type Row<N> = { id: Id; neighbors: N[] };

/** Enough to share the passes of a tree that prunes little. Larger windows must have proved cheap. */
const FIRST_WINDOW = 256;
const GROWTH = 16;
/** Nothing is reported while a window is searched, so it should make no more pairs of a query and an item meet. */
const PAIRS_PER_WINDOW = 2 ** 24;
/** The summed lengths of a window's values, of which its probes hold copies. */
const COORDINATES_PER_WINDOW = 2 ** 21;
const ROWS_PER_BATCH = 64;

/**
 * Each item of `left`, in order, with what `nearest` finds for it in `right`. Items that lie close together share
 * their work, so this is also the fast way to ask many queries. `left` is read ahead, and may be longer than memory.
 *
 * @example
 * ```ts
 * import { ARTree, knnJoin } from 'hinterland';
 *
 * const depots = new ARTree({ dimensions: 2 });
 * depots.insert({ id: 'mill', value: [3, 4] });
 * const [{ id, neighbors }] = knnJoin([{ id: 1, value: [0, 0] }], depots, { k: 1 });
 * console.log(id, neighbors); // 1 [ { id: 'mill', distance: 5 } ]
 * ```
 */
export function knnJoin<V, D = unknown, W extends boolean = boolean>(
  left: Iterable<{ id: Id; value: NoInfer<V> }>,
  right: Searchable<V, D>,
  options: KnnJoinOptions<NoInfer<V>, NoInfer<D>> & ItemOptions<W>,
): Generator<{ id: Id; neighbors: Hit<V, D, W>[] }, void> {
  assertQuery(right, options, '{ k: 5 }');
  const { ties = false, maxDistance = Infinity } = options;
  if (typeof ties !== 'boolean') throw invalidOption('ties', 'true or false', ties);
  const limits = { k: checkedK(options.k), maxDistance: checkedDistance('maxDistance', maxDistance) };
  return join(left, right, options, { ...limits, ties: ties ? 'all' : 'byId' });
}

/** Each item of `left`, in order, with what `within` finds for it in `right`. It works as {@link knnJoin} does. */
export function withinJoin<V, D = unknown, W extends boolean = boolean>(
  left: Iterable<{ id: Id; value: NoInfer<V> }>,
  right: Searchable<V, D>,
  options: WithinJoinOptions<NoInfer<V>, NoInfer<D>> & ItemOptions<W>,
): Generator<{ id: Id; neighbors: Hit<V, D, W>[] }, void> {
  assertQuery(right, options, '{ radius: 1 }');
  return join(left, right, options, {
    k: Infinity,
    ties: 'byId',
    maxDistance: checkedDistance('radius', options.radius),
  });
}

function join<V, D, N>(
  left: Left<V>,
  right: TreeIndex<V>,
  options: Omit<WithinJoinOptions<V, D>, 'radius'> & { stats?: QueryStats },
  limits: Omit<Question<V>, 'selection' | 'ask'>,
): Generator<Row<N>, void> {
  if (typeof (left as Partial<Left<V>> | null | undefined)?.[Symbol.iterator] !== 'function')
    throw invalidOption('left', 'an iterable of { id, value }', left);
  const { length, size, revision } = left as { length?: unknown; size?: unknown; revision?: unknown };
  // A tree on the left is read ahead, so its own iterator would notice a change late. Revisions only grow.
  const trees =
    typeof revision !== 'number'
      ? right
      : {
          get revision() {
            return right.revision + (left as unknown as TreeIndex<V>).revision;
          },
        };
  const meter = checkedMeter(options.stats);
  const select = (): Selection<V> | undefined => selectionOf(right, options, meter, trees);
  const alone = { ...limits, ties: limits.ties === 'all' };
  const question: Question<V> = {
    ...limits,
    selection: select(),
    ask: (probe) => searchNearest(right, probe, meter, alone, select()),
  };
  const total = [length, size].find((count) => typeof count === 'number');
  const batches = new TwoSetJoin(right, meter, question).batches(left);
  return streamed(trees, total, checkedProgress(options), batches as Iterable<Batch<Row<N>>>);
}

class TwoSetJoin<V> {
  readonly #right: TreeIndex<V>;
  readonly #revision: number;
  readonly #meter: Meter;
  readonly #window: Window<V>;
  readonly #ids: Id[] = [];
  #pending: Pending<V>;
  #windowSize = FIRST_WINDOW;

  constructor(right: TreeIndex<V>, meter: Meter, question: Question<V>) {
    this.#right = right;
    this.#revision = right.revision;
    this.#meter = meter;
    this.#window = new Window(
      question,
      question.selection?.withItems === true ? new HeldItems(right, meter) : undefined,
    );
    this.#pending = new Pending(right, meter);
  }

  *batches(left: Left<V>): Generator<Batch<Row<Neighbor>>> {
    let position = 0;
    let coordinates = 0;
    let isReading = true;
    try {
      for (const item of left) {
        coordinates += this.#take(item, position++);
        if (this.#ids.length < this.#windowSize && coordinates < COORDINATES_PER_WINDOW) continue;
        coordinates = 0;
        isReading = false;
        yield* this.#answer();
        isReading = true;
      }
    } catch (error) {
      // The items before a bad one get their answers, wherever the windows happen to end.
      if (isReading) yield* this.#answer();
      throw error;
    }
    yield* this.#answer();
  }

  /** Returns about how many numbers the item's value has. */
  #take(item: unknown, position: number): number {
    const { id, value } = (item ?? {}) as { id?: unknown; value: V };
    if (!isId(id)) {
      const problem =
        typeof item === 'object' && item !== null && !Array.isArray(item)
          ? `an id must be a safe integer or a string, got ${show(id)}`
          : `expected an item as { id, value }, got ${show(item)}`;
      throw new HinterlandError('INVALID_ITEM', `the item at position ${position}: ${problem}`);
    }
    try {
      this.#pending.add(value);
    } catch (cause) {
      if (!(cause instanceof HinterlandError) || cause.code !== 'INVALID_QUERY') throw cause;
      throw new HinterlandError(cause.code, `item ${show(id)}: ${cause.message.replace(/^query: /, '')}`, {
        cause,
      });
    }
    this.#ids.push(id);
    const sized = value as { length?: number; size?: number } | null | undefined;
    return Number(sized?.length ?? sized?.size) || COORDINATES_PER_WINDOW / LARGEST_WINDOW;
  }

  /** Answers all the items that have been taken. */
  *#answer(): Generator<Batch<Row<Neighbor>>> {
    const ids = this.#ids.splice(0);
    const pending = this.#pending;
    this.#pending = new Pending(this.#right, this.#meter);
    for (let done = 0; done < ids.length;) {
      const window = this.#search(pending, done, ids.length);
      const count = window.size;
      for (let first = 0; first < count; first += ROWS_PER_BATCH) {
        const results = new Array<Row<Neighbor>>(Math.min(ROWS_PER_BATCH, count - first));
        for (let at = 0; at < results.length; at++)
          results[at] = { id: ids[done + first + at], neighbors: window.answerAt(first + at) };
        yield { items: results.length, results };
      }
      done += count;
    }
  }

  /** Searches as many values from `start` on as have room for their answers, and sizes the next window by them. */
  #search(pending: Pending<V>, start: number, end: number): Window<V> {
    assertUnchanged(this.#right, this.#revision);
    const count = Math.min(this.#windowSize, end - start);
    const window = this.#window.open(count);
    if (
      !window.search(new QueryContext(this.#right, this.#meter).root(), pending.groups(start, start + count))
    ) {
      this.#windowSize = Math.ceil(count / GROWTH);
      return this.#search(pending, start, end);
    }
    const quick = Math.max(FIRST_WINDOW, (count * PAIRS_PER_WINDOW) / (window.pairs + 1));
    this.#windowSize = Math.ceil(Math.min(GROWTH * count, quick, count / window.fill, LARGEST_WINDOW));
    return window;
  }
}
