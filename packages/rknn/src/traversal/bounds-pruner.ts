/**
 * Pruning under any metric, by the contract's bounds on the pages already read. Counting the rivals that are surely
 * nearer than the query is the paper's test `k-MMMDist(E) < MinDist(E, q)`, but can stop at k and skip far subtrees.
 */
import type { RegionProbe, TreeNode } from '@hinterland/core';
import { borrow, type Explored, giveBack, leastOf } from '@hinterland/core/internal';
import type { Place } from '../place.ts';
import type { Contest, Drop, Pruner } from './contest.ts';
import { probeRegionIn } from '../probes.ts';
import { selfBounds } from './self-bounds.ts';

/** A region is cut in two so often, at most, in the hope of saving its page read. */
const MOST_HALVINGS = 5;
/** In many dimensions, about so many nodes are judged for each rival that is found. More save under 5% of the pages. */
const NODES_PER_RIVAL = 2;

export class BoundsPruner<V> implements Pruner<V> {
  readonly #contest: Contest<V>;
  readonly #nodesPerItem: number;
  /** The parent of the leaf nearest to the query. Rivals that dominate a region with sides are soonest found there. */
  #focus: Explored<V> | undefined;
  /** The subtree to be decided, which the fields below are about. */
  #subject!: Place<V>;
  #probe!: RegionProbe<V>;
  #minDist = 0.5;
  #needed = 0;
  /** The rivals that each of its items surely has within it. */
  #ownRivals = 0;
  /**
   * The nodes that its test may still judge. In many dimensions most tests fail, each after searching every page read
   * so far. To open it costs a count for each item, so with one node for each, failing at most doubles that cost.
   * A test that may save a page read also gets the nodes that k rivals take.
   */
  #allowance = 0;
  /** After a count that fell short, the unread subtrees that might have added to it. */
  #unread: Place<V>[] = [];

  constructor(contest: Contest<V>, nodesPerItem = 1) {
    this.#nodesPerItem = nodesPerItem;
    this.#contest = contest;
  }

  boundsOf(at: Explored<V>): Float64Array {
    const { node } = at;
    const bounds = borrow(node.length);
    const limits = borrow(node.length);
    this.#contest.query.minDist(node, bounds, Infinity);
    this.limitsOf(at, limits);
    for (let entry = 0; entry < node.length; entry++) if (limits[entry] < bounds[entry]) bounds[entry] = NaN;
    giveBack(limits);
    return bounds;
  }

  meet(leaf: Explored<V>): void {
    this.#focus ??= leaf.parent;
  }

  limitsOf({ node }: Explored<V>, out: Float64Array): void {
    const { k, query, competitors } = this.#contest;
    if (competitors === undefined) selfBounds(query, node, k, out);
    else out.fill(Infinity, 0, node.length);
  }

