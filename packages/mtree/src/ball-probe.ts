/**
 * The four distances from one ball, which may be a single value, to the entries of a node.
 *
 * Calls of the metric are what an M-tree query costs, so MinDist makes none: it comes from the pivot rings
 * and the parent distance. The distance to a routing object is measured only where it could decide something.
 */
import type { Meter, PointProbe, RegionProbe, TreeNode } from '@hinterland/core';
import type { Entries, MetricTraits } from '@hinterland/core/internal';
import { asBallNode, type BallNode } from './ball-node.ts';
import {
  grown,
  INNER_RINGS,
  LEAF_PIVOTS,
  PARENT_DISTANCE,
  RADIUS,
  type Rounding,
  SHRINK,
  shrunk,
  WITNESS_GAP,
} from './columns.ts';
import type { SketchFilter, Sketching } from './sketch/filter.ts';

/** Where a probe measures from. */
export interface Source<V> {
  center: V;
  radius: number;
  /** For each pivot, the middle and the half-width of the ring around it that holds the source. */
  rings: number[];
  /** The page of the centre's own node and the distance to its routing object, for an entry of the tree. */
  home?: { page: number; toRouter: number } | undefined;
}

/** What all probes of one tree share. */
export interface Measures<V> {
  traits: MetricTraits<V>;
  rounding: Rounding;
  /** Undefined if sketches are of no use under this metric. */
  sketching: Sketching | undefined;
}

export class BallProbe<V> implements PointProbe<V>, RegionProbe<V> {
  readonly #source: Source<V>;
  readonly #traits: MetricTraits<V>;
  readonly #rounding: Rounding;
  readonly #meter: Meter;
  readonly #filter: SketchFilter | undefined;
  /** The distances from the centre to the routing objects that have been measured, by the page below them. */
  #toRouters: Map<number, number> | undefined;

  constructor(source: Source<V>, { traits, rounding, sketching }: Measures<V>, meter: Meter) {
    this.#source = source;
    this.#traits = traits;
    this.#rounding = rounding;
    this.#meter = meter;
    this.#filter = sketching?.filterFrom(source.center);
  }

  get diameter(): number {
    return this.#rounding.atMost(2 * this.#source.radius);
  }

