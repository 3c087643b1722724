/**
 * A quadtree for points in the plane, as an example of an index of your own. It implements the required
 * part of `TreeIndex` and so gets every query; docs/custom-index.md walks through it.
 *
 * Each cell keeps the smallest box around its points, so that every side of the box touches one.
 */
import {
  euclidean,
  HinterlandError,
  type Id,
  type Item,
  type Meter,
  type PointProbe,
  type Probe,
  type RegionProbe,
  type TreeIndex,
  type TreeNode,
  type Vector,
} from 'hinterland';

interface Box {
  readonly left: number;
  readonly right: number;
  readonly bottom: number;
  readonly top: number;
}

function pointBox(point: Vector): Box {
  return { left: point[0], right: point[0], bottom: point[1], top: point[1] };
}

function union(a: Box, b: Box): Box {
  return {
    left: Math.min(a.left, b.left),
    right: Math.max(a.right, b.right),
    bottom: Math.min(a.bottom, b.bottom),
    top: Math.max(a.top, b.top),
  };
}

function sidesOf(box: Box): Box[] {
  return [
    { ...box, right: box.left },
    { ...box, left: box.right },
    { ...box, top: box.bottom },
    { ...box, bottom: box.top },
  ];
}

/** The same operations as `euclidean`, so the bounds round as the distances do and need no slack. */
function diagonal(width: number, height: number): number {
  return Math.sqrt(width * width + height * height);
}

function leastDistance(a: Box, b: Box): number {
  return diagonal(
    Math.max(a.left - b.right, b.left - a.right, 0),
    Math.max(a.bottom - b.top, b.bottom - a.top, 0),
  );
}

function greatestDistance(a: Box, b: Box): number {
  return diagonal(Math.max(a.right - b.left, b.right - a.left), Math.max(a.top - b.bottom, b.top - a.bottom));
}

function checkPoint(point: unknown, code: 'INVALID_ITEM' | 'INVALID_QUERY', owner: string): void {
  const coordinates = Array.isArray(point) || point instanceof Float64Array ? Array.from<unknown>(point) : [];
  if (coordinates.length !== 2 || !coordinates.every((x) => typeof x === 'number' && Math.abs(x) <= 1e150)) {
    throw new HinterlandError(code, `${owner}: expected 2 coordinates within ±1e150`);
  }
}

/** The non-empty quarters of the items' box. There is only one if all the points are equal. */
function quarters(items: Item<Vector>[]): Item<Vector>[][] {
  const { left, right, bottom, top } = items.map(({ value }) => pointBox(value)).reduce(union);
  const groups: Item<Vector>[][] = [[], [], [], []];
  for (const item of items) {
    const [x, y] = [item.value[0], item.value[1]];
    groups[(x - left > right - x ? 1 : 0) + (y - bottom > top - y ? 2 : 0)].push(item);
  }
  return groups.filter((group) => group.length > 0);
}

class Cell implements TreeNode<Vector> {
  readonly isLeaf: boolean;
  readonly length: number;
  readonly level: number;
  /** One for each entry. */
  readonly boxes: Box[];
  /** Stands in for a page number, so that `stats.pageReads` counts the cells that a query opens. */
  readonly page: number;
  readonly #size: number;
  readonly #items: Item<Vector>[];
  readonly #children: Cell[];

  constructor(items: Item<Vector>[], capacity: number, nextPage: () => number) {
    const groups = items.length > capacity ? quarters(items) : [];
    this.isLeaf = groups.length < 2;
    this.page = nextPage();
    this.#size = items.length;
    this.#items = this.isLeaf ? items : [];
    this.#children = this.isLeaf ? [] : groups.map((group) => new Cell(group, capacity, nextPage));
    this.boxes = this.isLeaf
      ? items.map(({ value }) => pointBox(value))
      : this.#children.map((child) => child.boxes.reduce(union));
    this.length = this.boxes.length;
    this.level = Math.max(0, ...this.#children.map((child) => child.level + 1));
  }

  count(entry: number): number {
    return this.isLeaf ? 1 : this.#children[entry].#size;
  }

  child(entry: number, meter: Meter): Cell {
    meter.countPage(this.#children[entry].page);
    return this.#children[entry];
  }

  id(entry: number): Id {
    return this.#items[entry].id;
  }

  value(entry: number): Vector {
    return this.#items[entry].value;
  }
}

/** A tree's probes are only ever given that tree's own nodes. */
function boxesOf(node: TreeNode<Vector>): Box[] {
  if (node instanceof Cell) return node.boxes;
  throw new TypeError('expected a node of a quadtree');
}

/** The four distances from a box. A point is a box too, so this serves both kinds of probe. */
function boundsFrom(source: Box): Probe<Vector> {
  const forEachEntry = (bound: (box: Box) => number) => (node: TreeNode<Vector>, out: Float64Array) => {
    boxesOf(node).forEach((box, entry) => (out[entry] = bound(box)));
  };
  return {
    minDist: forEachEntry((box) => leastDistance(source, box)),
    maxDist: forEachEntry((box) => greatestDistance(source, box)),
    // Some item lies on each side of the box, so a bound on any one side holds for some item.
    minMaxDist: forEachEntry((box) =>
      Math.min(...sidesOf(box).map((side) => greatestDistance(source, side))),
    ),
    maxMinDist: forEachEntry((box) => Math.max(...sidesOf(box).map((side) => leastDistance(source, side)))),
  };
}

/** A fixed set of points with distinct ids. A cell splits when it holds more than `capacity` of them. */
export class Quadtree implements TreeIndex<Vector> {
  readonly metric = euclidean;
  readonly size: number;
  /** The tree never changes. */
  readonly revision = 0;
  readonly #root: Cell;

  constructor(items: Iterable<Item<Vector>>, capacity = 16) {
    const copies = Array.from(items, ({ id, value }) => {
      checkPoint(value, 'INVALID_ITEM', `item ${id}`);
      return { id, value: [value[0], value[1]] };
    });
    let pages = 0;
    this.#root = new Cell(copies, capacity, () => pages++);
    this.size = copies.length;
  }

  root(meter: Meter): TreeNode<Vector> {
    meter.countPage(this.#root.page);
    return this.#root;
  }

  probe(value: Vector, meter: Meter): PointProbe<Vector> {
    checkPoint(value, 'INVALID_QUERY', 'query');
    const point = [value[0], value[1]];
    return {
      ...boundsFrom(pointBox(point)),
      distance(leaf, entry) {
        meter.countDistances(1);
        return euclidean.distance(point, leaf.value(entry, meter));
      },
    };
  }

  probeRegion(node: TreeNode<Vector>, entry: number): RegionProbe<Vector> {
    const box = boxesOf(node)[entry];
    return { ...boundsFrom(box), diameter: greatestDistance(box, box) };
  }
}
