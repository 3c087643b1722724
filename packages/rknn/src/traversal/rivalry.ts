/** Who counts against the query: a tree's other items, or the items of a second tree. */
import type { PointProbe } from '@hinterland/core';
import { BallRegion } from './ball-region.ts';
import { Explored, probeOwnItem, type Reading } from './explored.ts';
import { ItemRivals } from './item-rivals.ts';
import { RegionRivals, type Subject } from './region-rivals.ts';

export interface Rivalry<V> {
  /** Whether k rivals are strictly nearer to an item than `distance`. */
  outranksItem(leaf: Explored<V>, entry: number, distance: number): boolean;
  /** Decides a subtree that is at least `least` from the query, or returns undefined. `most` is asked if needed. */
  decide(
    at: Explored<V>,
    entry: number,
    least: number,
    most: () => number,
  ): 'self' | 'mutual' | 'hit' | undefined;
}

/** `query` is given if the tree's sharper tests are to be used. */
export class OwnItems<V> implements Rivalry<V> {
  readonly #k: number;
  readonly #items: ItemRivals<V>;
  readonly #regions: RegionRivals<V>;

  constructor(k: number, query: PointProbe<V> | undefined) {
    this.#k = k;
    this.#items = new ItemRivals(k, true);
    this.#regions = new RegionRivals(k, query);
  }

  outranksItem(leaf: Explored<V>, entry: number, distance: number): boolean {
    return (
      distance > 0 && this.#items.outrank(probeOwnItem(leaf.reading, leaf.node, entry), distance, leaf, entry)
    );
  }

  decide(
    at: Explored<V>,
    entry: number,
    least: number,
    most: () => number,
  ): 'self' | 'mutual' | 'hit' | undefined {
    const { tree, meter } = at.reading;
    if (this.#k >= tree.size) return 'hit';
    const subject = { probe: tree.probeRegion(at.node, entry, meter), home: at, own: entry };
    const drop = this.#regions.outrank(subject, least, !at.isFree(entry));
    if (drop !== undefined) return drop;
    return at.node.count(entry) <= this.#k && this.#regions.spare(subject, most()) ? 'hit' : undefined;
  }
}

/** So many pages of competitors are read, at most, in the hope of deciding one subtree. */
const READS_PER_SUBTREE = 3;

export class Competitors<V> implements Rivalry<V> {
  readonly #k: number;
  readonly #root: Explored<V>;
  readonly #sharesRegions: boolean;
  readonly #query: PointProbe<V>;
  readonly #items: ItemRivals<V>;
  readonly #regions: RegionRivals<V>;

  /** `query` is a probe of the competitors' tree. */
  constructor(k: number, competitors: Reading<V>, items: Reading<V>, query: PointProbe<V>, isSharp: boolean) {
    this.#k = k;
    this.#root = Explored.root(competitors);
    this.#sharesRegions = competitors.tree.canProbe?.(items.tree) === true;
    this.#query = query;
    this.#items = new ItemRivals(k, true);
    this.#regions = new RegionRivals(k, isSharp ? query : undefined);
  }

  outranksItem({ node, reading }: Explored<V>, entry: number, distance: number): boolean {
    if (distance === 0) return false;
    const rivals = this.#root.reading;
    const probe = this.#sharesRegions
      ? probeOwnItem(rivals, node, entry)
      : rivals.tree.probe(node.value(entry, reading.meter), rivals.meter);
    return this.#items.outrank(probe, distance, this.#root, -1);
  }

  decide(
    at: Explored<V>,
    entry: number,
    least: number,
    most: () => number,
  ): 'self' | 'mutual' | 'hit' | undefined {
    if (this.#k > this.#root.reading.tree.size) return 'hit';
    const subject = this.#subjectAt(at, entry);
    if (subject === undefined) return undefined;
    const isDear = !at.isFree(entry);
    for (let reads = 0; ; reads++) {
      if (this.#regions.outrank(subject, least, isDear) !== undefined) return 'mutual';
      if (!isDear || reads === READS_PER_SUBTREE || !this.#readNearestUnread()) break;
    }
    return this.#regions.spare(subject, most()) ? 'hit' : undefined;
  }

  #subjectAt({ node, reading }: Explored<V>, entry: number): Subject<V> | undefined {
    const home = this.#root;
    const { tree, meter } = home.reading;
    if (this.#sharesRegions) return { probe: tree.probeRegion(node, entry, meter), home, own: -1 };
    const ball = reading.tree.ball?.(node, entry, reading.meter);
    return (
      ball && {
        probe: new BallRegion(tree.probe(ball.center, meter), ball.radius, tree.metric),
        home,
        own: -1,
      }
    );
  }

  /** The competitors nearest to the query rule out the most, so their page is the one to pay for. */
  #readNearestUnread(): boolean {
    const { unread } = this.#regions;
    if (unread.length === 0) return false;
    let nearest = unread[0];
    let least = Infinity;
    let bounds = new Float64Array(0);
    unread.forEach((place, i) => {
      const { node } = place.at;
      if (place.at !== unread[i - 1]?.at)
        this.#query.minDist(node, (bounds = new Float64Array(node.length)), Infinity);
      if (bounds[place.entry] < least) [nearest, least] = [place, bounds[place.entry]];
    });
    nearest.at.open(nearest.entry);
    return true;
  }
}
