/**
 * Decides single items: are k rivals strictly nearer to one than the query is? A count starts in the item's own leaf,
 * widens, and stops at k. Where probes share work, as those of codes do, the counts go through the tree in groups.
 */
import type { Neighbor, PointProbe, TreeNode } from '@hinterland/core';
import {
  borrow,
  Candidates,
  type Explored,
  giveBack,
  leastOf,
  listCandidates,
  neighborOf,
  traitsOf,
} from '@hinterland/core/internal';
import type { Place } from '../place.ts';
import { probeItemIn } from '../probes.ts';
import type { Contest } from './contest.ts';
import { notedBounds } from './self-bounds.ts';

interface Count<V> extends Place<V> {
  /** From the item to the query. */
  readonly distance: number;
  /** No rival is farther. */
  readonly cutoff: number;
  /** Where the count begins, in the tree of the rivals. */
  readonly home: Explored<V>;
  /** The rivals that are still to be found. */
  needed: number;
  /** The node to search next on the way up, and its entry that has been searched. */
  next: Explored<V> | undefined;
  skip: number;
  probe: PointProbe<V> | undefined;
}

/** An unread subtree, with the least and the most rivals that it holds. */
interface Unread<V> extends Place<V> {
  readonly nearness: number;
  range: [least: number, most: number] | undefined;
}

/** Each count holds a probe, with a copy of its value. */
const LARGEST_BATCH = 1024;
/** Where nothing is known of the distances, each count lists a whole leaf. This many pairs keep that list small. */
const PAIRS_PER_LIST = 4096;

export class RivalCounts<V> {
  readonly areBatched: boolean;
  readonly #contest: Contest<V>;
  readonly #hits: Neighbor[];
  readonly #waiting: Count<V>[] = [];
  #isAlone = true;
  #isInteger: boolean | undefined;
  /** A count that goes alone reads a further page only if those already read leave the answer open. */
  readonly #unread: Unread<V>[] = [];

  /** The answer goes to `hits`. */
  constructor(contest: Contest<V>, hits: Neighbor[]) {
    this.areBatched = contest.rivalQuery.listCandidatesOfMany !== undefined;
    this.#contest = contest;
    this.#hits = hits;
  }

  /** Takes in an item at `distance` from the query. Among competitors, its count begins at `start` or their root. */
  add(at: Explored<V>, entry: number, distance: number, start?: Explored<V>): void {
    const { k, competitors } = this.#contest;
    const cutoff = (this.#isInteger ??= traitsOf(at.context.tree.metric).integer) ? distance - 1 : distance;
    const home = competitors === undefined ? at : (start ?? competitors);
    const next = distance > 0 ? home : undefined;
    const skip = home === at ? entry : -1;
    const count = { at, entry, distance, cutoff, home, needed: k, next, skip, probe: undefined };
    if (!this.areBatched) this.#decide([count]);
    else if (this.#waiting.push(count) === LARGEST_BATCH) this.finish();
  }

  /** Decides all items so far. */
  finish(): void {
    if (this.#waiting.length > 0) this.#decide(this.#waiting.splice(0));
  }

  #decide(counts: Count<V>[]): void {
    this.#isAlone = counts.length === 1;
    if (this.#isAlone) this.#widenAlone(counts);
    else this.#widenTogether(counts);
    for (const { at, entry, distance, needed } of counts) {
      at.context.report?.(needed > 0 ? 'hit' : 'mutual', at.node, entry);
      if (needed > 0) this.#hits.push(neighborOf(at.node.id(entry), distance));
    }
  }

  #widenAlone(group: Count<V>[]): void {
    const count = group[0];
    while (count.next !== undefined && count.needed > 0) this.#stepUp(count.next, group);
    const unread = this.#unread;
    while (unread.length > 0 && count.needed > 0) {
      let least = 0;
      let most = 0;
      let nearest = 0;
      for (let i = 0; i < unread.length; i++) {
        const range = (unread[i].range ??= rangeOf(count, unread[i]));
        least += range[0];
        most += range[1];
        if (unread[i].nearness < unread[nearest].nearness) nearest = i;
      }
      if (least >= count.needed) count.needed = 0;
      if (count.needed === 0 || most < count.needed) break;
      const [{ at, entry }] = unread.splice(nearest, 1);
      this.#search(at.open(entry), group, false);
    }
    if (unread.length > 0) unread.length = 0;
  }

  /** Counts go up in step, and join where their ways meet. */
  #widenTogether(counts: Count<V>[]): void {
    for (let open = counts; (open = open.filter(({ next, needed }) => next && needed > 0)).length > 0;) {
      const groups = new Map<Explored<V>, Count<V>[]>();
      for (const count of open) {
        const at = count.next as Explored<V>;
        if (groups.get(at)?.push(count) === undefined) groups.set(at, [count]);
      }
      for (const [at, group] of groups) this.#stepUp(at, group);
    }
  }

  #stepUp(at: Explored<V>, group: Count<V>[]): void {
    this.#search(at, group, true);
    const bounds = at === group[0].at ? notedBounds(at.node, this.#contest.k) : undefined;
    for (const count of group) {
      if (bounds !== undefined && count.needed <= 0) bounds[count.entry] = count.cutoff;
      count.next = at.parent;
      count.skip = at.slot;
    }
  }

  /** Counts the rivals below a node. On the way up, each count `skips` the entry that it came from. */
  #search(at: Explored<V>, group: Count<V>[], skips: boolean): void {
    const { node } = at;
    const first = group[0];
    const probe = this.#isAlone ? probeOf(first) : undefined;
    const counted = probe?.countNearer?.(node, first.distance, skips ? first.skip : -1, first.needed);
    if (counted !== undefined) first.needed -= counted;
    else if (!node.isLeaf) this.#searchInner(at, group, skips);
    else searchLeaf(node, group, skips);
  }

