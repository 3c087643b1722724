/**
 * The contract between trees and queries. Every query is written once, against these interfaces.
 *
 * Bounds are filled in a node at a time, so being generic costs one call a node. They must hold for the
 * very numbers that `metric.distance` returns, so a tree adds its own slack for rounding. Optional members only
 * save work: no answer depends on them.
 */
import type { Id, Item } from '../items.ts';
import type { Metric } from '../metrics/metric.ts';
import type { Meter } from '../stats.ts';
import type { Where } from './where.ts';

/** A node's entries are items, in a leaf, or else disjoint, non-empty subtrees. */
export interface TreeNode<V> {
  /** Whether the entries are items. */
  readonly isLeaf: boolean;
  /** The number of entries. */
  readonly length: number;
  /** The height of the node's page above the leaf pages. It only labels statistics. */
  readonly level: number;
  /** True if the children are blocks of this node's own page, so that opening them costs no read. */
  readonly hasBlocks?: boolean;
  /** If those blocks are leaves: all their items, in order, as one leaf. Some queries are faster on that. */
  readonly asLeaf?: TreeNode<V> | undefined;
  /**
   * An array, empty at first, in which queries keep what they have worked out from this leaf's items alone. It is
   * for a node that outlasts a query, and must be emptied whenever the entries change.
   */
  readonly queryNotes?: unknown[];
  /** The number of items at or below an entry: 1 in a leaf. */
  count(entry: number): number;
  /** Reads the subtree of an inner node's entry, and reports its page to `meter`. */
  child(entry: number, meter: Meter): TreeNode<V>;
  /** The id of a leaf's entry. */
  id(entry: number): Id;
  /** The value of a leaf's entry. Callers must not change it. */
  value(entry: number, meter: Meter): V;
}

/**
 * Bounds from a source, which is one value or all the items of one entry, to each entry of a node.
 * Each method writes `node.length` numbers to `out`.
 *
 * The caller treats alike all results above `cutoff`. So `minDist` may write any number above it, Infinity too, once
 * it knows that the entry is farther; and an upper bound may be Infinity wherever it would exceed the cutoff.
 */
export interface Probe<V> {
  /** MinDist: no item of the entry is nearer than this to any item of the source. */
  minDist(node: TreeNode<V>, out: Float64Array, cutoff: number): void;
  /** MaxDist: no item of the entry is farther than this from any item of the source. */
  maxDist(node: TreeNode<V>, out: Float64Array, cutoff: number): void;
  /** MinMaxDist: each item of the source has some item of the entry at most this far away. */
  minMaxDist(node: TreeNode<V>, out: Float64Array, cutoff: number): void;
  /** MaxMinDist: each item of the source has some item of the entry at least this far away. */
  maxMinDist(node: TreeNode<V>, out: Float64Array): void;
  /**
   * A dearer MinDist to one entry of an inner node, which queries ask for just before they would read it.
   * It may be negative, to say how deep inside the entry's region the source lies.
   */
  sharpMinDist?(node: TreeNode<V>, entry: number): number;
}

/** Where a probe lists the entries of a leaf that may matter. */
export interface CandidateList {
  /**
   * Lists an entry with bounds on its distance. Equal bounds are the distance itself. `upper` should be Infinity
   * unless it is close, because queries put off measuring an entry that has one. `source` says which of several
   * probes it is for.
   */
  add(entry: number, lower: number, upper: number, source?: number): void;
}

/** A probe whose source is one value. */
export interface PointProbe<V> extends Probe<V> {
  /** True if `minDist` on a leaf gives the distances themselves, wherever they are within the cutoff. */
  readonly isExact?: boolean;
  /** `metric.distance` to a leaf's entry; or any number above `cutoff`, if the distance is. */
  distance(leaf: TreeNode<V>, entry: number, cutoff: number): number;
  /**
   * The filter step, in place of `minDist` on a leaf. Lists, once and in order, each entry that may be within
   * `cutoff`, or within its own number in `entryCutoffs`.
   */
  listCandidates?(leaf: TreeNode<V>, cutoff: number, list: CandidateList, entryCutoffs?: Float64Array): void;
  /**
   * The same for several probes of this tree at once, in any order. Offer it only if that costs each far less:
   * reverse queries then count in batches, and not one item at a time.
   */
  listCandidatesOfMany?(
    probes: readonly PointProbe<V>[],
    cutoffs: readonly number[],
    leaf: TreeNode<V>,
    list: CandidateList,
    entryCutoffs?: Float64Array,
  ): void;
  /** The same for just the first `count` of `entries`, which ascend. Offer it only if it costs far less than their distances. */
  listCandidatesAmong?(
    leaf: TreeNode<V>,
    entries: Int32Array,
    count: number,
    cutoff: number,
    list: CandidateList,
  ): void;
  /**
   * Measures every entry, and lists those within `cutoff`, in any order. Queries look for it anew at each node, so a getter can
   * offer it just while the bounds reject next to nothing. They then fall back to a scan.
   */
  readonly scanLeaf?: PointProbe<V>['listCandidates'];
  /**
   * For a node that has `asLeaf`: lists each entry of that leaf that may be within `cutoff` and among the k nearest
   * there, ties included. Searches are fastest if the nearest come first.
   */
  listNearest?(node: TreeNode<V>, k: number, cutoff: number, list: CandidateList): void;
  /**
   * Writes, for each entry, a distance within which each of its items has k other items below `node`, or Infinity.
   * It does not depend on the source. Returns true if measuring a leaf's pairs would give little better.
   */
  selfBounds?(node: TreeNode<V>, k: number, out: Float64Array): boolean;
  /**
   * How many items at or below the entries other than `skip` are strictly nearer than `limit`. It may stop once it
   * has `enough`. Undefined declines, as it should where the count would read another page.
   */
  countNearer?(node: TreeNode<V>, limit: number, skip: number, enough: number): number | undefined;
  /**
   * Only for vectors of up to three coordinates under `euclidean`, and for places under `haversine`, which count as
   * unit vectors. Writes each entry's position less the source's, from `out[start]` on: x, y and z for an item, and
   * for a subtree those of a box's low corner and then of its high corner. Missing coordinates are 0.
   */
  relativeBoxes?(node: TreeNode<V>, out: Float64Array, start: number): void;
}

