/**
 * Packs items into full leaves by cutting them in two again and again, and then builds the levels above
 * along the same cuts. So every node is one cell of a binary partition, and siblings barely overlap.
 */
import { type Run, sortedRun } from '../ids/id-runs.ts';
import type { Id } from '../../items.ts';
import { type Entries } from '../nodes/entries.ts';
import type { NodeGeometry } from '../nodes/geometry.ts';
import type { NodeStore } from '../nodes/node-store.ts';
import { type HeldPayloads, PayloadFiller } from '../payloads/payload-filler.ts';
import type { TreeParts } from '../state.ts';
import type { ProgressCounter } from '../../progress.ts';
import { allRows } from '../../rows.ts';
import { cutNear } from './select.ts';
import type { Bucket } from './bucket.ts';
import { distribute } from './distribute.ts';

/** The entries for one level of nodes, in order, and the depth of the cut that comes before each. */
interface Level {
  entries: Entries;
  cuts: number[];
}

/** Names and values are taken as this much longer than their mean, or half the leaves would overflow. */
const SIZE_MARGIN = 1.15;

/**
 * The rows of a small cell lie scattered over a large table, and each cut would miss the processor's cache for
 * every one: a fifth of the time to load 135,000 points. So such a cell is copied, and cut in its copy.
 */
const COPIED_SHARE = 1 / 6;
/** So many points take 512 KiB, the size of a second-level cache. */
const CACHED_ROWS = 2 ** 15;

export class Packer<V> {
  /** The leaf of every item. */
  readonly runs: Run[] = [];
  nodeCount = 0;
  readonly #parts: TreeParts<V>;
  readonly #nodes: NodeStore<V>;
  readonly #filler: PayloadFiller;
  /** The payloads of the rows that are being packed. */
  #held: HeldPayloads = new Map();
  readonly #geometry: NodeGeometry<V>;
  readonly #budget: number;
  readonly #progress: ProgressCounter;
  readonly #movesValues: boolean;
  readonly #leaves: Level;

  constructor(
    parts: TreeParts<V>,
    geometry: NodeGeometry<V>,
    { budget, progress, movesValues }: { budget: number; progress: ProgressCounter; movesValues: boolean },
  ) {
    const { nodes } = parts;
    this.#parts = parts;
    this.#nodes = nodes;
    this.#filler = new PayloadFiller(parts.payloads);
    this.#geometry = geometry;
    this.#budget = budget;
    this.#progress = progress;
    this.#movesValues = movesValues;
    this.#leaves = { entries: nodes.newTable(1, 0, geometry), cuts: [] };
  }

