/** Which items a query may answer with, and what it tells of them: its `where`, `filter` and `withItems`. */
import type { Candidates } from '../codes/candidates.ts';
import type { Id, Neighbor } from '../items.ts';
import { type Meter, UNMETERED } from '../stats.ts';
import type { ItemReader, Matcher, PointProbe, TreeIndex, TreeNode } from './contract.ts';
import { listCandidates } from './filter-step.ts';
import { ALL, itemReaderOf, NONE, SOME } from './item-reader.ts';
import {
  assertUnchanged,
  checkedCallback,
  type Filter,
  type Hit,
  type ItemOptions,
  invalidOption,
  type ItemNeighbor,
  type QueryOptions,
  type StoredItem,
} from './options.ts';
import { type Clause, clausesOf, meetsAll, type Where } from './where.ts';

/** Whether an entry of a leaf may be in the answer. */
export type EntryFilter<V> = (leaf: TreeNode<V>, entry: number) => boolean;

export type SelectionOptions<V, D> = Pick<QueryOptions<V, D>, 'filter' | 'where'> & ItemOptions;

/** Picking out one entry to bound costs about as much as a probe's own filter step takes for so many. */
const ENTRIES_PER_PICK = 12;

type Watched = { readonly revision: number };

/** The `get` of a callback. One that outlives a change of the tree has only the id to go by. */
export function itemGetter<V, D = unknown>(
  tree: TreeIndex<V>,
  leaf: TreeNode<V>,
  entry: number,
): () => StoredItem<V, D> {
  const { revision } = tree;
  const id = leaf.id(entry);
  return () => {
    const store = tree as { get?: (id: Id) => unknown };
    const item =
      tree.revision === revision || store.get === undefined
        ? itemReaderOf(tree).item(leaf, entry, UNMETERED)
        : (store.get(id) ?? { id, value: leaf.value(entry, UNMETERED) });
    return item as StoredItem<V, D>;
  };
}

/** Undefined if the options ask for nothing. The filter throws if it changes `watched` under the query. */
export function selectionOf<V, D>(
  tree: TreeIndex<V>,
  options: SelectionOptions<V, D>,
  meter: Meter,
  watched: Watched = tree,
): Selection<V> | undefined {
  const { filter, where, withItems = false } = options;
  if (typeof withItems !== 'boolean') throw invalidOption('withItems', 'true or false', withItems);
  if (filter === undefined && where === undefined && !withItems) return undefined;
  return new Selection(tree, options as SelectionOptions<V, unknown>, meter, watched);
}

export class Selection<V> {
  /** False if it only notes where the items lie. */
  readonly isStrict: boolean;
  readonly withItems: boolean;
  readonly #tree: TreeIndex<V>;
  readonly #reader: ItemReader<V>;
  readonly #meter: Meter;
  readonly #watched: Watched;
  readonly #revision: number;
  readonly #filter: Filter<V> | undefined;
  readonly #clauses: Clause[];
  readonly #matcher: Matcher<V> | undefined;
  /** Under `withItems`, the place of each accepted item. */
  readonly #places: Map<Id, { leaf: TreeNode<V>; entry: number }> | undefined;

  constructor(tree: TreeIndex<V>, options: SelectionOptions<V, unknown>, meter: Meter, watched: Watched) {
    this.#tree = tree;
    this.#reader = itemReaderOf(tree);
    this.#meter = meter;
    this.#watched = watched;
    this.#revision = watched.revision;
    this.#filter = checkedCallback('filter', options.filter);
    this.#clauses = clausesOf(options.where);
    this.#matcher = this.#clauses.length > 0 ? this.#reader.matcher?.(options.where as Where) : undefined;
    this.withItems = options.withItems === true;
    this.#places = this.withItems ? new Map() : undefined;
    this.isStrict = this.#filter !== undefined || this.#clauses.length > 0;
  }

  /** Whether the tree can judge the condition by its fields, which costs less than any distance. */
  get hasFields(): boolean {
    return this.#matcher !== undefined;
  }

  /** Whether NONE, ALL or SOME of an entry's items meet the condition, by the tree's fields. */
  verdictOn(node: TreeNode<V>, entry: number): number {
    return this.#matcher?.match(node, entry) ?? (this.#clauses.length > 0 ? SOME : ALL);
  }

  /** Whether the fields show that an entry holds no item to accept. */
  excludes(node: TreeNode<V>, entry: number): boolean {
    return this.#matcher?.match(node, entry) === NONE;
  }

  /** Makes the bound NaN, which is within no cutoff, for each entry within `cutoff` that holds no item to accept. */
  exclude(node: TreeNode<V>, bounds: Float64Array, cutoff = Infinity): void {
    const matcher = this.#matcher;
    for (let entry = 0; matcher !== undefined && entry < node.length; entry++)
      if (bounds[entry] <= cutoff && matcher.match(node, entry) === NONE) bounds[entry] = NaN;
  }

