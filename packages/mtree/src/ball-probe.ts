/**
 * The four distances from one ball, which may be a single value, to the entries of a node.
 *
 * Calls of the metric are what an M-tree query costs, so MinDist makes none: it comes from the pivot rings
 * and the parent distance. The distance to a routing object is measured only where it could decide something.
 */
import type { CandidateList, Meter, PointProbe, RegionProbe, TreeNode } from '@hinterland/core';
import { assertEntry, assertRoom, type Candidates, listByMinDist } from '@hinterland/core/internal';
import { asBallNode, type BallNode, numberAt } from './ball-node.ts';
import { grown, PARENT_DISTANCE, RADIUS, type Rounding, shrunk, WITNESS_GAP } from './columns.ts';
import { PivotYield, raiseByRings, ringGapOf } from './rings.ts';
import { selfBounds } from './self-bounds.ts';
import type { Source } from './source.ts';

export class BallProbe<V> implements PointProbe<V>, RegionProbe<V> {
  protected readonly source: Source<V>;
  protected readonly rounding: Rounding;
  protected readonly pivotYield = new PivotYield();
  protected readonly meter: Meter;
  /** The distances from the centre to the routing objects that have been measured, by the page below them. */
  #toRouters: Map<number, number> | undefined;

  constructor(source: Source<V>, meter: Meter) {
    this.source = source;
    this.rounding = source.space.rounding;
    this.meter = meter;
  }

  get diameter(): number {
    return this.rounding.atMost(2 * this.source.radius);
  }

  get selfMinMaxDist(): number {
    return this.source.selfMinMaxDist;
  }

  distance(leaf: TreeNode<V>, entry: number, cutoff: number): number {
    assertEntry(leaf, entry);
    return this.source.distanceTo(asBallNode(leaf).table, entry, cutoff, this.meter);
  }

  listCandidates(leaf: TreeNode<V>, cutoff: number, list: Candidates, entryCutoffs?: Float64Array): void {
    const { length } = leaf;
    if (this.pivotYield.skips(length)) {
      for (let entry = 0; entry < length; entry++) list.add(entry, 0, Infinity);
      return;
    }
    const before = list.length;
    listByMinDist(this, leaf, cutoff, list, entryCutoffs);
    if (cutoff < Infinity) this.pivotYield.record(length, list.length - before);
  }

  get scanLeaf(): PointProbe<V>['scanLeaf'] {
    // eslint-disable-next-line @typescript-eslint/unbound-method -- it is called on this probe
    return this.pivotYield.isResting ? this.measureAll : undefined;
  }

  private measureAll(leaf: TreeNode<V>, cutoff: number, list: CandidateList): void {
    const { table, length } = asBallNode(leaf);
    const { center, space } = this.source;
    const { traits, access } = space;
    const meter = this.meter;
    this.pivotYield.skips(length);
    meter.countDistances(length);
    // V8's collector leaves the contents of a leaf's values in reverse order. Forward takes 1.6 times as long.
    for (let entry = length - 1; entry >= 0; entry--) {
      const distance = traits.distanceWithin(center, access.values.peek(table, entry, meter), cutoff);
      if (distance <= cutoff) list.add(entry, distance, distance);
    }
  }

  minDist(node: TreeNode<V>, out: Float64Array, cutoff = Infinity): void {
    assertRoom(node, out);
    this.#lowerBounds(asBallNode(node), this.source.radius, this.source.rings, out, cutoff);
  }

  selfBounds(node: TreeNode<V>, k: number, out: Float64Array): boolean {
    assertRoom(node, out);
    selfBounds(asBallNode(node).table, this.source.space, k, out);
    return false;
  }

  /** Upper bounds come first, since they often suffice, then lower bounds, and the metric last. */
  countNearer(leaf: TreeNode<V>, limit: number, skip: number, enough: number): number | undefined {
    if (!leaf.isLeaf) return undefined;
    const { table, page, length } = asBallNode(leaf);
    const { distances } = table;
    const width = table.layout.distances;
    const { rounding } = this;
    const toParent = this.#toRouter(page);
    // No item nearer than this to the routing object is as far as the limit.
    const sure = toParent === undefined ? -1 : limit - toParent;
    const isSure = (toRouter: number): boolean =>
      toRouter < sure && rounding.atMost((toParent as number) + toRouter) < limit;
    let count = 0;
    for (let entry = 0; sure > 0 && entry < length; entry++)
      count += Number(isSure(distances[entry * width + PARENT_DISTANCE]) && entry !== skip);
    if (count >= enough) return count;
    const { rings } = this.source;
    for (let entry = 0; entry < length && count < enough; entry++) {
      const toRouter = distances[entry * width + PARENT_DISTANCE];
      if (entry === skip || isSure(toRouter)) continue;
      if (toParent !== undefined && rounding.atLeast(gapBetween(toParent, toRouter, 0)) >= limit) continue;
      if (rounding.atLeast(ringGapOf(table, entry, rings, limit)) >= limit) continue;
      if (this.source.distanceTo(table, entry, limit, this.meter) < limit) count++;
    }
    return count;
  }

