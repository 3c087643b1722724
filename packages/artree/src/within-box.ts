/** Window queries. A subtree that lies wholly inside the box is taken, or counted, without a test. */
import {
  type AggregateResult,
  HinterlandError,
  type Id,
  type Meter,
  type TreeIndex,
  type TreeNode,
  type Vector,
} from '@hinterland/core';
import {
  aggregateIn,
  assertOptions,
  assertTree,
  borrow,
  checkedMeter,
  countIn,
  giveBack,
  type QueryOptions,
  type Searchable,
  type Selection,
  selectionOf,
  type Survey,
} from '@hinterland/core/internal';
import { asBoxNode, type BoxNode, isBoxNode } from './box-node.ts';
import { IdList } from './id-list.ts';
import { INSIDE, OUTSIDE, type Window } from './placement.ts';
import { windowOf } from './window.ts';

/** The values of the trees that take a box: points, or the geometries of a `ShapeTree`. */
type Spatial = Vector | { readonly type: string };

/** The box of {@link withinBox}, with one finite number for each dimension in both corners. */
export interface WithinBoxOptions<D = unknown, V = Vector> extends QueryOptions<V, D> {
  /** The least coordinates; under haversine, `[west, south]`. Edges count. */
  low: Vector;
  /** The greatest coordinates; under haversine, `[east, north]`. `low[0] > high[0]` then crosses the date line. */
  high: Vector;
}

/** The options of `aggregateWithinBox`. */
export interface AggregateWithinBoxOptions extends Omit<WithinBoxOptions, 'filter'> {
  /** The top-level key of `data` whose numbers are added up. */
  field: string;
}

const OPTIONS = /* @__PURE__ */ new Set(['low', 'high', 'where', 'filter', 'field', 'stats']);

/**
 * The ids of the items of an `ARTree` that lie in a box, or of a `ShapeTree` that meet it, in id order. Edges count.
 * An item is judged by the coordinates that it was stored with, so on the globe a box that ends at 180 does not
 * hold an item at -180, and a pole has the longitude that you gave it.
 */
export function withinBox<D = unknown, V extends Spatial = Vector>(
  tree: Searchable<V, D>,
  options: WithinBoxOptions<NoInfer<D>, NoInfer<V>>,
): Id[] {
  const { root, window, meter } = prepare(tree, options);
  const listing = new Listing(
    window,
    meter,
    selectionOf(tree, options, meter) as Selection<Vector> | undefined,
  );
  listing.search(root);
  return listing.found.sorted();
}

/** The number of items of an `ARTree` that lie in a box. It reads only the pages on the box's edge. */
export function countWithinBox(tree: TreeIndex<Spatial>, options: Omit<WithinBoxOptions, 'filter'>): number {
  return countIn(surveyOf(tree, options, 'countWithinBox'));
}

/**
 * The count, sum, least and greatest of a field over the items of an `ARTree` that lie in a box. If the field is
 * declared, it reads only the pages on the box's edge.
 */
export function aggregateWithinBox(
  tree: TreeIndex<Spatial>,
  options: AggregateWithinBoxOptions,
): AggregateResult {
  return aggregateIn(surveyOf(tree, options, 'aggregateWithinBox'), options.field);
}

function surveyOf(
  tree: TreeIndex<Spatial>,
  options: Omit<WithinBoxOptions, 'filter'>,
  name: string,
): Survey<Spatial> {
  const { root, window, meter } = prepare(tree, options);
  return { tree, root, region: window, meter, options, names: [name, 'withinBox'] };
}

class Listing {
  readonly found = new IdList();
  readonly #window: Window;
  readonly #meter: Meter;
  readonly #selection: Selection<Vector> | undefined;

  constructor(window: Window, meter: Meter, selection: Selection<Vector> | undefined) {
    this.#window = window;
    this.#meter = meter;
    this.#selection = selection;
  }

  search(node: BoxNode): void {
    const leaf = this.#window.listInside === undefined ? undefined : node.asLeaf;
    // The rows that `listInside` finds follow the placements.
    const placements = borrow(node.length + (leaf?.length ?? 0));
    let end = node.length;
    this.#window.place(node, placements);
    this.#selection?.exclude(node, placements);
    for (let entry = 0; entry < node.length; entry++) {
      if (!(placements[entry] > OUTSIDE)) continue;
      if (node.isLeaf) this.#take(node, entry);
      else if (leaf !== undefined) end = this.#window.listInside?.(node, entry, placements, end) ?? end;
      else if (placements[entry] === INSIDE && this.#selection?.hasFields !== true)
        this.#takeAll(asBoxNode(node.child(entry, this.#meter)));
      else this.search(asBoxNode(node.child(entry, this.#meter)));
    }
    for (let at = node.length; leaf !== undefined && at < end; at++) this.#take(leaf, placements[at] | 0);
    giveBack(placements);
  }

  #takeAll(page: BoxNode): void {
    const node = page.asLeaf ?? page;
    for (let entry = 0; entry < node.length; entry++) {
      if (node.isLeaf) this.#take(node, entry);
      else this.#takeAll(asBoxNode(node.child(entry, this.#meter)));
    }
  }

  #take(leaf: BoxNode, entry: number): void {
    if (this.#selection === undefined || this.#selection.admits(leaf, entry)) this.found.add(leaf.id(entry));
  }
}

function prepare(
  tree: TreeIndex<Spatial>,
  options: Omit<WithinBoxOptions, 'filter'>,
): { root: BoxNode; window: Window; meter: Meter } {
  assertTree(tree);
  assertOptions(options, '{ low: [0, 0], high: [1, 1] }', OPTIONS);
  const meter = checkedMeter(options.stats);
  const root = tree.root(meter) as TreeNode<Vector>;
  if (!isBoxNode(root)) {
    throw new HinterlandError(
      'INVALID_OPTION',
      'a box can be asked only of an ARTree or a ShapeTree; use within on other trees',
    );
  }
  return {
    root,
    window: windowOf(tree.metric, root, options.low, options.high, meter),
    meter,
  };
}
