/**
 * Reverse kNN with nothing precomputed, after Achtert, Kriegel, Kröger, Renz and Züfle (EDBT 2009).
 *
 * Subtrees are taken nearest first, and dropped, reported whole or opened. The items that the pruner leaves are
 * then decided by counting their rivals. They come last, when the pages around them have been read.
 */
import type { Neighbor } from '@hinterland/core';
import {
  borrow,
  Candidates,
  distanceOf,
  type Explored,
  giveBack,
  listCandidates,
  neighborOf,
  type Selection,
} from '@hinterland/core/internal';
import { Bisectors } from './bisectors.ts';
import { BoundsPruner } from './bounds-pruner.ts';
import type { Contest, Pruner } from './contest.ts';
import { RivalCounts } from './rival-counts.ts';
import { isTrueHit } from './true-hits.ts';
import { type Visitor, walk } from './walk.ts';

export class Traversal<V> implements Visitor<V> {
  readonly #contest: Contest<V>;
  readonly #selection: Selection<V> | undefined;
  readonly #leaves: Explored<V>[] = [];
  readonly #hits: Neighbor[] = [];
  readonly #counts: RivalCounts<V>;
  #pruner!: Pruner<V>;

  constructor(contest: Contest<V>, selection: Selection<V> | undefined) {
    this.#contest = contest;
    this.#selection = selection;
    this.#counts = new RivalCounts(contest, this.#hits);
  }

  /** The answer, in no order. */
  run(root: Explored<V>): Neighbor[] {
    const bisectors = Bisectors.of(this.#contest, root.context.tree.metric);
    this.#pruner = bisectors ?? new BoundsPruner(this.#contest);
    walk(root, this);
    for (const leaf of this.#leaves) this.#takeItems(leaf, false);
    bisectors?.giveBack();
    this.#counts.finish();
    return this.#hits;
  }

  boundsOf(at: Explored<V>): Float64Array {
    const { node, context } = at;
    const bounds = this.#pruner.boundsOf(at);
    for (let entry = 0; context.report !== undefined && entry < node.length; entry++)
      if (Number.isNaN(bounds[entry])) context.report('self', node, entry);
    this.#selection?.exclude(node, bounds);
    return bounds;
  }

  opens(at: Explored<V>, entry: number, bounds: Float64Array): boolean {
    const verdict =
      this.#pruner.dropOf(at, entry, bounds) ?? (this.#isTrueHit(at, entry, bounds) ? 'hit' : undefined);
    if (verdict === undefined) return true;
    at.context.report?.(verdict, at.node, entry);
    if (verdict === 'hit') this.#takeAll(at.open(entry));
    return false;
  }

  visitLeaf(leaf: Explored<V>): void {
    this.#pruner.meet(leaf);
    // Where counts go in batches nearly every leaf is read, and to come back to it would be to read it twice.
    if (this.#counts.areBatched) this.#takeItems(leaf, false);
    else this.#leaves.push(leaf);
  }

  #isTrueHit(at: Explored<V>, entry: number, bounds: Float64Array): boolean {
    const { k, competitors } = this.#contest;
    // More than k items are each other's possible rivals.
    if (competitors === undefined && at.node.count(entry) > k) return false;
    return this.#pruner.mayBeHit?.(at, entry, bounds) !== false && isTrueHit(this.#contest, at, entry);
  }

  #takeAll(at: Explored<V>): void {
    const { node } = at;
    if (node.isLeaf) this.#takeItems(at, true);
    for (let entry = 0; !node.isLeaf && entry < node.length; entry++)
      if (this.#selection?.excludes(node, entry) !== true) this.#takeAll(at.open(entry));
  }

  #takeItems(leaf: Explored<V>, areHits: boolean): void {
    const { node, context } = leaf;
    const limits = borrow(node.length);
    if (areHits) limits.fill(Infinity, 0, node.length);
    else this.#pruner.limitsOf(leaf, limits);
    const list = Candidates.borrow();
    let open = 0;
    while (open < node.length && limits[open] < 0) open++;
    if (open < node.length) listCandidates(this.#contest.query, node, 0, list, limits);
    // The items that were not listed matter only to a report.
    const isWatched = context.report !== undefined;
    for (let at = 0, entry = 0; isWatched ? entry < node.length : at < list.length; entry++) {
      if (!isWatched) entry = list.entries[at];
      const listed = at < list.length && list.entries[at] === entry ? at++ : -1;
      const limit = limits[entry];
      const isOpen = listed >= 0 && list.lowers[listed] <= limit;
      if (isOpen && this.#selection?.accepts(node, entry) === false) continue;
      const distance = isOpen ? distanceOf(this.#contest.query, node, list, listed, limit) : NaN;
      if (areHits) this.#hits.push(neighborOf(node.id(entry), distance));
      else if (distance <= limit) this.#counts.add(leaf, entry, distance, this.#pruner.nearestRivals);
      else context.report?.('mutual', node, entry);
    }
    list.giveBack();
    giveBack(limits);
  }
}
