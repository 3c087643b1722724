/**
 * Many searches at once. They share each page, and in a tree with codes each call of the kernel. Those of the
 * tree's own items start in their leaves and widen, so each has a tight cutoff, or has ended, before it goes far.
 */
import { Candidates } from '../codes/candidates.ts';
import type { PointProbe, TreeNode } from '../search/contract.ts';
import type { Explored } from '../search/explored.ts';
import { listCandidates, listOrScan } from '../search/filter-step.ts';
import { borrow, giveBack, leastOf } from '../search/scratch.ts';
import type { Selection } from '../search/selection.ts';

/** One search. */
export interface GroupQuery<V> {
  readonly probe: PointProbe<V>;
  /** The leaf and entry of the item that it starts from, which it never finds; undefined for a foreign value. */
  readonly home: Explored<V> | undefined;
  readonly entry: number;
  /** Nothing farther matters. It is negative once the search has ended. */
  readonly cutoff: number;
  /** Whether something at this distance, or with this lower bound, matters. */
  wants(distance: number): boolean;
  /** The same for one item, which its id may rule out. */
  admits?(leaf: Explored<V>, entry: number, lower: number): boolean;
  /** Hears of an item that it wants. Equal bounds are the distance; others are close. */
  offer(leaf: Explored<V>, entry: number, lower: number, upper: number): void;
}

/** Where nothing is known of the distances, each query lists the whole leaf. This many pairs keep that list small. */
const PAIRS_PER_LIST = 4096;
/** While lists stay short, up to so many times as many queries share a pass. */
const MOST_STEP_FACTOR = 8;
/** The cutoffs of hosts fall slowly, and copying them costs as much as a pass over the leaf. */
const QUERIES_PER_REFRESH = 32;
/** Once so many queries have wanted this share of a node's entries, the others take all without bounds. */
const TRIAL_QUERIES = 8;
const LEAST_SCANNED = 0.9;
const NONE_ASKED = /* @__PURE__ */ new Int8Array(0);

export class GroupSearch<V> {
  /** Whether a query passes over all that comes before its own item in the tree. */
  protected readonly skipsEarlier: boolean = false;
  /** Whether each query first visits the entry that is nearest to it, because its cutoff may still be loose. */
  protected takesNearestFirst = false;
  protected readonly selection: Selection<V> | undefined;
  /** Whether the selection may rule items out. */
  protected readonly isSelective: boolean;
  /** For each entry of the current leaf, 1 if the selection admits it, -1 if not, and 0 until it is asked. */
  #admitted = NONE_ASKED;
  #stepFactor = 1;

  constructor(selection?: Selection<V>) {
    this.selection = selection;
    this.isSelective = selection?.isStrict === true;
  }

  /** Runs searches from items of the tree to their end. Their leaves must have been opened. */
  fromHomes(queries: readonly GroupQuery<V>[]): void {
    const groups = new Map<Explored<V>, GroupQuery<V>[]>();
    const children = new Map<Explored<V> | undefined, Explored<V>[]>();
    for (const query of queries) {
      let at = query.home as Explored<V>;
      if (!startsList(groups, at, query)) continue;
      while (startsList(children, at.parent, at) && at.parent !== undefined) at = at.parent;
    }
    for (const [leaf, group] of groups) this.meet(leaf, group, true);
    // Groups go upward, and join where their ways meet.
    const searchBelow = (at: Explored<V>): GroupQuery<V>[] => {
      const joined = groups.get(at) ?? [];
      const slots: number[] = [];
      for (const child of children.get(at) ?? []) {
        for (const query of searchBelow(child))
          if (query.cutoff >= 0) slots[joined.push(query) - 1] = child.slot;
      }
      if (slots.length > 0) this.descend(at, joined, slots);
      return joined;
    };
    children.get(undefined)?.forEach(searchBelow);
  }

  /** Takes searches through a whole subtree that holds none of their items. */
  fromRoot(root: Explored<V>, queries: readonly GroupQuery<V>[]): void {
    if (root.node.isLeaf) this.visitLeaf(root, queries);
    else this.descend(root, queries, -1);
  }

