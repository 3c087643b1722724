/**
 * The probe of a tree whose codes bound distances from both sides. Routing objects have codes too, so every
 * bound comes from the kernel, and the metric is called only for the items that a query keeps.
 */
import type { Meter, PointProbe, RegionProbe, TreeNode } from '@hinterland/core';
import {
  assertEntry,
  assertRoom,
  borrow,
  boundCodes,
  boundCodesOfMany,
  boundRows,
  Candidates,
  type CloseCode,
  giveBack,
  invalidOption,
  kthUpperBounds,
  type Prefixes,
  StagedSource,
} from '@hinterland/core/internal';
import { asBallNode, numberAt } from '../ball-node.ts';
import { grown, RADIUS, shrunk, WITNESS_GAP } from '../columns.ts';
import { PivotYield, raiseByRings } from '../rings.ts';
import type { Source } from '../source.ts';

/** Subtrees are few, so in the trials of the pivots each counts as several items. */
const ITEMS_PER_SUBTREE = 8;

export class CloseProbe<V> implements PointProbe<V>, RegionProbe<V> {
  readonly #source: Source<V>;
  readonly #code: CloseCode<V>;
  readonly #prefixes: Prefixes<V> | undefined;
  readonly #meter: Meter;
  #staged: StagedSource | undefined;
  #pivotYield: PivotYield | undefined;

  constructor(source: Source<V>, code: CloseCode<V>, prefixes: Prefixes<V> | undefined, meter: Meter) {
    this.#source = source;
    this.#code = code;
    this.#prefixes = prefixes;
    this.#meter = meter;
  }

  get diameter(): number {
    return this.#source.space.rounding.atMost(2 * this.#source.radius);
  }

  get selfMinMaxDist(): number {
    return this.#source.selfMinMaxDist;
  }

  distance(leaf: TreeNode<V>, entry: number, cutoff: number): number {
    assertEntry(leaf, entry);
    return this.#source.distanceTo(asBallNode(leaf).table, entry, cutoff, this.#meter);
  }

  listCandidates(node: TreeNode<V>, cutoff: number, list: Candidates, entryCutoffs?: Float64Array): void {
    if (
      node.isLeaf &&
      this.#prefixes?.bound(this.#stagedSource(), cutoff, asBallNode(node), list, entryCutoffs) === true
    )
      return;
    this.#countIfExact(node.length);
    boundCodes(
      this.#code,
      this.#source.codedBy(this.#code),
      cutoff,
      asBallNode(node).table,
      list,
      entryCutoffs,
    );
  }

