/**
 * Every row of the leaves. In formats 1 and 2 the payloads lie in the id directory, in an unrelated order, so a walk
 * over one looks the other up at random. That is free while the directory fits the cache. Beyond that, the
 * directory is taken a cacheful at a time, and each part visits its leaves in order.
 */
import type { Id } from '../items.ts';
import { allRows, sortByWords } from '../rows.ts';
import { rowOf } from './editor.ts';
import type { IdPage, Payload } from './ids/id-page.ts';
import { type Entries } from './nodes/entries.ts';
import { loadBudget, walkNodes } from './rebuild.ts';
import type { TreeParts } from './state.ts';

/** A row, and what the id directory holds of its payload. It lasts until the next page is read. */
interface StoredRow {
  leaf: Entries;
  row: number;
  cell: Payload;
}

/** What ordering one row of the directory takes. */
const ORDER_BYTES = 20;
/** In a longer leaf, rows are found through a map. */
const LONGEST_SEARCHED_LEAF = 512;

export function storedRows<V>(parts: TreeParts<V>): Iterable<StoredRow> {
  return parts.state.payloads === 0 || parts.directory.fitsCache ? byLeaf(parts) : byDirectory(parts);
}

function* byLeaf<V>({ nodes, directory, state }: TreeParts<V>): Generator<StoredRow> {
  for (const node of walkNodes(nodes, nodes.read(state.root))) {
    if (node.level > 0) continue;
    // Queries between two steps may rearrange the cached leaf.
    const leaf = node.clone();
    for (let row = 0; row < leaf.length; row++) {
      yield { leaf, row, cell: directory.payloadOf(leaf.ids[row]) };
    }
  }
}

function* byDirectory<V>(parts: TreeParts<V>): Generator<StoredRow> {
  const budget = 2 * loadBudget(parts.pool.capacity);
  let pages: IdPage[] = [];
  let memory = 0;
  for (const { content } of parts.directory.walk()) {
    if (content.level > 0) continue;
    pages.push(content);
    memory += content.memory + ORDER_BYTES * content.length;
    if (memory < budget) continue;
    yield* rowsOf(pages, parts);
    pages = [];
    memory = 0;
  }
  yield* rowsOf(pages, parts);
}

function* rowsOf<V>(pages: IdPage[], { nodes, directory }: TreeParts<V>): Generator<StoredRow> {
  const count = pages.reduce((sum, page) => sum + page.length, 0);
  const [leaves, sources, rows] = [new Uint32Array(count), new Uint32Array(count), new Uint32Array(count)];
  for (let source = 0, at = 0; source < pages.length; source++) {
    for (let row = 0; row < pages[source].length; row++, at++) {
      leaves[at] = directory.leafAt(pages[source], row);
      sources[at] = source;
      rows[at] = row;
    }
  }
  const finder = new RowFinder();
  for (const at of sortByWords(leaves, allRows(count))) {
    const page = pages[sources[at]];
    const leaf = nodes.read(leaves[at]);
    yield { leaf, row: finder.find(leaf, page.ids[rows[at]]), cell: page.payloadAt(rows[at]) };
  }
}

class RowFinder {
  #page = 0;
  readonly #rows = new Map<Id, number>();

  find(leaf: Entries, id: Id): number {
    if (leaf.length <= LONGEST_SEARCHED_LEAF || leaf.level > 0) return rowOf(leaf, id);
    const known = leaf.page === this.#page ? this.#rows.get(id) : undefined;
    if (known !== undefined && leaf.ids[known] === id) return known;
    this.#page = leaf.page;
    this.#rows.clear();
    for (let row = 0; row < leaf.length; row++) this.#rows.set(leaf.ids[row], row);
    return rowOf(leaf, id);
  }
}
