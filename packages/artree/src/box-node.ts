/**
 * An R*-tree page as queries see it. A 4K leaf holds 166 points in 2-D, too many to measure one by one, so
 * a page is arranged into blocks of nearby entries, and shows as a small tree: its blocks, then their entries.
 * The blocks' boxes are worked out when a page is first queried, and take no room in it.
 */
import type { Id, Meter, TreeNode, Vector } from '@hinterland/core';
import {
  aggregateRows,
  type Entries,
  invalidOption,
  type NodeAccess,
  type SummarizedNode,
} from '@hinterland/core/internal';
import { coverRows } from './boxes.ts';
import type { Space } from './space.ts';

/** A page with up to this many entries is a single block. A block of subtrees also costs a place in a queue. */
const LARGEST_PLAIN_LEAF = 16;
const LARGEST_PLAIN_PARENT = 32;

/** Smaller blocks cost more in visits than they save in distances. */
const SMALLEST_BLOCK = 11;

/** Blocks and entries per block are about as many, which makes the two scans cheapest together. */
export function blockCount(entries: number, level: number): number {
  if (entries <= (level === 0 ? LARGEST_PLAIN_LEAF : LARGEST_PLAIN_PARENT)) return 1;
  return Math.round(Math.min(Math.sqrt(entries), entries / SMALLEST_BLOCK));
}

/** The first row of a block. */
export function blockStart(block: number, blocks: number, entries: number): number {
  return ((block * entries) / blocks) | 0;
}

/** What a node needs of its tree's geometry. */
export interface BoxItems<V> {
  readonly space: Space;
  readonly access: NodeAccess<V>;
  readValue(leaf: Entries, row: number, meter?: Meter): V;
}

/** What the nodes of one page share. It repeats parts of the table, which spares a query a cache miss. */
interface Page<V> {
  readonly level: number;
  readonly rows: number;
  readonly axes: number;
  readonly rowHighShift: number;
  readonly ids: ArrayLike<Id>;
  readonly rowBoxes: Float64Array;
  readonly rowSummaries: Float64Array;
  readonly blockBoxes: Float64Array;
  readonly blockSummaries: Float64Array;
  /** Undefined in a leaf page, where a block counts its rows. */
  readonly blockCounts: number[] | undefined;
  /** Worked out when a query first asks for them. */
  blockFields: Float64Array | undefined;
  notes: unknown;
  /** The node of all its rows, if it is a leaf page of several blocks. */
  asLeaf: BoxNode<V> | undefined;
  readonly table: Entries;
  readonly access: NodeAccess<V>;
  readonly geometry: BoxItems<V>;
}

export class BoxNode<V = Vector> implements SummarizedNode<V> {
  readonly isLeaf: boolean;
  readonly hasBlocks: boolean;
  readonly length: number;
  /** Entry i has its low corner at `boxes[offset + i * stride]`, and its high corner `highShift` further on. */
  readonly boxes: Float64Array;
  readonly offset: number;
  readonly stride: number;
  readonly highShift: number;
  /** The row of entry 0, or 0 if the entries are blocks. */
  readonly firstSummary: number;
  readonly #page: Page<V>;

  private constructor(page: Page<V>, hasBlocks: boolean, first: number, length: number) {
    const { axes } = page;
    this.isLeaf = !hasBlocks && page.level === 0;
    this.hasBlocks = hasBlocks;
    this.length = length;
    this.boxes = hasBlocks ? page.blockBoxes : page.rowBoxes;
    this.highShift = hasBlocks ? axes : page.rowHighShift;
    this.stride = axes + this.highShift;
    this.offset = first * this.stride;
    this.firstSummary = first;
    this.#page = page;
  }