  /** Returns the root. */
  pack(bucket: Bucket<V>): { page: number; level: number } {
    const nodes = this.#nodes;
    this.#packBucket(bucket, 0, 0);
    this.#filler.flush();
    let level = this.#leaves;
    while (level.entries.length > 1) level = this.#packLevel(level);
    const { entries } = level;
    if (entries.length === 0)
      return { page: this.#create(nodes.newTable(0, 0, this.#geometry)).page, level: 0 };
    nodes.values.release(entries, 0);
    return { page: entries.children[0], level: entries.level - 1 };
  }

  #packBucket(bucket: Bucket<V>, depth: number, cutBefore: number): void {
    if (bucket.length === 0) return;
    if (bucket.memory <= this.#budget || bucket.length <= 4 * this.#geometry.leafShape.leastCapacity) {
      this.#packRows(bucket, depth, cutBefore, depth > 0);
      return;
    }
    const buckets = distribute(bucket, this.#parts, this.#geometry, this.#budget);
    const innerDepth = depth + Math.log2(buckets.length);
    for (const part of buckets) part.spill();
    buckets.forEach((part, i) => {
      // Between buckets i - 1 and i lies a cut that is higher by one for each trailing zero of i.
      const cut = i === 0 ? cutBefore : innerDepth - 32 + Math.clz32(i & -i);
      if (part.length === bucket.length) this.#packRows(part, innerDepth, cut, true);
      else this.#packBucket(part, innerDepth, cut);
    });
  }

  #packRows(bucket: Bucket<V>, depth: number, cutBefore: number, spillIds: boolean): void {
    const gathered = bucket.gather();
    const rows = this.#nodes.recoded(gathered.rows, this.#geometry);
    this.#held = gathered.payloads;
    this.#geometry.locate?.(rows);
    const perLeaf = this.#rowsPerLeaf(rows);
    const pages = this.#cutIntoLeaves(
      rows,
      sizesOf(rows),
      perLeaf,
      Math.ceil(rows.length / perLeaf),
      depth,
      cutBefore,
    );
    this.#held = new Map();
    this.runs.push(sortedRun(this.#parts.directory, { ids: rows.ids as Id[], pages }, spillIds));
  }

  /** Returns the leaf of each row. */
  #cutIntoLeaves(
    rows: Entries,
    sizes: Uint32Array,
    perLeaf: number,
    allLeaves: number,
    firstDepth: number,
    firstCut: number,
  ): Uint32Array {
    const nodes = this.#nodes;
    const geometry = this.#geometry;
    const order = allRows(rows.length);
    const keys = new Float64Array(rows.length);
    const pages = new Uint32Array(rows.length);
    const fanOut = Math.max(
      geometry.innerShape.leastCapacity,
      nodes.layoutAt(1, geometry).rowsIn(nodes.pool.file.pageSize),
    );
    const copyBelow = rows.length > CACHED_ROWS && !rows.layout.hasValues ? COPIED_SHARE * rows.length : 0;

    const cut = (start: number, end: number, leaves: number, depth: number, cutBefore: number): void => {
      if (end - start < copyBelow) {
        const copy = rows.select(order, start, end, sumOf(sizes, order, start, end));
        const ownSizes = sizes.length === 0 ? sizes : order.slice(start, end).map((row) => sizes[row]);
        const found = this.#cutIntoLeaves(copy, ownSizes, perLeaf, leaves, depth, cutBefore);
        for (let i = start; i < end; i++) pages[order[i]] = found[i - start];
      } else if (leaves > 1 || !this.#fits(rows, sizes, order, start, end)) {
        const total = Math.max(leaves, 2);
        const lowLeaves = lowerShare(total, fanOut);
        const even = start + Math.round(((end - start) * lowLeaves) / total);
        geometry.project(rows, order, start, end)(rows, order, start, end, keys);
        const middle = cutNear(keys, order, start, end, even, geometry.keepsTies === true);
        const isEven = middle === even;
        cut(start, middle, isEven ? lowLeaves : Math.ceil((middle - start) / perLeaf), depth + 1, cutBefore);
        cut(middle, end, isEven ? total - lowLeaves : Math.ceil((end - middle) / perLeaf), depth + 1, depth);
      } else {
        geometry.arrange?.(rows, order, start, end, keys);
        const leaf = rows.select(order, start, end, sumOf(sizes, order, start, end));
        if (this.#movesValues) nodes.values.copyAll(leaf);
        else for (let row = 0; row < leaf.values.length; row++) nodes.values.gather(leaf, row);
        this.#filler.copyAll(leaf, this.#held);
        const page = this.#addNode(leaf, this.#leaves, cutBefore);
        for (let i = start; i < end; i++) pages[order[i]] = page;
        this.#progress.advance(end - start);
      }
    };
    cut(0, rows.length, allLeaves, firstDepth, firstCut);
    return pages;
  }

  #packLevel({ entries, cuts }: Level): Level {
    const nodes = this.#nodes;
    const above: Level = { entries: nodes.newTable(entries.level + 1, 0, this.#geometry), cuts: [] };
    const order = allRows(entries.length);
    const sizes = sizesOf(entries);
    const group = (start: number, end: number): void => {
      if (this.#fits(entries, sizes, order, start, end)) {
        const page = this.#addNode(entries.select(order, start, end), above, cuts[start]);
        for (let i = start; i < end; i++) nodes.pool.file.setParent(entries.children[i], page);
        return;
      }
      let highest = start + 1;
      for (let i = highest; i < end; i++) if (cuts[i] < cuts[highest]) highest = i;
      group(start, highest);
      group(highest, end);
    };
    group(0, entries.length);
    return above;
  }

  #addNode(node: Entries, level: Level, cutBefore: number): number {
    const nodes = this.#nodes;
    // The node gets its page last: choosing its entry reads values, which may evict.
    const row = nodes.addEntry(level.entries, node, this.#geometry);
    node.arranged = node.level === 0;
    level.entries.children[row] = this.#create(node).page;
    if (node.level === 0) this.#geometry.prepare?.(node);
    level.cuts.push(cutBefore);
    nodes.pool.trim();
    return node.page;
  }

  #create(node: Entries): Entries {
    this.nodeCount++;
    return this.#nodes.create(node);
  }

  #fits({ layout }: Entries, sizes: Uint32Array, order: Uint32Array, start: number, end: number): boolean {
    const nodes = this.#nodes;
    return (
      nodes.fits(layout, end - start, 0) && nodes.fits(layout, end - start, sumOf(sizes, order, start, end))
    );
  }

  #rowsPerLeaf({ layout, length, variableBytes }: Entries): number {
    const fitting = layout.rowsIn(this.#nodes.pool.file.pageSize, (SIZE_MARGIN * variableBytes) / length);
    return Math.max(fitting, layout.leastCapacity);
  }
}

/** The variable bytes of each row, or none if all are 0. Once the rows are shuffled, each name would miss the cache. */
function sizesOf(table: Entries): Uint32Array {
  const sizes = new Uint32Array(table.variableBytes === 0 ? 0 : table.length);
  for (let row = 0; row < sizes.length; row++) sizes[row] = table.variableBytesOf(row);
  return sizes;
}

function sumOf(sizes: Uint32Array, order: Uint32Array, start: number, end: number): number {
  let sum = 0;
  for (let i = start; i < end && sizes.length > 0; i++) sum += sizes[order[i]];
  return sum;
}

/** How many of some leaves go below the next cut: about half, such that both sides fill whole subtrees. */
function lowerShare(leaves: number, fanOut: number): number {
  let subtree = 1;
  while (subtree * fanOut < leaves) subtree *= fanOut;
  const subtrees = Math.ceil(leaves / subtree);
  return Math.round((leaves * (subtrees >> 1)) / subtrees);
}