  listCandidatesOfMany(
    probes: readonly PointProbe<V>[],
    cutoffs: readonly number[],
    leaf: TreeNode<V>,
    list: Candidates,
    entryCutoffs?: Float64Array,
  ): void {
    const staged = probes.map((probe) => asCloseProbe(probe).#stagedSource());
    // Those that the prefixes do not serve share a pass over the codes.
    const others = this.#prefixes?.boundMany(staged, cutoffs, asBallNode(leaf), list, entryCutoffs);
    if (others?.length === 0) return;
    const first = list.length;
    const sources = (others?.map((probe) => staged[probe]) ?? staged).map(({ coded }) => coded);
    const theirCutoffs = others?.map((probe) => cutoffs[probe]) ?? cutoffs;
    this.#countIfExact(sources.length * leaf.length);
    boundCodesOfMany(this.#code, sources, theirCutoffs, asBallNode(leaf).table, list, entryCutoffs);
    for (let at = first; others !== undefined && at < list.length; at++)
      list.sources[at] = others[list.sources[at]];
  }

  listCandidatesAmong(
    leaf: TreeNode<V>,
    entries: Int32Array,
    count: number,
    cutoff: number,
    list: Candidates,
  ): void {
    this.#countIfExact(count);
    boundRows(
      this.#code,
      this.#source.codedBy(this.#code),
      cutoff,
      asBallNode(leaf).table,
      entries,
      count,
      list,
    );
  }

  selfBounds(node: TreeNode<V>, k: number, out: Float64Array): boolean {
    assertRoom(node, out);
    if (node.isLeaf) kthUpperBounds(this.#code, asBallNode(node).table, k, out);
    else out.fill(Infinity, 0, node.length);
    return node.isLeaf;
  }

  /** In an inner node it is negative where the source lies inside a ball, and least for the nearest centre. */
  minDist(node: TreeNode<V>, out: Float64Array, cutoff: number): void {
    assertRoom(node, out);
    this.#lowerBounds(node, RADIUS, out, cutoff);
    const { length } = node;
    if (node.isLeaf || this.#pivotYield?.skips(ITEMS_PER_SUBTREE * length) === true) return;
    let [tested, kept] = [0, 0];
    const gaps = borrow(length).fill(0, 0, length);
    raiseByRings(asBallNode(node).table, this.#source.rings, gaps);
    for (let entry = 0; entry < length; entry++) {
      const gap = gaps[entry] > 0 ? this.#source.space.rounding.atLeast(gaps[entry]) : 0;
      tested += Number(out[entry] <= cutoff);
      if (gap > 0 && gap > out[entry]) out[entry] = gap;
      kept += Number(out[entry] <= cutoff);
    }
    if (cutoff < Infinity)
      (this.#pivotYield ??= new PivotYield()).record(ITEMS_PER_SUBTREE * tested, ITEMS_PER_SUBTREE * kept);
    giveBack(gaps);
  }

  maxMinDist(node: TreeNode<V>, out: Float64Array): void {
    assertRoom(node, out);
    this.#lowerBounds(node, WITNESS_GAP, out, Infinity);
  }

  maxDist(node: TreeNode<V>, out: Float64Array, cutoff: number): void {
    assertRoom(node, out);
    this.#upperBounds(node, RADIUS, out, cutoff);
  }

  minMaxDist(node: TreeNode<V>, out: Float64Array, cutoff: number): void {
    assertRoom(node, out);
    this.#upperBounds(node, WITNESS_GAP, out, cutoff);
  }

  #stagedSource(): StagedSource {
    return (this.#staged ??= new StagedSource(this.#source.codedBy(this.#code)));
  }

  /** The distance between the centres, less the source's radius and the entry's number in `column`. */
  #lowerBounds(node: TreeNode<V>, column: number, out: Float64Array, cutoff: number): void {
    const { radius, space } = this.#source;
    const arePoints = node.isLeaf && !this.#source.isRegion;
    const list = this.#survivors(node, arePoints ? cutoff : Infinity, out);
    for (let at = 0; at < list.length; at++) {
      const entry = list.entries[at];
      const lower = list.lowers[at];
      const radii = radius + (node.isLeaf ? 0 : numberAt(node, entry, column));
      const gap = arePoints ? lower : space.rounding.atLeast(shrunk(lower) - grown(radii));
      out[entry] = gap > 0 || node.isLeaf ? Math.max(gap, 0) : -1 / (1 + lower / (radii || 1));
    }
    list.giveBack();
  }

  #upperBounds(node: TreeNode<V>, column: number, out: Float64Array, cutoff: number): void {
    const { radius, space } = this.#source;
    const list = this.#survivors(node, cutoff - radius, out);
    for (let at = 0; at < list.length; at++) {
      const entry = list.entries[at];
      out[entry] = space.rounding.atMost(
        list.uppers[at] + radius + (node.isLeaf ? 0 : numberAt(node, entry, column)),
      );
    }
    list.giveBack();
  }

  /** Those whose centres may be within `cutoff` of the source's. The others get Infinity in `out`. */
  #survivors(node: TreeNode<V>, cutoff: number, out: Float64Array): Candidates {
    const list = Candidates.borrow();
    this.listCandidates(node, cutoff, list);
    if (list.length < node.length) out.fill(Infinity, 0, node.length);
    return list;
  }

  /** Comparing two hashes is the metric itself, not a bound on it. */
  #countIfExact(pairs: number): void {
    if (this.#code.isExact === true) this.#meter.countDistances(pairs);
  }
}

function asCloseProbe<V>(probe: PointProbe<V>): CloseProbe<V> {
  if (probe instanceof CloseProbe) return probe as CloseProbe<V>;
  throw invalidOption('the probe', 'one of the same MTree', probe);
}