/** A probe whose source is all the items below one entry of an inner node. */
export interface RegionProbe<V> extends Probe<V> {
  /** No two items of the source are farther apart than this. */
  readonly diameter: number;
  /**
   * MinMaxDist from the source to itself: if it has several items, each has another at most this far away. For a
   * ball around one of its items that is the radius. The default is the diameter.
   */
  readonly selfMinMaxDist?: number;
  /**
   * Compares each entry with the query, as seen from the source. `query` comes from the `probe()` of the
   * tree that made this probe. Writes a positive number where every item of the entry is strictly nearer
   * than the query to every item of the source. Elsewhere it writes 0, or a negative number as a hint that
   * nothing below the entry would pass this test either. No item of the source is nearer to the query than `toQuery`.
   */
  dominators?(node: TreeNode<V>, query: PointProbe<V>, out: Float64Array, toQuery?: number): void;
  /**
   * Two smaller regions that together cover the source, so that different rivals may rule out each. It saves
   * time to put the one nearer to the query first.
   */
  halves?(query: PointProbe<V>): [RegionProbe<V>, RegionProbe<V>];
}

/** No item of some subtree is farther than `radius` from `center`. */
export interface Ball<V> {
  /** Any value that the metric can measure. It need not be an item. */
  center: V;
  /** No item of the subtree is farther than this from `center`. */
  radius: number;
}

/** Takes in the finite numbers under a field. */
export interface Totals {
  /** Takes `count` numbers at once. `sum + error` is their sum, where one double would round it. */
  add(count: number, min: number, max: number, sum: number, error: number): void;
}

/** Judges whole entries by one condition. */
export interface Matcher<V> {
  /** 0 if no item of the entry meets the condition, 1 if all do, and 2 if their payloads must tell. */
  match(node: TreeNode<V>, entry: number): number;
  /** A faster way to the entries of a leaf that `match` would not give 0. Writes them in order, and returns their number. */
  listOpen?(leaf: TreeNode<V>, out: Int32Array): number;
}

/** Adds up one field of whole entries. */
export interface Totaller<V> {
  /** Adds the items of an entry to `totals`. Or else it adds nothing and returns false, to have them read. */
  add(node: TreeNode<V>, entry: number, totals: Totals): boolean;
}

/** Finds items by their place in a leaf, and tells what is known of a subtree's payloads without reading it. */
export interface ItemReader<V> {
  /** A copy of the item at a leaf's entry. */
  item(leaf: TreeNode<V>, entry: number, meter: Meter): Item<V>;
  /** The payload at a leaf's entry. Callers must not change it. */
  data(leaf: TreeNode<V>, entry: number, meter: Meter): unknown;
  /**
   * The same as bytes, which last until the next call: none if there is no payload, and undefined to decline. A join
   * holds many payloads in this form.
   */
  encodedData?(leaf: TreeNode<V>, entry: number, meter: Meter): Uint8Array | undefined;
  /** A copy of the payload that such bytes stand for, while the tree is unchanged. */
  decodeData?(bytes: Uint8Array): unknown;
  /** A test of a valid condition; undefined if the tree knows nothing of its keys. */
  matcher?(where: Where): Matcher<V> | undefined;
  /** A way to add up a field; undefined if the tree keeps no totals of it. */
  totaller?(field: string): Totaller<V> | undefined;
}

/** What a tree offers in order to get every query. */
export interface TreeIndex<V> {
  /** The distance that decides every answer. */
  readonly metric: Metric<V>;
  /** The number of items. */
  readonly size: number;
  /** Differs after every change, so that open iterators can notice one. */
  readonly revision: number;
  /** Makes `where`, `withItems` and aggregates fast. Without it they go through the tree's `get(id)`. */
  readonly itemReader?: ItemReader<V>;
  /** Reads the root, which is a leaf without entries in an empty tree. */
  root(meter: Meter): TreeNode<V>;
  /** A probe from any value. Throws if the metric cannot measure it. */
  probe(value: V, meter: Meter): PointProbe<V>;
  /** A probe from an entry of an inner node. */
  probeRegion(node: TreeNode<V>, entry: number, meter: Meter): RegionProbe<V>;
  /** A faster way to a probe from one of the tree's own items. */
  probeItem?(leaf: TreeNode<V>, entry: number, meter: Meter): PointProbe<V>;
  /** Whether `probeRegion` and `probeItem` also take the nodes of `other`, a tree with the same metric. */
  canProbe?(other: TreeIndex<V>): boolean;
  /** A ball around an entry of an inner node. It lets a tree of another kind prune that subtree whole. */
  ball?(node: TreeNode<V>, entry: number, meter: Meter): Ball<V>;
}
