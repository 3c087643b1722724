/**
 * The four distances from one ball, which may be a single value, to the entries of a node.
 *
 * Calls of the metric are what an M-tree query costs, so MinDist makes none: it comes from the pivot rings
 * and the parent distance. The distance to a routing object is measured only where it could decide something.
 */
import type { Meter, PointProbe, RegionProbe, TreeNode } from '@hinterland/core';
import type { MetricTraits } from '@hinterland/core/internal';
import { asBallNode, type BallNode } from './ball-node.ts';
import {
  grown,
  INNER_RINGS,
  LEAF_PIVOTS,
  PARENT_DISTANCE,
  RADIUS,
  type Rounding,
  shrunk,
  WITNESS_GAP,
} from './columns.ts';

/** Where a probe measures from. */
export interface Source<V> {
  center: V;
  radius: number;
  /** For each pivot, the least and the greatest distance to it, already `shrunk` and `grown`. */
  rings: number[];
}

export class BallProbe<V> implements PointProbe<V>, RegionProbe<V> {
  readonly #source: Source<V>;
  readonly #traits: MetricTraits<V>;
  readonly #rounding: Rounding;
  readonly #meter: Meter;
  /** The distance from the centre to the routing object of each page, where it is known. */
  readonly #toRouters = new Map<number, number>();

  constructor(source: Source<V>, traits: MetricTraits<V>, rounding: Rounding, meter: Meter) {
    this.#source = source;
    this.#traits = traits;
    this.#rounding = rounding;
    this.#meter = meter;
  }

  get diameter(): number {
    return this.#rounding.atMost(2 * this.#source.radius);
  }

  /** Records a distance that the tree has stored, so that it need not be measured. */
  learn(page: number, toRouter: number): void {
    this.#toRouters.set(page, toRouter);
  }

  distance(leaf: TreeNode<V>, entry: number, cutoff: number): number {
    this.#meter.countDistances(1);
    return this.#traits.distanceWithin(this.#source.center, leaf.value(entry, this.#meter), cutoff);
  }

  minDist(node: TreeNode<V>, out: Float64Array, cutoff: number): void {
    const { table, page, isLeaf, length } = asBallNode(node);
    const { distances } = table;
    const width = table.layout.distances;
    const { rings, radius } = this.#source;
    const toParent = this.#toRouters.get(page);
    const step = isLeaf ? 1 : 2;
    for (let entry = 0, row = 0; entry < length; entry++, row += width) {
      let gap = 0;
      if (toParent !== undefined) {
        const reach = radius + (isLeaf ? 0 : distances[row + RADIUS]);
        gap = Math.max(0, gapBetween(toParent, distances[row + PARENT_DISTANCE], reach));
      }
      let at = row + (isLeaf ? LEAF_PIVOTS : INNER_RINGS);
      for (let ring = 0; ring < rings.length && gap <= cutoff; ring += 2, at += step) {
        const inside = rings[ring] - grown(distances[at + step - 1]);
        const outside = shrunk(distances[at]) - rings[ring + 1];
        if (inside > gap) gap = inside;
        if (outside > gap) gap = outside;
      }
      out[entry] = Math.max(0, this.#rounding.atLeast(gap));
    }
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
    this.minDist(node, out, Infinity);
    for (let entry = 0; entry < node.length; entry++) {
      const reach = this.#source.radius + (node.isLeaf ? 0 : numberAt(node, entry, WITNESS_GAP));
      const toWitness = shrunk(this.#toCenter(asBallNode(node), entry)) - grown(reach);
      out[entry] = Math.max(out[entry], this.#rounding.atLeast(toWitness));
    }
  }

  /** The distance between the centres, plus the source's radius, plus the entry's number in `column`. */
  #upperBounds(node: BallNode<V>, column: number, out: Float64Array, cutoff: number): void {
    const { radius } = this.#source;
    const toParent = this.#toRouters.get(node.page) ?? Infinity;
    // Between two single values, measuring is the caller's business.
    const mayMeasure = !node.isLeaf || radius > 0;
    if (mayMeasure) this.minDist(node, out, cutoff);
    for (let entry = 0; entry < node.length; entry++) {
      const reach = radius + (node.isLeaf ? 0 : numberAt(node, entry, column));
      const parentDistance = numberAt(node, entry, PARENT_DISTANCE);
      const free = this.#rounding.atMost(toParent + parentDistance + reach);
      const leastToCenter = toParent === Infinity ? 0 : Math.abs(toParent - parentDistance);
      const mayHelp = mayMeasure && Math.max(out[entry], leastToCenter) + reach <= cutoff;
      out[entry] = mayHelp
        ? Math.min(free, this.#rounding.atMost(this.#toCenter(node, entry) + reach))
        : free;
    }
  }

  #toCenter(node: BallNode<V>, entry: number): number {
    if (node.isLeaf) return this.distance(node, entry, Infinity);
    const page = node.table.children[entry];
    let distance = this.#toRouters.get(page);
    if (distance === undefined) this.#toRouters.set(page, (distance = this.distance(node, entry, Infinity)));
    return distance;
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
