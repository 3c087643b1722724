/**
 * Many searches from values that are not in the tree. Each goes down to its nearest leaf, which puts them in spatial
 * order, and widens from there with its neighbours. On the way down it notes its *clearance*, the least bound of all
 * entries that it has passed by. Once its cutoff is below that, it is finished, and never sees the upper levels again.
 */
import { Candidates } from '../codes/candidates.ts';
import type { PointProbe, TreeNode } from '../search/contract.ts';
import { Explored } from '../search/explored.ts';
import { borrow, giveBack, leastOf } from '../search/scratch.ts';
import type { Selection } from '../search/selection.ts';
import { type GroupQuery, GroupSearch } from './group-search.ts';

/** The searches, by their positions. Most live only while their part of the tree is searched. */
export interface Searches<V, Q extends GroupQuery<V>> {
  readonly probes: readonly PointProbe<V>[];
  readonly k: number;
  readonly maxDistance: number;
  start(position: number): Q;
  finish(query: Q): void;
  /** Answers one by a best-first search of its own. */
  searchAlone(position: number): void;
}

const GREATEST_WIDENED_K = 32;

export class RoutedSearch<V, Q extends GroupQuery<V> & { readonly position: number }> extends GroupSearch<V> {
  /** The pairs of a query and an item that have met. */
  pairs = 0;
  readonly #searches: Searches<V, Q>;
  /**
   * Where bounds cost distances, only the best-first order keeps those few: widening takes up to twice as many. It also
   * suits a k that takes in many leaves. Such searches are only put in order, so that each finds its pages in the cache.
   */
  readonly #goAlone: boolean;
  /** By depth and position, the clearance outside the search's node at that depth. */
  readonly #clearances: Float64Array[];

  constructor(searches: Searches<V, Q>, selection: Selection<V> | undefined) {
    super(selection);
    this.#searches = searches;
    // Probes that work in batches gain more from staying together.
    const [probe] = searches.probes;
    this.takesNearestFirst = probe.listCandidatesOfMany === undefined;
    this.#goAlone =
      this.takesNearestFirst &&
      searches.k < Infinity &&
      (probe.sharpMinDist !== undefined || searches.k > GREATEST_WIDENED_K);
    this.#clearances = [new Float64Array(searches.probes.length).fill(NaN)];
  }

  run(root: Explored<V>): void {
    this.#searchBelow(
      root,
      0,
      this.#searches.probes.map((_, position) => position),
    );
  }

  override fromRoot(at: Explored<V>, queries: readonly GroupQuery<V>[]): void {
    if (this.#isSearchedWhole(at.node, queries[0].probe)) this.#searchWhole(at, queries);
    else super.fromRoot(at, queries);
  }

  protected override visitLeaf(leaf: Explored<V>, queries: readonly GroupQuery<V>[]): void {
    this.pairs += queries.length * leaf.node.length;
    super.visitLeaf(leaf, queries);
  }

  /** Takes searches through a whole subtree, and returns those that may want something outside it. */
  #searchBelow(at: Explored<V>, depth: number, positions: number[]): Q[] {
    const searches = this.#searches;
    const clearances = this.#clearances[depth];
    const unfinished: Q[] = [];
    const queries: Q[] = [];
    if (at.node.isLeaf && this.#goAlone) {
      for (const position of positions) searches.searchAlone(position);
    } else if (at.node.isLeaf || this.#isSearchedWhole(at.node, searches.probes[positions[0]])) {
      for (const position of positions) queries.push(searches.start(position));
      this.fromRoot(at, queries);
    } else {
      const groups = this.#route(at.node, depth, positions);
      const slots: number[] = [];
      for (let slot = 0; slot < groups.length - 1; slot++) {
        const group = groups[slot];
        if (group === undefined) continue;
        for (const query of this.#searchBelow(at.passInto(slot), depth + 1, group))
          slots[queries.push(query) - 1] = slot;
      }
      if (queries.length > 0) this.descend(at, queries, slots);
      for (const position of groups.at(-1) ?? []) {
        if (this.#goAlone) searches.searchAlone(position);
        else queries.push(searches.start(position));
      }
    }
    for (const query of queries) {
      if (query.cutoff >= clearances[query.position]) unfinished.push(query);
      else searches.finish(query);
    }
    return unfinished;
  }

  #isSearchedWhole(node: TreeNode<V>, probe: PointProbe<V>): boolean {
    return (
      probe.listNearest !== undefined &&
      node.asLeaf !== undefined &&
      (!this.isSelective || this.selection?.hasFields === true)
    );
  }

  #searchWhole({ node, context, parent, slot }: Explored<V>, queries: readonly GroupQuery<V>[]): void {
    const leaf = new Explored(context, node.asLeaf, parent, slot);
    if (this.isSelective) {
      this.visitLeaf(leaf, queries);
      return;
    }
    const list = Candidates.borrow();
    for (const query of queries) {
      const { probe } = query;
      list.length = 0;
      probe.listNearest?.(node, this.#searches.k, query.cutoff, list);
      const { entries, lowers, uppers, length } = list;
      this.pairs += length;
      for (let i = 0; i < length; i++) {
        if (!(lowers[i] <= query.cutoff)) continue;
        const distance =
          lowers[i] === uppers[i] ? lowers[i] : probe.distance(leaf.node, entries[i], query.cutoff);
        if (distance <= query.cutoff) query.offer(leaf, entries[i], distance, distance);
      }
    }
    list.giveBack();
  }

  /** The positions whose nearest entry each is; and, after those, the ones that want nothing in the node. */
  #route(node: TreeNode<V>, depth: number, positions: number[]): (number[] | undefined)[] {
    const { probes, maxDistance } = this.#searches;
    const { length } = node;
    const outer = this.#clearances[depth];
    const inner = (this.#clearances[depth + 1] ??= new Float64Array(probes.length));
    const groups = new Array<number[] | undefined>(length + 1);
    const bounds = borrow(length);
    for (const position of positions) {
      const probe = probes[position];
      probe.minDist(node, bounds, maxDistance);
      this.selection?.exclude(node, bounds);
      if (probe.sharpMinDist !== undefined) sharpenNearest(probe, node, bounds, maxDistance);
      let nearest = length;
      let least = Infinity;
      let second = Infinity;
      for (let entry = 0; entry < length; entry++) {
        const bound = bounds[entry];
        if (!(bound < second)) continue;
        second = bound < least ? least : bound;
        if (bound >= least) continue;
        least = bound;
        nearest = entry;
      }
      inner[position] = outer[position] < second ? outer[position] : second;
      (groups[least <= maxDistance ? nearest : length] ??= []).push(position);
    }
    giveBack(bounds);
    return groups;
  }
}

/** Gives the dearer bound to every entry that could be the nearest. Where regions overlap, the deepest then is. */
function sharpenNearest<V>(
  probe: PointProbe<V>,
  node: TreeNode<V>,
  bounds: Float64Array,
  cutoff: number,
): void {
  const first = leastOf(bounds, node.length);
  for (let step = 0, least = cutoff; step < node.length; step++) {
    const entry = (first + step) % node.length;
    if (!(bounds[entry] <= least)) continue;
    const sharp = probe.sharpMinDist?.(node, entry) ?? 0;
    if (sharp > bounds[entry] || bounds[entry] <= 0) bounds[entry] = sharp;
    least = Math.min(least, Math.max(bounds[entry], 0));
  }
}
