/** The nodes of one tree in the buffer pool: reading, changing, linking and sizing them. */
import type { TreeNode } from '../../search/contract.ts';
import type { BufferPool, Codec } from '../../pager/buffer-pool.ts';
import { damaged } from '../../pager/damage.ts';
import { allRows } from '../../rows.ts';
import type { Meter } from '../../stats.ts';
import type { Fields } from '../fields/fields.ts';
import { Entries, Layout, type NodeShape } from './entries.ts';
import type { NodeGeometry } from './geometry.ts';
import { decodeNode, encodeNode } from './node-codec.ts';
import { type Aggregate, aggregateRows } from './summaries.ts';
import type { ValueStore } from '../values/value-store.ts';

/** What a geometry needs from the tree that it serves. */
export interface NodeAccess<V> {
  readonly values: ValueStore<V>;
  readonly aggregates: readonly Aggregate[];
  readonly fields: Fields;
  /** The length that all values share, or -1. */
  readonly valueLength: number;
  /** Format 1 has no room for codes, and format 2 none for their axes. */
  readonly format: number;
  readonly cacheBytes: number;
  isRoot(page: number): boolean;
  /** What queries see of the subtree at a row. */
  childView(parent: Entries, row: number, meter: Meter): TreeNode<V>;
}

type State = Readonly<{ root: number; valueLength: number; format: number }>;

/** Below this share of its pages, a node that loses an entry is dissolved. */
const LEAST_FILL = 0.25;
const MOST_SPARES = 4;
const LEAST_ROWS_WITH_FIELDS = 16;

export class NodeStore<V> implements NodeAccess<V> {
  readonly pool: BufferPool;
  readonly values: ValueStore<V>;
  readonly aggregates: readonly Aggregate[];
  readonly fields: Fields;
  geometry: NodeGeometry<V>;
  readonly #state: State;
  readonly #layouts = new WeakMap<NodeGeometry<V>, [leaf: Layout, inner: Layout]>();
  readonly #codec: Codec<Entries>;
  /** Copies that savepoints are done with, by level. Allocating new ones took half the time of a delete. */
  readonly #spares: (Entries[] | undefined)[] = [];