  #searchInner(at: Explored<V>, group: Count<V>[], skips: boolean): void {
    const { node } = at;
    const { length } = node;
    // The bounds of each count in turn, and for each entry the least of those.
    const bounds = borrow(group.length * length);
    boundEntries(group[0], node, skips ? group[0].skip : -1, bounds);
    const nearness = this.#isAlone ? bounds : bounds.slice(0, length);
    for (let i = 1; i < group.length; i++) {
      const own = bounds.subarray(i * length);
      boundEntries(group[i], node, skips ? group[i].skip : -1, own);
      for (let entry = 0; entry < length; entry++)
        if (own[entry] < nearness[entry]) nearness[entry] = own[entry];
    }
    let entry: number;
    while (nearness[(entry = leastOf(nearness, length))] < Infinity) {
      if (!this.#isAlone) {
        const wanting = group.filter(({ needed }, i) => needed > 0 && bounds[i * length + entry] < Infinity);
        if (wanting.length > 0) this.#search(at.open(entry), wanting, false);
      } else if (group[0].needed <= 0) break;
      else if (at.isFree(entry)) this.#search(at.open(entry), group, false);
      else this.#unread.push({ at, entry, nearness: nearness[entry], range: undefined });
      nearness[entry] = Infinity;
    }
    giveBack(bounds);
  }
}

/** It is made late, because until its first use it keeps its leaf in memory. */
function probeOf<V>(count: Count<V>): PointProbe<V> {
  return (count.probe ??= probeItemIn(count.home.context, count.at, count.entry));
}

/** Writes the MinDist of each subtree that is to be searched, and else Infinity. It counts those that lie wholly nearer. */
function boundEntries<V>(count: Count<V>, node: TreeNode<V>, skip: number, out: Float64Array): void {
  const { distance } = count;
  const probe = probeOf(count);
  let most: Float64Array | undefined;
  probe.minDist(node, out, distance);
  for (let entry = 0; entry < node.length; entry++) {
    let bound = entry === skip ? Infinity : out[entry];
    if (bound < distance && probe.sharpMinDist !== undefined) {
      const sharp = probe.sharpMinDist(node, entry);
      // Where the source lies inside, the sharp bound says how deep.
      if (sharp > bound || (bound === 0 && sharp < 0)) bound = sharp;
    }
    if (bound < distance && (probe.sharpMinDist !== undefined || node.count(entry) <= count.needed)) {
      if (most === undefined) probe.maxDist(node, (most = borrow(node.length)), distance);
      if (most[entry] < distance) {
        count.needed -= node.count(entry);
        bound = Infinity;
      }
    }
    out[entry] = bound < distance ? bound : Infinity;
  }
  if (most !== undefined) giveBack(most);
}

function searchLeaf<V>(leaf: TreeNode<V>, counts: Count<V>[], skips: boolean): void {
  const list = Candidates.borrow();
  const step = 4 * Math.ceil(PAIRS_PER_LIST / 4 / Math.max(leaf.length, 1));
  for (let first = 0; first < counts.length; first += step) {
    const group = counts.length <= step ? counts : counts.slice(first, first + step);
    const probes = group.map(probeOf);
    const cutoffs = group.map(({ cutoff }) => cutoff);
    list.length = 0;
    if (probes[0].listCandidatesOfMany === undefined) listCandidates(probes[0], leaf, cutoffs[0], list);
    else probes[0].listCandidatesOfMany(probes, cutoffs, leaf, list);
    const { sources, entries, lowers, uppers, length } = list;
    // Upper bounds come first, since they often suffice, and the metric last.
    for (let pass = 0; pass < 2; pass++) {
      for (let at = 0; at < length; at++) {
        const count = group[sources[at]];
        const { distance, cutoff, needed, skip } = count;
        if (needed <= 0 || lowers[at] >= distance || (skips && entries[at] === skip)) continue;
        const isSure = uppers[at] < distance;
        if (pass === 0 ? isSure : !isSure && probeOf(count).distance(leaf, entries[at], cutoff) < distance)
          count.needed--;
      }
    }
  }
  list.giveBack();
}

/** The paper's Table 1: MinMaxDist and MaxMinDist speak of one item, MaxDist and MinDist of the rest. */
function rangeOf<V>(count: Count<V>, { at: { node }, entry }: Place<V>): [number, number] {
  const { distance, needed } = count;
  const probe = probeOf(count);
  const items = node.count(entry);
  const bounds = borrow(node.length);
  probe.maxDist(node, bounds, distance);
  let least = bounds[entry] < distance ? items : 0;
  if (least === 0) probe.minMaxDist(node, bounds, distance);
  if (least === 0 && bounds[entry] < distance) least = 1;
  // One item fewer can only matter if the subtree is small.
  const isSmall = items <= needed && least < items;
  if (isSmall) probe.maxMinDist(node, bounds);
  const most = isSmall && bounds[entry] >= distance ? items - 1 : items;
  giveBack(bounds);
  return [least, most];
}