  distance(leaf: TreeNode<V>, entry: number, cutoff: number): number {
    const meter = this.#meter;
    meter.countDistances(1);
    if (this.#filter?.rulesOut(asBallNode(leaf), entry, cutoff, meter) === true) return Infinity;
    return this.#traits.distanceWithin(this.#source.center, leaf.value(entry, meter), cutoff);
  }

  minDist(node: TreeNode<V>, out: Float64Array): void {
    const { table, page, isLeaf, length } = asBallNode(node);
    const { distances } = table;
    const width = table.layout.distances;
    const { rings, radius } = this.#source;
    const toParent = this.#toRouter(page);
    for (let entry = 0, row = 0; entry < length; entry++, row += width) {
      const reach = radius + (isLeaf ? 0 : distances[row + RADIUS]);
      out[entry] =
        toParent === undefined
          ? 0
          : Math.max(0, gapBetween(toParent, distances[row + PARENT_DISTANCE], reach));
    }
    for (let pivot = 0; 2 * pivot < rings.length; pivot++) {
      const column = isLeaf ? LEAF_PIVOTS + pivot : INNER_RINGS + 2 * pivot;
      (isLeaf ? widenByPivot : widenByRing)(table, column, rings[2 * pivot], rings[2 * pivot + 1], out);
    }
    for (let entry = 0; entry < length; entry++) out[entry] = Math.max(0, this.#rounding.atLeast(out[entry]));
  }

  sharpMinDist(node: TreeNode<V>, entry: number): number {
    const reach = this.#source.radius + numberAt(node, entry, RADIUS);
    return this.#rounding.atLeast(shrunk(this.#toCenter(asBallNode(node), entry)) - grown(reach));
  }

  maxDist(node: TreeNode<V>, out: Float64Array, cutoff: number): void {
    this.#upperBounds(asBallNode(node), RADIUS, out, cutoff);
  }

  minMaxDist(node: TreeNode<V>, out: Float64Array, cutoff: number): void {
    this.#upperBounds(asBallNode(node), WITNESS_GAP, out, cutoff);
  }

  maxMinDist(node: TreeNode<V>, out: Float64Array): void {
    this.minDist(node, out);
    for (let entry = 0; entry < node.length; entry++) {
      const reach = this.#source.radius + (node.isLeaf ? 0 : numberAt(node, entry, WITNESS_GAP));
      const toWitness = shrunk(this.#toCenter(asBallNode(node), entry)) - grown(reach);
      out[entry] = Math.max(out[entry], this.#rounding.atLeast(toWitness));
    }
  }

  /** The distance between the centres, plus the source's radius, plus the entry's number in `column`. */
  #upperBounds(node: BallNode<V>, column: number, out: Float64Array, cutoff: number): void {
    const { radius } = this.#source;
    const toParent = this.#toRouter(node.page) ?? Infinity;
    if (node.isLeaf && radius === 0) {
      // Between two single values, measuring is the caller's business.
      const { distances, layout } = node.table;
      for (let entry = 0; entry < node.length; entry++) {
        out[entry] = this.#rounding.atMost(toParent + distances[entry * layout.distances + PARENT_DISTANCE]);
      }
      return;
    }
    this.minDist(node, out);
    for (let entry = 0; entry < node.length; entry++) {
      const reach = radius + (node.isLeaf ? 0 : numberAt(node, entry, column));
      const parentDistance = numberAt(node, entry, PARENT_DISTANCE);
      const free = this.#rounding.atMost(toParent + parentDistance + reach);
      const leastToCenter = toParent === Infinity ? 0 : Math.abs(toParent - parentDistance);
      const mayHelp = Math.max(out[entry], leastToCenter) + reach <= cutoff;
      out[entry] = mayHelp
        ? Math.min(free, this.#rounding.atMost(this.#toCenter(node, entry) + reach))
        : free;
    }
  }

  #toCenter(node: BallNode<V>, entry: number): number {
    if (node.isLeaf) return this.distance(node, entry, Infinity);
    const page = node.table.children[entry];
    let distance = this.#toRouter(page);
    if (distance === undefined) {
      distance = this.distance(node, entry, Infinity);
      (this.#toRouters ??= new Map()).set(page, distance);
    }
    return distance;
  }

  #toRouter(page: number): number | undefined {
    const { home } = this.#source;
    return page === home?.page ? home.toRouter : this.#toRouters?.get(page);
  }
}

export function numberAt<V>(node: TreeNode<V>, entry: number, column: number): number {
  const { distances, layout } = asBallNode(node).table;
  return distances[entry * layout.distances + column];
}

/** How far apart two things are at least, given their distances to a third and their joint radius. */
function gapBetween(a: number, b: number, reach: number): number {
  return a > b ? shrunk(a) - grown(b + reach) : shrunk(b) - grown(a + reach);
}

/**
 * Raises each item's bound to its gap from the source's ring around one pivot. Where little can be pruned
 * this loop runs for every item, and would mispredict its branches, so maxima are made from absolute values.
 */
function widenByPivot(
  leaf: Entries,
  column: number,
  middle: number,
  halfWidth: number,
  out: Float64Array,
): void {
  const { distances, length } = leaf;
  const width = leaf.layout.distances;
  for (let entry = 0, at = column; entry < length; entry++, at += width) {
    const signed = SHRINK * Math.abs(distances[at] - middle) - halfWidth;
    const gap = 0.5 * (signed + Math.abs(signed));
    out[entry] = 0.5 * (out[entry] + gap + Math.abs(out[entry] - gap));
  }
}

/** The same for subtrees, which have rings of their own. */
function widenByRing(
  node: Entries,
  column: number,
  middle: number,
  halfWidth: number,
  out: Float64Array,
): void {
  const { distances, length } = node;
  const width = node.layout.distances;
  for (let entry = 0, at = column; entry < length; entry++, at += width) {
    const gap = SHRINK * Math.max(distances[at] - middle, middle - distances[at + 1]) - halfWidth;
    if (gap > out[entry]) out[entry] = gap;
  }
}