  /** MaxDist to an item is the radius plus its distance from the centre, so this is a search around the centre. */
  dominators(node: TreeNode<V>, _query: PointProbe<V>, out: Float64Array, limit = 0): void {
    assertRoom(node, out);
    // Some item is at least half the diameter away from any other.
    if (limit <= this.diameter / 2) {
      out.fill(-1, 0, node.length);
      return;
    }
    const balls = asBallNode(node);
    const { distances, layout } = balls.table;
    const { rounding, source } = this;
    const toParent = this.#toRouter(balls.page) ?? Infinity;
    this.#lowerBounds(balls, 0, source.centerRings, out, limit - source.radius);
    for (let entry = 0, row = 0; entry < balls.length; entry++, row += layout.distances) {
      const radius = balls.isLeaf ? 0 : distances[row + RADIUS];
      const radii = source.radius + radius;
      if (out[entry] + source.radius >= limit) out[entry] = -1;
      else if (rounding.atMost(toParent + distances[row + PARENT_DISTANCE] + radii) < limit) out[entry] = 1;
      else {
        const toCenter = this.#toCenter(balls, entry);
        if (rounding.atMost(toCenter + radii) < limit) out[entry] = 1;
        else out[entry] = toCenter - radius + source.radius < limit ? 0 : -1;
      }
    }
  }

  /** MinDist from all that lies within `radius` of the centre and within `rings`. */
  #lowerBounds(
    { table, page, isLeaf, length }: BallNode<V>,
    radius: number,
    rings: readonly number[],
    out: Float64Array,
    cutoff: number,
  ): void {
    const { distances } = table;
    const width = table.layout.distances;
    const toParent = this.#toRouter(page);
    for (let entry = 0, row = 0; entry < length; entry++, row += width) {
      const radii = radius + (isLeaf ? 0 : distances[row + RADIUS]);
      out[entry] =
        toParent === undefined
          ? 0
          : Math.max(0, gapBetween(toParent, distances[row + PARENT_DISTANCE], radii));
    }
    raiseByRings(table, rings, out, cutoff);
    for (let entry = 0; entry < length; entry++) out[entry] = Math.max(0, this.rounding.atLeast(out[entry]));
  }

  sharpMinDist(node: TreeNode<V>, entry: number): number {
    assertEntry(node, entry);
    const radii = this.source.radius + numberAt(node, entry, RADIUS);
    return this.rounding.atLeast(shrunk(this.#toCenter(asBallNode(node), entry)) - grown(radii));
  }

  maxDist(node: TreeNode<V>, out: Float64Array, cutoff: number): void {
    assertRoom(node, out);
    this.#upperBounds(asBallNode(node), RADIUS, out, cutoff);
  }

  minMaxDist(node: TreeNode<V>, out: Float64Array, cutoff: number): void {
    assertRoom(node, out);
    this.#upperBounds(asBallNode(node), WITNESS_GAP, out, cutoff);
  }

  maxMinDist(node: TreeNode<V>, out: Float64Array): void {
    assertRoom(node, out);
    this.minDist(node, out);
    for (let entry = 0; entry < node.length; entry++) {
      const radii = this.source.radius + (node.isLeaf ? 0 : numberAt(node, entry, WITNESS_GAP));
      const toWitness = shrunk(this.#toCenter(asBallNode(node), entry)) - grown(radii);
      out[entry] = Math.max(out[entry], this.rounding.atLeast(toWitness));
    }
  }

  /** The distance between the centres, plus the source's radius, plus the entry's number in `column`. */
  #upperBounds(node: BallNode<V>, column: number, out: Float64Array, cutoff: number): void {
    const { radius } = this.source;
    const toParent = this.#toRouter(node.page) ?? Infinity;
    if (node.isLeaf && radius === 0) {
      // Between two single values, measuring is the caller's business.
      const { distances, layout } = node.table;
      for (let entry = 0; entry < node.length; entry++) {
        out[entry] = this.rounding.atMost(toParent + distances[entry * layout.distances + PARENT_DISTANCE]);
      }
      return;
    }
    this.minDist(node, out, cutoff);
    for (let entry = 0; entry < node.length; entry++) {
      const radii = radius + (node.isLeaf ? 0 : numberAt(node, entry, column));
      const parentDistance = numberAt(node, entry, PARENT_DISTANCE);
      const free = this.rounding.atMost(toParent + parentDistance + radii);
      const leastToCenter = toParent === Infinity ? 0 : Math.abs(toParent - parentDistance);
      const mayHelp = Math.max(out[entry], leastToCenter) + radii <= cutoff;
      out[entry] = mayHelp ? Math.min(free, this.rounding.atMost(this.#toCenter(node, entry) + radii)) : free;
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
    const { home } = this.source;
    return page === home?.page ? home.toRouter : this.#toRouters?.get(page);
  }
}

/** How far apart two things are at least, given their distances to a third and their joint radius. */
function gapBetween(a: number, b: number, radii: number): number {
  return a > b ? shrunk(a) - grown(b + radii) : shrunk(b) - grown(a + radii);
}