  /** Takes searches that have been through their common leaf to their end. */
  protected widen(home: Explored<V>, queries: readonly GroupQuery<V>[]): void {
    for (let at = home; at.parent !== undefined; at = at.parent) this.descend(at.parent, queries, at.slot);
  }

  /** A leaf that is not their own, for those who may want something in it. */
  protected visitLeaf(leaf: Explored<V>, queries: readonly GroupQuery<V>[]): void {
    this.meet(leaf, queries, false);
  }

  /** Offers the items of a leaf to the queries and, if given, the queries' items to the leaf's own `hosts`. */
  meet(
    leaf: Explored<V>,
    queries: readonly GroupQuery<V>[],
    isHome: boolean,
    hosts?: readonly GroupQuery<V>[],
  ): void {
    const { node } = leaf;
    const { probe } = queries[0];
    if (this.isSelective && this.#admitted.length < node.length)
      this.#admitted = new Int8Array(2 * node.length);
    else if (this.isSelective) this.#admitted.fill(0, 0, node.length);
    if (probe.isExact === true && probe.listCandidates === undefined && hosts === undefined) {
      this.#measureAll(leaf, queries, isHome);
      return;
    }
    const list = Candidates.borrow();
    const entryCutoffs = hosts && borrow(node.length);
    const isShared =
      probe.listCandidatesOfMany !== undefined && this.selection?.boundsSingly(probe, node) !== true;
    const leastStep = isShared ? 4 * Math.ceil(PAIRS_PER_LIST / 4 / (node.length || 1)) : 1;
    for (let first = 0, step = 0; first < queries.length; first += step) {
      step = isShared && hosts === undefined ? leastStep * this.#stepFactor : leastStep;
      if (entryCutoffs !== undefined && (step > 1 || first % QUERIES_PER_REFRESH === 0))
        hosts?.forEach(({ cutoff }, entry) => (entryCutoffs[entry] = cutoff));
      const { probe: own, cutoff } = queries[first];
      if (!isShared && this.isSelective) this.selection?.listCandidates(own, node, cutoff, list);
      else if (!isShared && (isHome || hosts !== undefined))
        listCandidates(own, node, cutoff, list, entryCutoffs);
      else if (!isShared) listOrScan(own, node, cutoff, list);
      else {
        const group = queries.slice(first, first + step);
        list.length = 0;
        probe.listCandidatesOfMany?.(group.map(probeOf), group.map(cutoffOf), node, list, entryCutoffs);
      }
      const { sources, entries, lowers, uppers, length } = list;
      this.#stepFactor = 2 * length > PAIRS_PER_LIST ? 1 : Math.min(this.#stepFactor + 1, MOST_STEP_FACTOR);
      for (let at = 0; at < length; at++) {
        const query = queries[first + sources[at]];
        const entry = entries[at];
        const host = hosts?.[entry];
        let lower = lowers[at];
        let upper = uppers[at];
        if (
          !(query.wants(lower) || host?.wants(lower) === true) ||
          (isHome && this.#skips(entry, query.entry))
        )
          continue;
        if (query.admits?.(leaf, entry, lower) === false || (this.isSelective && !this.#admits(node, entry)))
          continue;
        if (upper === Infinity)
          lower = upper = query.probe.distance(node, entry, Math.max(query.cutoff, host?.cutoff ?? 0));
        if (query.wants(lower)) query.offer(leaf, entry, lower, upper);
        if (host?.wants(lower) === true) host.offer(query.home as Explored<V>, query.entry, lower, upper);
      }
    }
    if (entryCutoffs !== undefined) giveBack(entryCutoffs);
    list.giveBack();
  }

  #measureAll(leaf: Explored<V>, queries: readonly GroupQuery<V>[], isHome: boolean): void {
    const { node } = leaf;
    const { length } = node;
    const distances = borrow(length);
    for (const query of queries) {
      const { cutoff } = query;
      query.probe.minDist(node, distances, cutoff);
      for (let entry = 0; entry < length; entry++) {
        const distance = distances[entry];
        if (!(distance <= cutoff) || !query.wants(distance) || (isHome && this.#skips(entry, query.entry)))
          continue;
        if (!this.isSelective || this.#admits(node, entry)) query.offer(leaf, entry, distance, distance);
      }
    }
    giveBack(distances);
  }

  /** The queries that meet a leaf together share each verdict. */
  #admits(leaf: TreeNode<V>, entry: number): boolean {
    return (this.#admitted[entry] ||= this.selection?.admits(leaf, entry) ? 1 : -1) > 0;
  }

  #skips(entry: number, own: number): boolean {
    return this.skipsEarlier ? entry <= own : entry === own;
  }

  /** Searches below an inner node, nearest first. Each query has been through its entry of `slots` already. */
  protected descend(at: Explored<V>, queries: readonly GroupQuery<V>[], slots: number[] | number): void {
    const { node } = at;
    const { length } = node;
    // For each entry, the queries that want it, their bounds, and the least of those. A second row, if there is one,
    // holds the queries to which the entry is the nearest. It is taken first.
    const turns = this.takesNearestFirst ? 2 * length : length;
    const waiting = new Array<{ group: GroupQuery<V>[]; bounds: number[] } | undefined>(turns);
    const nearness = borrow(turns);
    const own = borrow(length);
    for (let turn = 0; turn < turns; turn++) nearness[turn] = Infinity;
    let bounded = 0;
    let wanted = 0;
    for (let i = 0; i < queries.length; i++) {
      const query = queries[i];
      const { cutoff } = query;
      const slot = typeof slots === 'number' ? slots : slots[i];
      if (cutoff < 0 || (this.skipsEarlier && slot === length - 1)) continue;
      const { probe } = query;
      const isScan = bounded >= TRIAL_QUERIES * length && wanted >= LEAST_SCANNED * bounded;
      if (isScan) own.fill(0, 0, length);
      else probe.minDist(node, own, cutoff);
      // Where a leaf is one shared pass, its bound costs a fifth as much as the leaf, and so has to rule some out.
      if (
        !isScan &&
        cutoff < Infinity &&
        probe.listCandidatesOfMany !== undefined &&
        probe.sharpMinDist === undefined
      ) {
        bounded += length;
        for (let entry = 0; entry < length; entry++) wanted += Number(own[entry] <= cutoff);
      }
      this.selection?.exclude(node, own, cutoff);
      if (slot >= 0) own[slot] = NaN;
      const nearest = turns > length ? leastOf(own, length) : -1;
      for (let entry = 0; entry < length; entry++) {
        if (!(own[entry] <= cutoff) || this.#skips(entry, slot) || !query.wants(own[entry])) continue;
        const sharp = probe.sharpMinDist?.(node, entry) ?? own[entry];
        const turn = entry === nearest ? length + entry : entry;
        if (sharp < nearness[turn]) nearness[turn] = entry === nearest ? -Infinity : sharp;
        const { group, bounds } = (waiting[turn] ??= { group: [], bounds: [] });
        group.push(query);
        bounds.push(sharp > own[entry] ? sharp : own[entry]);
      }
    }
    giveBack(own);
    for (let turn; nearness[(turn = leastOf(nearness, turns))] < Infinity; nearness[turn] = Infinity) {
      const entry = turn % length;
      const { group, bounds } = waiting[turn] as NonNullable<(typeof waiting)[0]>;
      let kept = 0;
      for (let i = 0; i < group.length; i++) if (group[i].wants(bounds[i])) group[kept++] = group[i];
      if (kept === 0) continue;
      while (group.length > kept) group.pop();
      // Only a query that reports its steps has to remember what it has opened.
      const child = at.context.report === undefined ? at.passInto(entry) : at.open(entry);
      this.fromRoot(child, group);
    }
    giveBack(nearness);
  }
}

const probeOf = <V>({ probe }: GroupQuery<V>): PointProbe<V> => probe;
const cutoffOf = <V>({ cutoff }: GroupQuery<V>): number => cutoff;

/** Adds `item` to the list under `key`, and tells whether it is the first there. */
function startsList<K, T>(lists: Map<K, T[]>, key: K, item: T): boolean {
  const isFirst = lists.get(key)?.push(item) === undefined;
  if (isFirst) lists.set(key, [item]);
  return isFirst;
}