  /** The view of a whole page, whose rows must have been arranged. */
  static of<V>(table: Entries, geometry: BoxItems<V>): BoxNode<V> {
    const { space, access } = geometry;
    const { aggregates } = access;
    const { level, length: rows, ids, summaries: rowSummaries } = table;
    const { axes } = space;
    const blocks = blockCount(rows, level);
    const rowBoxes = space.boxesOf(table);
    const hasBlocks = blocks > 1;
    const blockBoxes = hasBlocks ? new Float64Array(2 * axes * blocks) : rowBoxes;
    const blockSummaries =
      aggregates.length > 0 ? new Float64Array(aggregates.length * blocks) : rowSummaries;
    const blockCounts = level === 0 ? undefined : new Array<number>(blocks).fill(0);
    for (let block = 0; hasBlocks && block < blocks; block++) {
      const start = blockStart(block, blocks, rows);
      const end = blockStart(block + 1, blocks, rows);
      coverRows(rowBoxes, space.highShiftOf(table), axes, start, end, blockBoxes, block);
      aggregateRows(aggregates, rowSummaries, start, end, blockSummaries, block);
      for (let row = start; blockCounts !== undefined && row < end; row++)
        blockCounts[block] += table.counts[row];
    }
    const page: Page<V> = {
      level,
      rows,
      axes,
      rowHighShift: space.highShiftOf(table),
      ids,
      rowBoxes,
      rowSummaries,
      blockBoxes,
      blockSummaries,
      blockCounts,
      blockFields: undefined,
      notes: undefined,
      asLeaf: undefined,
      table,
      access,
      geometry,
    };
    if (!hasBlocks) return new BoxNode(page, false, 0, rows);
    if (level === 0) page.asLeaf = new BoxNode(page, false, 0, rows);
    return new BoxNode(page, true, 0, blocks);
  }

  get asLeaf(): BoxNode<V> | undefined {
    return this.hasBlocks ? this.#page.asLeaf : undefined;
  }

  get page(): number {
    return this.#page.table.page;
  }

  get level(): number {
    return this.#page.level;
  }

  /** In a leaf page, the points of all its blocks. */
  get points(): Float64Array {
    return this.#page.rowBoxes;
  }

  /** The first row of a block of this node. */
  startOf(block: number): number {
    return blockStart(block, this.length, this.#page.rows);
  }

  get summaries(): Float64Array {
    return this.hasBlocks ? this.#page.blockSummaries : this.#page.rowSummaries;
  }

  get table(): Entries {
    return this.#page.table;
  }

  get geometry(): BoxItems<V> {
    return this.#page.geometry;
  }

  /** What the geometry has worked out from the page's items. A change to the page drops it. */
  get pageNotes(): unknown {
    return this.#page.notes;
  }

  set pageNotes(notes: unknown) {
    this.#page.notes = notes;
  }

  get fields(): Float64Array {
    const page = this.#page;
    return this.hasBlocks ? (page.blockFields ??= this.#summarizeBlocks()) : page.table.fields;
  }

  count(entry: number): number {
    if (this.isLeaf) return 1;
    const { table, blockCounts, rows } = this.#page;
    if (!this.hasBlocks) return table.counts[this.firstSummary + entry];
    return (
      blockCounts?.[entry] ?? blockStart(entry + 1, this.length, rows) - blockStart(entry, this.length, rows)
    );
  }

  child(entry: number, meter: Meter): TreeNode<V> {
    const page = this.#page;
    if (!this.hasBlocks) return page.access.childView(page.table, this.firstSummary + entry, meter);
    // Making a block's node anew is cheaper than keeping it, and fetching it from cold memory.
    const start = blockStart(entry, this.length, page.rows);
    return new BoxNode(page, false, start, blockStart(entry + 1, this.length, page.rows) - start);
  }

  id(entry: number): Id {
    return this.#page.ids[this.firstSummary + entry];
  }

  value(entry: number, meter?: Meter): V {
    return this.#page.geometry.readValue(this.#page.table, this.firstSummary + entry, meter);
  }

  #summarizeBlocks(): Float64Array {
    const { table, access } = this.#page;
    const summaries = new Float64Array(this.length * access.fields.widthOf(false));
    for (let block = 0; block < this.length; block++)
      access.fields.summarize(table, this.startOf(block), this.startOf(block + 1), summaries, block);
    return summaries;
  }
}

/** The node may come from another build of this package, whose class is not ours. */
export function isBoxNode<V>(node: TreeNode<V>): node is BoxNode<V> {
  return node instanceof BoxNode || ('boxes' in node && 'highShift' in node);
}

/** A probe measures only the nodes of its own kind of tree. */
export function asBoxNode<V>(node: TreeNode<V>): BoxNode<V> {
  if (isBoxNode(node)) return node;
  throw invalidOption('the node', 'one of an ARTree', node);
}
