/** Range queries. */
import { Candidates } from '../codes/candidates.ts';
import type { PointProbe, TreeIndex, TreeNode } from './contract.ts';
import { type Neighbor, neighborOf } from '../items.ts';
import type { Meter } from '../stats.ts';
import { aggregateIn, type AggregateResult, countIn, type Region, type Survey } from './aggregate.ts';
import { sortNeighbors } from './best.ts';
import { ALL, NONE, SOME } from './item-reader.ts';
import {
  assertQuery,
  checkedDistance,
  checkedMeter,
  type Hit,
  type ItemOptions,
  type QueryOptions,
  type Searchable,
} from './options.ts';
import { borrow, giveBack } from './scratch.ts';
import { completed, type Selection, selectionOf } from './selection.ts';
import { distanceOf, mayBeWithin, listCandidates, listOrScan } from './filter-step.ts';

/** The options of {@link within}. */
export interface WithinOptions<V = unknown, D = unknown> extends QueryOptions<V, D>, ItemOptions {
  /** Inclusive. */
  radius: number;
}

/** The options of `aggregateWithin`. */
export interface AggregateWithinOptions extends Omit<WithinOptions, 'filter' | 'withItems'> {
  /** The top-level key of `data` whose numbers are added up. */
  field: string;
}

/**
 * Every item within `radius` of `query`, by distance and then id.
 *
 * @example
 * ```ts
 * import { ARTree, within } from 'hinterland';
 *
 * const tree = new ARTree({ dimensions: 2 });
 * tree.insert({ id: 'mill', value: [3, 4] });
 * console.log(within(tree, [0, 0], { radius: 5 })); // [ { id: 'mill', distance: 5 } ]
 * ```
 */
export function within<V, D = unknown, W extends boolean = boolean>(
  tree: Searchable<V, D>,
  query: NoInfer<V>,
  options: WithinOptions<NoInfer<V>, NoInfer<D>> & ItemOptions<W>,
): Hit<V, D, W>[] {
  const { probe, meter, radius } = prepare(tree, query, options);
  const selection = selectionOf(tree, options, meter);
  const found: Neighbor[] = [];
  const list = Candidates.borrow();
  const collectItems = (leaf: TreeNode<V>): void => {
    if (selection?.hasFields === true) selection.listCandidates(probe, leaf, radius, list);
    else listOrScan(probe, leaf, radius, list);
    for (let at = 0; at < list.length; at++) {
      const entry = list.entries[at];
      if (list.lowers[at] > radius) continue;
      const distance = distanceOf(probe, leaf, list, at, radius);
      if (distance > radius) continue;
      if (selection === undefined || selection.accepts(leaf, entry))
        found.push(neighborOf(leaf.id(entry), distance));
    }
  };
  const collect = (node: TreeNode<V>): void => {
    if (node.isLeaf) {
      collectItems(node);
      return;
    }
    const bounds = borrow(node.length);
    probe.minDist(node, bounds, radius);
    selection?.exclude(node, bounds, radius);
    for (let entry = 0; entry < node.length; entry++) {
      if (bounds[entry] <= radius && mayBeWithin(probe, node, entry, radius))
        collect(node.child(entry, meter));
    }
    giveBack(bounds);
  };
  collect(tree.root(meter));
  list.giveBack();
  return completed<V, D, W>(sortNeighbors(found), selection);
}

/** The number of items within `radius` of `query`. A subtree that lies wholly inside is counted unread. */
export function countWithin<V>(
  tree: TreeIndex<V>,
  query: NoInfer<V>,
  options: Omit<WithinOptions, 'filter'>,
): number {
  return countIn(surveyOf(tree, query, options, 'countWithin'));
}

/**
 * The count, sum, least and greatest of a field over the items within `radius` of `query`. If the field is
 * declared, a subtree that lies wholly inside is added unread.
 *
 * @example
 * ```ts
 * import { aggregateWithin, ARTree } from 'hinterland';
 *
 * const towns = new ARTree({ dimensions: 1, fields: { people: 'number' } });
 * towns.load([1, 2, 9].map((x) => ({ id: x, value: [x], data: { people: 100 * x } })));
 * console.log(aggregateWithin(towns, [0], { radius: 5, field: 'people' }).sum); // 300
 * ```
 */
export function aggregateWithin<V>(
  tree: TreeIndex<V>,
  query: NoInfer<V>,
  options: AggregateWithinOptions,
): AggregateResult {
  return aggregateIn(surveyOf(tree, query, options, 'aggregateWithin'), options.field);
}

function surveyOf<V>(
  tree: TreeIndex<V>,
  query: V,
  options: Omit<WithinOptions, 'filter'>,
  name: string,
): Survey<V> {
  const { probe, meter, radius } = prepare(tree, query, options);
  const region = new BallRegion(probe, radius);
  return { tree, root: tree.root(meter), region, meter, options, names: [name, 'within'] };
}

class BallRegion<V> implements Region<V> {
  readonly #probe: PointProbe<V>;
  readonly #radius: number;

  constructor(probe: PointProbe<V>, radius: number) {
    this.#probe = probe;
    this.#radius = radius;
  }

  place(node: TreeNode<V>, out: Float64Array, condition?: Selection<V>): void {
    if (node.isLeaf) {
      this.#placeItems(node, out, condition);
      return;
    }
    const radius = this.#radius;
    const most = borrow(node.length);
    this.#probe.minDist(node, out, radius);
    this.#probe.maxDist(node, most, radius);
    for (let entry = 0; entry < node.length; entry++)
      out[entry] = out[entry] > radius ? NONE : most[entry] <= radius ? ALL : SOME;
    giveBack(most);
  }

  meets(node: TreeNode<V>, entry: number): boolean {
    const radius = this.#radius;
    return node.isLeaf
      ? this.#probe.distance(node, entry, radius) <= radius
      : mayBeWithin(this.#probe, node, entry, radius);
  }

  #placeItems(leaf: TreeNode<V>, out: Float64Array, condition: Selection<V> | undefined): void {
    const radius = this.#radius;
    if (this.#probe.isExact === true && condition === undefined) {
      this.#probe.minDist(leaf, out, radius);
      for (let entry = 0; entry < leaf.length; entry++) out[entry] = ALL * Number(out[entry] <= radius);
      return;
    }
    const list = Candidates.borrow();
    if (condition === undefined) listCandidates(this.#probe, leaf, radius, list);
    else condition.listCandidates(this.#probe, leaf, radius, list);
    const { entries, lowers, uppers, length } = list;
    if (length > 0 && uppers[0] === Infinity) {
      this.#probe.maxDist(leaf, out, radius);
      for (let at = 0; at < length; at++) uppers[at] = out[entries[at]];
    }
    for (let entry = 0; entry < leaf.length; entry++) out[entry] = NONE;
    for (let at = 0; at < length; at++)
      if (lowers[at] <= radius) out[entries[at]] = uppers[at] <= radius ? ALL : SOME;
    list.giveBack();
  }
}

function prepare<V>(
  tree: TreeIndex<V>,
  query: V,
  options: Omit<WithinOptions, 'filter'>,
): { probe: PointProbe<V>; meter: Meter; radius: number } {
  assertQuery(tree, options, '{ radius: 1 }');
  const radius = checkedDistance('radius', options.radius);
  const meter = checkedMeter(options.stats);
  return { probe: tree.probe(query, meter), meter, radius };
}
