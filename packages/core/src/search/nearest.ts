/** Best-first kNN (Hjaltason and Samet, 1995): it reads no node that the bounds rule out. */
import { Candidates } from '../codes/candidates.ts';
import type { PointProbe, TreeIndex, TreeNode } from './contract.ts';
import type { Neighbor } from '../items.ts';
import type { Meter } from '../stats.ts';
import { MinHeap } from './min-heap.ts';
import { type Best, bestOf } from './best.ts';
import { Deferred } from './deferred.ts';
import {
  assertQuery,
  checkedDistance,
  checkedK,
  checkedMeter,
  invalidOption,
  type Hit,
  type ItemOptions,
  type QueryOptions,
  type Searchable,
} from './options.ts';
import { borrow, giveBack, leastOf } from './scratch.ts';
import { completed, type Selection, selectionOf } from './selection.ts';
import { mayBeWithin, listOrScan } from './filter-step.ts';

/** The options of {@link nearest}. */
export interface NearestOptions<V = unknown, D = unknown> extends QueryOptions<V, D>, ItemOptions {
  /** A positive integer or Infinity. */
  k: number;
  /** Also return every item that ties with the k-th. */
  ties?: boolean | undefined;
  /** Inclusive. */
  maxDistance?: number | undefined;
}

/**
 * The k items nearest to `query`, by distance and then id.
 *
 * @example
 * ```ts
 * import { ARTree, nearest } from 'hinterland';
 *
 * const tree = new ARTree({ dimensions: 2 });
 * tree.insert({ id: 'mill', value: [3, 4] });
 * console.log(nearest(tree, [0, 0], { k: 5, maxDistance: 10 })); // [ { id: 'mill', distance: 5 } ]
 * ```
 */
export function nearest<V, D = unknown, W extends boolean = boolean>(
  tree: Searchable<V, D>,
  query: NoInfer<V>,
  options: NearestOptions<NoInfer<V>, NoInfer<D>> & ItemOptions<W>,
): Hit<V, D, W>[] {
  assertQuery(tree, options, '{ k: 5 }');
  const { ties = false, maxDistance = Infinity } = options;
  if (typeof ties !== 'boolean') throw invalidOption('ties', 'true or false', ties);
  const k = checkedK(options.k);
  const limits = { k, ties, maxDistance: checkedDistance('maxDistance', maxDistance) };
  const meter = checkedMeter(options.stats);
  const selection = selectionOf(tree, options, meter);
  return searchNearest(tree, tree.probe(query, meter), meter, limits, selection) as Hit<V, D, W>[];
}

/** `nearest`, once its arguments are checked. */
export function searchNearest<V>(
  tree: TreeIndex<V>,
  probe: PointProbe<V>,
  meter: Meter,
  { k, ties, maxDistance }: { k: number; ties: boolean; maxDistance: number },
  selection: Selection<V> | undefined,
): Neighbor[] {
  const best = bestOf(k, ties, maxDistance);
  new NearestSearch(probe, meter, k, best, selection).run(tree.root(meter));
  return completed(best.finish(), selection);
}

/**
 * An inner node that has been read. It stands in the queue once, under its nearest unvisited entry,
 * because most of its entries are never visited and would be queued for nothing.
 */
interface OpenNode<V> {
  readonly node: TreeNode<V>;
  /** NaN once visited. */
  readonly bounds: Float64Array;
  next: number;
  /** The entries whose bound has been sharpened. */
  sharpened: number[] | undefined;
}

class NearestSearch<V> {
  readonly #probe: PointProbe<V>;
  readonly #meter: Meter;
  readonly #k: number;
  readonly #best: Best;
  readonly #selection: Selection<V> | undefined;
  readonly #queue = new MinHeap<OpenNode<V>>();
  #deferred: Deferred<TreeNode<V>> | undefined;
  /** No item of the answer is farther, by the distances and the upper bounds seen so far. */
  #cutoff = Infinity;
  /** The leaves visited so far, where close codes bound them. */
  #codedLeaves = 0;