  dropOf(at: Explored<V>, entry: number, bounds: Float64Array): Drop | undefined {
    const { k, query, competitors } = this.#contest;
    const minDist = Math.max(bounds[entry], query.sharpMinDist?.(at.node, entry) ?? 0);
    const { context } = competitors ?? at;
    const probe = minDist > 0 && k <= context.tree.size ? probeRegionIn(context, at, entry) : undefined;
    if (probe === undefined) return undefined;
    const { diameter } = probe;
    const count = at.node.count(entry);
    const others = competitors === undefined ? count - 1 : 0;
    // Table 1 with E = E′: MaxDist speaks of all other items of the subject, and MinMaxDist of one.
    this.#ownRivals =
      diameter < minDist ? others : others > 0 && (probe.selfMinMaxDist ?? diameter) < minDist ? 1 : 0;
    if (this.#ownRivals >= k) return 'self';
    const dominates = probe.dominators !== undefined;
    // Some item is at least half the diameter away from any rival.
    if (!dominates && minDist <= diameter / 2) return undefined;
    this.#subject = { at, entry };
    this.#minDist = minDist;
    const start = competitors ?? (probe.halves !== undefined ? (this.#focus ?? at) : at);
    const costsPageRead = !at.isFree(entry);
    this.#allowance = this.#nodesPerItem * (count + (costsPageRead ? NODES_PER_RIVAL * k : 0));
    // To spare one page, it is worth reading one of the competitors.
    for (let hasRead = false; ; hasRead = true) {
      this.#unread = [];
      if (this.#count(probe, start) || ((costsPageRead || !dominates) && this.#witnessesSuffice()))
        return 'mutual';
      if (!costsPageRead) return undefined;
      if (dominates && this.#halvesAreTrueDrops(probe, start, MOST_HALVINGS)) return 'mutual';
      if (competitors === undefined || hasRead || !this.#readNearestUnread()) return undefined;
    }
  }

  /** Counts the sure rivals outward from `start`, and tells whether there are k. */
  #count(probe: RegionProbe<V>, start: Explored<V>): boolean {
    this.#probe = probe;
    this.#needed = this.#contest.k - this.#ownRivals;
    let skip = -1;
    for (let at: Explored<V> | undefined = start; at !== undefined; skip = at.slot, at = at.parent) {
      this.#countBelow(at, skip);
      if (this.#needed <= 0) return true;
    }
    return false;
  }

  #countBelow(at: Explored<V>, skip: number): void {
    if (this.#allowance <= 0) return;
    const { node } = at;
    // Where codes bound a whole leaf at once, an item costs as little as one entry does here.
    this.#allowance -= this.#contest.query.listCandidatesOfMany === undefined ? 1 : node.length;
    const verdicts = this.#judge(node);
    if (skip >= 0) verdicts[skip] = -1;
    const holder = node.isLeaf ? -1 : this.#entryWithSubject(at);
    // An item is not its own neighbour, and those of the subject that were counted at the start are among these.
    if (holder >= 0 && verdicts[holder] > 0) this.#needed += 1 + this.#ownRivals;
    else if (holder >= 0 && at === this.#subject.at) verdicts[holder] = -1;
    const { length, isLeaf } = node;
    let rivals = 0;
    for (let entry = 0; entry < length; entry++)
      rivals += isLeaf ? Number(verdicts[entry] > 0) : verdicts[entry] > 0 ? node.count(entry) : 0;
    this.#needed -= rivals;
    for (let entry = 0; !isLeaf && entry < length && this.#needed > 0; entry++) {
      if (verdicts[entry] !== 0) continue;
      if (!at.isFree(entry)) this.#unread.push({ at, entry });
      else if (this.#allowance > 0) this.#countBelow(at.open(entry), -1);
    }
    giveBack(verdicts);
  }

  /** For each entry, positive if all its items are rivals, negative if it is not worth opening, and else 0. */
  #judge(node: TreeNode<V>): Float64Array {
    const probe = this.#probe;
    const minDist = this.#minDist;
    const verdicts = borrow(node.length);
    if (probe.dominators !== undefined) {
      probe.dominators(node, this.#contest.rivalQuery, verdicts, minDist);
      return verdicts;
    }
    const most = borrow(node.length);
    probe.minDist(node, verdicts, minDist);
    probe.maxDist(node, most, minDist);
    for (let entry = 0; entry < node.length; entry++)
      verdicts[entry] = most[entry] < minDist ? 1 : verdicts[entry] < minDist ? 0 : -1;
    giveBack(most);
    return verdicts;
  }

  /** The entry of a node that the subject is, or lies below; -1 if there is none. */
  #entryWithSubject(at: Explored<V>): number {
    let { entry } = this.#subject;
    for (let holder: Explored<V> | undefined = this.#subject.at; holder; holder = holder.parent) {
      if (holder === at) return entry;
      entry = holder.slot;
    }
    return -1;
  }

  /** Each unread subtree may still vouch for one rival, by MinMaxDist. */
  #witnessesSuffice(): boolean {
    if (this.#unread.length < this.#needed) return false;
    const bounds = this.#boundUnread((node, out) => this.#probe.minMaxDist(node, out, this.#minDist));
    return bounds.filter((bound) => bound < this.#minDist).length >= this.#needed;
  }

  #halvesAreTrueDrops(probe: RegionProbe<V>, start: Explored<V>, halvings: number): boolean {
    if (halvings === 0 || this.#allowance <= 0 || probe.halves === undefined) return false;
    return probe
      .halves(this.#contest.rivalQuery)
      .every((half) => this.#count(half, start) || this.#halvesAreTrueDrops(half, start, halvings - 1));
  }

  /** The competitors nearest to the query rule out the most, so their page is the one to pay for. */
  #readNearestUnread(): boolean {
    if (this.#unread.length === 0 || this.#allowance <= 0) return false;
    const bounds = this.#boundUnread((node, out) => this.#contest.rivalQuery.minDist(node, out, Infinity));
    const { at, entry } = this.#unread[leastOf(Float64Array.from(bounds), bounds.length)];
    at.open(entry);
    return true;
  }

  #boundUnread(bound: (node: TreeNode<V>, out: Float64Array) => void): number[] {
    let out = new Float64Array(0);
    return this.#unread.map(({ at, entry }, i, unread) => {
      if (i === 0 || at !== unread[i - 1].at) bound(at.node, (out = new Float64Array(at.node.length)));
      return out[entry];
    });
  }
}