  /** Whether the fields leave so few entries of a leaf open that bounding those alone is cheaper than bounding all. */
  boundsSingly(probe: PointProbe<V>, leaf: TreeNode<V>): boolean {
    if (this.#matcher === undefined) return false;
    const open = borrowEntries(leaf);
    const count = listOpen(this.#matcher, leaf, open);
    spareEntries = open;
    return areFew(probe, leaf, count);
  }

  /** The filter step, for just those entries of a leaf that the tree's fields leave open. */
  listCandidates(probe: PointProbe<V>, leaf: TreeNode<V>, cutoff: number, list: Candidates): void {
    if (this.#matcher === undefined) {
      listCandidates(probe, leaf, cutoff, list);
      return;
    }
    const open = borrowEntries(leaf);
    const count = listOpen(this.#matcher, leaf, open);
    list.length = 0;
    if (count > 0 && areFew(probe, leaf, count)) probe.listCandidatesAmong?.(leaf, open, count, cutoff, list);
    else if (count > 0) {
      listCandidates(probe, leaf, cutoff, list);
      const { entries, lowers, uppers, length: listed } = list;
      list.length = 0;
      for (let at = 0, next = 0; at < listed; at++) {
        while (next < count - 1 && open[next] < entries[at]) next++;
        if (open[next] === entries[at]) list.add(entries[at], lowers[at], uppers[at]);
      }
    }
    spareEntries = open;
  }

  /** Whether an item meets the condition and then passes the filter. */
  admits(leaf: TreeNode<V>, entry: number): boolean {
    if (this.#clauses.length > 0) {
      const verdict = this.verdictOn(leaf, entry);
      if (verdict === NONE) return false;
      if (verdict !== ALL && !meetsAll(this.#clauses, this.#reader.data(leaf, entry, this.#meter)))
        return false;
    }
    if (this.#filter === undefined) return true;
    const isAccepted = this.#filter(leaf.id(entry), itemGetter(this.#tree, leaf, entry));
    if (typeof isAccepted === 'object' && (isAccepted as unknown) instanceof Promise)
      throw invalidOption('filter', 'synchronous', isAccepted);
    assertUnchanged(this.#watched, this.#revision);
    return isAccepted;
  }

  /** `admits`, and it remembers the item's place for `complete`. */
  readonly accepts: EntryFilter<V> = (leaf, entry) => {
    if (!this.admits(leaf, entry)) return false;
    this.#places?.set(leaf.id(entry), { leaf, entry });
    return true;
  };

  /** An accepted item as a member of the answer. Each can be completed once. */
  readonly complete = (neighbor: Neighbor): Neighbor => {
    const place = this.#places?.get(neighbor.id);
    if (place === undefined) return neighbor;
    this.#places?.delete(neighbor.id);
    return this.itemNeighbor(place.leaf, place.entry, neighbor.distance);
  };

  itemNeighbor(leaf: TreeNode<V>, entry: number, distance: number): ItemNeighbor<V> {
    const { id, value, data } = this.#reader.item(leaf, entry, this.#meter);
    return itemNeighborOf(id, distance, value, data);
  }
}

export function itemNeighborOf<V>(id: Id, distance: number, value: V, data: unknown): ItemNeighbor<V> {
  return (data === undefined ? { id, distance, value } : { id, distance, value, data }) as ItemNeighbor<V>;
}

/** The answer as the user gets it. */
export function completed<V, D, W extends boolean>(
  neighbors: Neighbor[],
  selection: Selection<V> | undefined,
): Hit<V, D, W>[] {
  return (selection === undefined ? neighbors : neighbors.map(selection.complete)) as Hit<V, D, W>[];
}

function areFew<V>(probe: PointProbe<V>, leaf: TreeNode<V>, entries: number): boolean {
  if (probe.listCandidatesAmong === undefined) return false;
  return probe.listCandidates === undefined || entries * ENTRIES_PER_PICK <= leaf.length;
}

function listOpen<V>(matcher: Matcher<V>, leaf: TreeNode<V>, open: Int32Array): number {
  if (matcher.listOpen !== undefined) return matcher.listOpen(leaf, open);
  let count = 0;
  for (let entry = 0; entry < leaf.length; entry++)
    if (matcher.match(leaf, entry) !== NONE) open[count++] = entry;
  return count;
}

/** On loan, like the arrays of `scratch.ts`. */
let spareEntries: Int32Array | undefined;

function borrowEntries({ length }: { length: number }): Int32Array {
  const entries = spareEntries;
  spareEntries = undefined;
  return entries !== undefined && entries.length >= length ? entries : new Int32Array(2 * length);
}