  constructor(
    probe: PointProbe<V>,
    meter: Meter,
    k: number,
    best: Best,
    selection: Selection<V> | undefined,
  ) {
    this.#probe = probe;
    this.#meter = meter;
    this.#k = k;
    this.#best = best;
    this.#selection = selection;
    this.#cutoff = best.cutoff;
  }

  run(root: TreeNode<V>): void {
    const queue = this.#queue;
    this.#visit(root);
    while (queue.size > 0) {
      const open = queue.pop();
      const { node, bounds, next } = open;
      if (bounds[next] > this.#cutoff) {
        giveBack(bounds);
        continue;
      }
      if (this.#probe.scanLeaf !== undefined) {
        this.#scan(open);
        continue;
      }
      if (this.#codedLeaves >= LEAVES_BY_NEARNESS && bounds[next] <= WELL_WITHIN * this.#cutoff)
        this.#visitInOrder(open);
      else if (this.#selection?.excludes(node, next) === true) bounds[next] = NaN;
      else if (!this.#sharpen(open)) {
        bounds[next] = NaN;
        this.#visit(node.child(next, this.#meter));
      }
      this.#enqueue(open);
    }
    this.#measureDeferred();
  }

  /** Where nothing prunes, order buys nothing, and a node's children lie side by side in memory. */
  #scan({ node, bounds }: OpenNode<V>): void {
    for (let entry = node.length - 1; entry >= 0; entry--) {
      if (!(bounds[entry] <= this.#cutoff) || this.#selection?.excludes(node, entry) === true) continue;
      if (mayBeWithin(this.#probe, node, entry, this.#cutoff)) this.#visit(node.child(entry, this.#meter));
    }
    giveBack(bounds);
  }

  /** By now the cutoff hardly falls, so these would all be read, and their codes lie side by side in memory. */
  #visitInOrder({ node, bounds }: OpenNode<V>): void {
    for (let entry = 0; entry < node.length; entry++) {
      if (!(bounds[entry] <= WELL_WITHIN * this.#cutoff)) continue;
      bounds[entry] = NaN;
      if (this.#selection?.excludes(node, entry) !== true) this.#visit(node.child(entry, this.#meter), true);
    }
  }

  /** Gives the next entry its dearer bound, once, and tells whether that moved it back. */
  #sharpen(open: OpenNode<V>): boolean {
    const { node, bounds, next } = open;
    if (this.#probe.sharpMinDist === undefined || open.sharpened?.includes(next) === true) return false;
    const sharp = this.#probe.sharpMinDist(node, next);
    if (sharp <= bounds[next]) return false;
    (open.sharpened ??= []).push(next);
    bounds[next] = sharp;
    return true;
  }

  #visit(node: TreeNode<V>, isInOrder = false): void {
    if (this.#probe.listNearest !== undefined && this.#takePage(node)) return;
    if (node.isLeaf && this.#probe.isExact !== true) {
      this.#takeBounded(node);
      return;
    }
    const bounds = borrow(node.length);
    this.#probe.minDist(node, bounds, this.#cutoff);
    if (!node.isLeaf) {
      const open = { node, bounds, next: 0, sharpened: undefined };
      if (isInOrder) this.#visitInOrder(open);
      this.#enqueue(open);
      return;
    }
    this.#takeExact(node, bounds);
    giveBack(bounds);
  }

  /** Takes the items of a page's blocks at once, unless a filter or a payload must be asked about each. */
  #takePage(page: TreeNode<V>): boolean {
    const { asLeaf: leaf } = page;
    const selection = this.#selection;
    if (leaf === undefined) return false;
    if (selection?.isStrict === true) {
      if (selection.hasFields) this.#takeBounded(leaf);
      return selection.hasFields;
    }
    if (this.#k > MOST_LISTED) return false;
    const list = Candidates.borrow();
    this.#probe.listNearest?.(page, this.#k, this.#cutoff, list);
    const { entries, lowers, uppers, length } = list;
    for (let at = 0; at < length; at++) this.#take(leaf, entries[at], lowers[at], uppers[at]);
    list.giveBack();
    return true;
  }

  #enqueue(open: OpenNode<V>): void {
    const { node, bounds } = open;
    open.next = leastOf(bounds, node.length);
    if (bounds[open.next] <= this.#cutoff) this.#queue.push(bounds[open.next], open);
    else giveBack(bounds);
  }

  #takeExact(leaf: TreeNode<V>, distances: Float64Array): void {
    const best = this.#best;
    for (let entry = 0; entry < leaf.length; entry++) {
      if (distances[entry] > best.cutoff) continue;
      if (this.#selection === undefined || this.#selection.accepts(leaf, entry))
        best.offer(leaf.id(entry), distances[entry]);
    }
    this.#cutoff = best.cutoff;
  }

  #takeBounded(leaf: TreeNode<V>): void {
    const list = Candidates.borrow();
    if (this.#deferred !== undefined) this.#codedLeaves++;
    // A filter may spare the metric.
    if (this.#selection?.isStrict === true)
      this.#selection.listCandidates(this.#probe, leaf, this.#cutoff, list);
    else listOrScan(this.#probe, leaf, this.#cutoff, list);
    const { entries, lowers, uppers, length } = list;
    // The likeliest items go first while there is no cutoff, so that it starts out tight.
    for (
      let taken = 0;
      taken < Math.min(length, MOST_TAKEN_IN_ORDER) && !this.#best.isFull && this.#deferred === undefined;
      taken++
    ) {
      const at = leastOf(lowers, length);
      this.#take(leaf, entries[at], lowers[at], uppers[at]);
      lowers[at] = NaN;
    }
    for (let at = 0; at < length; at++) this.#take(leaf, entries[at], lowers[at], uppers[at]);
    list.giveBack();
  }

  #take(leaf: TreeNode<V>, entry: number, lower: number, upper: number): void {
    const best = this.#best;
    if (!(lower <= this.#cutoff) || (lower === best.cutoff && !best.admitsTie(leaf.id(entry)))) return;
    if (this.#selection !== undefined && !this.#selection.accepts(leaf, entry)) return;
    if (lower === upper) this.#offer(leaf, entry, lower);
    else if (upper === Infinity) this.#measure(leaf, entry);
    else this.#defer(leaf, entry, lower, upper);
  }

  #defer(leaf: TreeNode<V>, entry: number, lower: number, upper: number): void {
    const deferred = (this.#deferred ??= new Deferred(this.#k));
    const isFull = deferred.add(leaf, entry, lower, upper);
    if (deferred.cutoff < this.#cutoff) this.#cutoff = deferred.cutoff;
    if (isFull) this.#measureDeferred();
  }

  #measureDeferred(): void {
    this.#deferred?.take((leaf, entry, lower) => {
      if (lower <= this.#best.cutoff) this.#measure(leaf, entry);
    });
  }

  #measure(leaf: TreeNode<V>, entry: number): void {
    const cutoff = this.#cutoff;
    const distance = this.#probe.distance(leaf, entry, cutoff);
    if (distance <= cutoff) this.#offer(leaf, entry, distance);
  }

  #offer(leaf: TreeNode<V>, entry: number, distance: number): void {
    const best = this.#best;
    best.offer(leaf.id(entry), distance);
    if (best.cutoff < this.#cutoff) this.#cutoff = best.cutoff;
  }
}

/** After so many leaves of codes, entries whose bound is within this share of the cutoff are taken as they lie. */
const LEAVES_BY_NEARNESS = 32;
const WELL_WITHIN = 0.75;

/** A probe keeps its list of the nearest in order, which is quadratic in k. */
const MOST_LISTED = 32;

/** Picking the least again and again is quadratic, so it stops here. */
const MOST_TAKEN_IN_ORDER = 16;