  constructor(
    pool: BufferPool,
    state: State,
    values: ValueStore<V>,
    { aggregates, fields }: Pick<NodeAccess<V>, 'aggregates' | 'fields'>,
    makeGeometry: (access: NodeAccess<V>) => NodeGeometry<V>,
  ) {
    this.pool = pool;
    this.#state = state;
    this.values = values;
    this.aggregates = aggregates;
    this.fields = fields;
    this.geometry = makeGeometry(this);
    this.#codec = {
      encode: (node) => encodeNode(this.#arranged(node), values),
      decode: (bytes, page) => {
        const node = decodeNode(bytes, (level) => this.layoutAt(level), values);
        node.page = page;
        this.geometry.derive?.(node);
        return node;
      },
      sizeOf: (node) => node.bytes,
      memoryOf: (node) => {
        // Unpacked ids and addresses take more than the page that they come from.
        let memory = node.addresses.length > 0 ? node.bytes + 16 * node.length + 3 * node.variableBytes : 0;
        for (let row = 0; row < node.values.length; row++)
          memory += values.memoryOfValue(node.values[row], node.valueBytes[row]);
        return memory;
      },
      clone: (node) => node.clone(this.#spares[node.level]?.pop()),
      recycle: (copy) => {
        const spares = (this.#spares[copy.level] ??= []);
        if (spares.length < MOST_SPARES) spares.push(copy);
      },
    };
  }

  get valueLength(): number {
    return this.#state.valueLength;
  }

  get format(): number {
    return this.#state.format;
  }

  get cacheBytes(): number {
    return this.pool.capacity;
  }

  isRoot(page: number): boolean {
    return page === this.#state.root;
  }

  // A rebuild makes nodes for the next geometry while the tree still has the last one.

  layoutAt(level: number, geometry: NodeGeometry<V> = this.geometry): Layout {
    let layouts = this.#layouts.get(geometry);
    if (layouts === undefined) {
      layouts = [this.#layoutOf(geometry.leafShape, true), this.#layoutOf(geometry.innerShape, false)];
      this.#layouts.set(geometry, layouts);
    }
    return layouts[level === 0 ? 0 : 1];
  }

  newTable(level: number, capacity = 0, geometry: NodeGeometry<V> = this.geometry): Entries {
    return new Entries(level, this.layoutAt(level, geometry), capacity);
  }

  /** The rows of a leaf with the codes of another geometry. The result shares their other columns. */
  recoded(leaf: Entries, geometry: NodeGeometry<V>): Entries {
    const layout = this.layoutAt(0, geometry);
    if (layout.codes === 0 && leaf.layout.codes === 0) return leaf;
    const rows = leaf.withLayout(layout);
    geometry.encode?.(rows);
    return rows;
  }

  read(page: number, meter?: Meter): Entries {
    return this.pool.read(page, this.#codec, meter);
  }

  /** Levels fall by one at each step down, so no stored page can send a walk round in circles. */
  child(parent: Entries, row: number, meter?: Meter): Entries {
    const child = this.read(parent.children[row], meter);
    if (child.level !== parent.level - 1) throw damaged(`page ${child.page}`, 'it is on the wrong level');
    return child;
  }

  /** A child that is held to its count, which keeps a walk over all nodes within the size of the tree. */
  countedChild(parent: Entries, row: number): Entries {
    const child = this.child(parent, row);
    if (child.itemCount !== parent.counts[row]) throw wrongCount(child);
    return child;
  }

  childView(parent: Entries, row: number, meter: Meter): TreeNode<V> {
    return this.view(this.child(parent, row, meter), parent.counts[row]);
  }

  view(node: Entries, itemCount: number): TreeNode<V> {
    if (node.view === undefined) {
      node.view = this.geometry.view(this.#arranged(node));
      node.viewedItems = node.itemCount;
    }
    if (node.viewedItems !== itemCount) throw wrongCount(node);
    return node.view as TreeNode<V>;
  }

  edit(page: number): Entries {
    return this.pool.edit(page, this.#codec).beginEdit();
  }

  /** Gives a table a page. */
  create(table: Entries): Entries {
    table.page = this.pool.create(table, this.#codec);
    return table;
  }

  /** Adds an entry for `child` to a table of the level above. */
  addEntry(parent: Entries, child: Entries, geometry: NodeGeometry<V> = this.geometry): number {
    const row = parent.addChild(child.page, 0);
    geometry.anchor?.(child, parent, row);
    this.refresh(child, parent, row, geometry);
    return row;
  }

  removeEntry(node: Entries, row: number): void {
    this.values.release(node, row);
    node.remove(row);
  }

  /** Brings an entry's count, region and summaries up to date with its child. */
  refresh(child: Entries, parent: Entries, row: number, geometry: NodeGeometry<V> = this.geometry): void {
    parent.counts[row] = child.itemCount;
    geometry.cover(child, parent, row);
    aggregateRows(this.aggregates, child.summaries, 0, child.length, parent.summaries, row);
    this.fields.summarize(child, 0, child.length, parent.fields, row);
  }

  /** Whether so many rows, with so many bytes of names and values, may stay in one node. */
  fits(layout: Layout, rows: number, variableBytes: number): boolean {
    const bytes = layout.baseBytes + rows * layout.rowBytes + variableBytes;
    return bytes <= layout.pages * this.pool.file.room || rows <= layout.leastCapacity;
  }

  isOverfull(node: Entries): boolean {
    return !this.fits(node.layout, node.length, node.variableBytes);
  }

  isUnderfull(node: Entries): boolean {
    const { baseBytes, pages } = node.layout;
    const fewest = node.level === 0 ? 1 : 2;
    return (
      node.length < fewest || node.bytes - baseBytes < LEAST_FILL * (pages * this.pool.file.room - baseBytes)
    );
  }

  /** Many fields get further pages, which keeps the fan-out up. */
  #layoutOf(shape: NodeShape, isLeaf: boolean): Layout {
    const fields = this.fields.widthOf(isLeaf);
    const pages = shape.pages + Math.floor((8 * fields * LEAST_ROWS_WITH_FIELDS) / this.pool.file.room);
    return new Layout({ ...shape, pages }, this.aggregates.length, isLeaf, fields);
  }

  #arranged(node: Entries): Entries {
    if (node.arranged || this.geometry.arrange === undefined) return node;
    const order = allRows(node.length);
    this.geometry.arrange(node, order, 0, node.length, new Float64Array(node.length));
    node.adopt(node.select(order, 0, node.length));
    node.arranged = true;
    return node;
  }
}

function wrongCount(node: Entries): Error {
  return damaged(`page ${node.page}`, 'it holds another number of items than its parent counts');
}
