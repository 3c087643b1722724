/** The items of a paged tree, found by their place in a leaf. */
import type { Item } from '../items.ts';
import type { ItemReader, Matcher, Totaller, Totals, TreeNode } from '../search/contract.ts';
import { clausesOf, type Where } from '../search/where.ts';
import type { Meter } from '../stats.ts';
import { addSummary, SUM_ERROR, SUMMARY_WIDTH } from './fields/fields.ts';
import { matcherOf } from './fields/matching.ts';
import type { Payload } from './ids/id-page.ts';
import type { Entries } from './nodes/entries.ts';
import type { SummarizedNode } from './nodes/summaries.ts';
import type { TreeParts } from './state.ts';
import { NO_BYTES } from './values/column-codec.ts';

/** `cell` is what the id directory holds of the item's payload. */
export function itemAt<V>(
  { nodes, payloads }: TreeParts<V>,
  leaf: Entries,
  row: number,
  cell: Payload,
  meter?: Meter,
): Item<V> {
  // The row goes first, since reading a page may evict the leaf, and so rearrange it.
  const id = leaf.ids[row];
  const address = leaf.addressAt(row);
  const value = nodes.geometry.readValue(leaf, row, meter);
  const data =
    cell === undefined ? payloads.read(address, meter) : payloads.readCell(cell, 'a payload', meter);
  return data === undefined ? { id, value } : { id, value, data };
}

export class PagedItemReader<V> implements ItemReader<V> {
  readonly #parts: TreeParts<V>;

  constructor(parts: TreeParts<V>) {
    this.#parts = parts;
  }

  item(leaf: TreeNode<V>, entry: number, meter: Meter): Item<V> {
    const { table, firstSummary } = leaf as SummarizedNode<V>;
    const row = firstSummary + entry;
    return itemAt(this.#parts, table, row, this.#parts.directory.payloadOf(table.ids[row], meter), meter);
  }

  data(leaf: TreeNode<V>, entry: number, meter: Meter): unknown {
    const { table, firstSummary } = leaf as SummarizedNode<V>;
    const { directory, payloads } = this.#parts;
    const cell = directory.payloadOf(table.ids[firstSummary + entry], meter);
    return cell === undefined
      ? payloads.peek(table.addressAt(firstSummary + entry), meter)
      : payloads.readCell(cell, 'a payload', meter);
  }

  encodedData(leaf: TreeNode<V>, entry: number, meter: Meter): Uint8Array | undefined {
    const { table, firstSummary } = leaf as SummarizedNode<V>;
    const { payloads, state } = this.#parts;
    const address = table.addressAt(firstSummary + entry);
    if (payloads.isSlot(address)) return payloads.pageAt(address, meter).at(payloads.slotOf(address));
    return address === 0 && state.payloads === 0 ? NO_BYTES : undefined;
  }

  decodeData(bytes: Uint8Array): unknown {
    return this.#parts.payloads.decode(bytes);
  }

  matcher(where: Where): Matcher<V> | undefined {
    const { fields } = this.#parts.nodes;
    return fields.list.length === 0 ? undefined : matcherOf(fields, clausesOf(where));
  }

  totaller(name: string): Totaller<V> | undefined {
    const { list } = this.#parts.nodes.fields;
    const field = list.findIndex(([own, kind]) => own === name && kind === 'number');
    return field < 0 ? undefined : new FieldTotaller(field, list.length);
  }
}

class FieldTotaller<V> implements Totaller<V> {
  readonly #field: number;
  readonly #width: number;

  constructor(field: number, width: number) {
    this.#field = field;
    this.#width = width;
  }

  add(node: TreeNode<V>, entry: number, totals: Totals): boolean {
    const { fields, firstSummary, isLeaf } = node as SummarizedNode<V>;
    const at = (firstSummary + entry) * this.#width + this.#field;
    if (isLeaf) {
      const number = fields[at];
      if (Number.isFinite(number)) totals.add(1, number, number, number, 0);
      return true;
    }
    // An infinite number below, which an aggregate leaves out, spoils the sum.
    const isSound = Number.isFinite(fields[at * SUMMARY_WIDTH + SUM_ERROR]);
    if (isSound) addSummary(totals, fields, at * SUMMARY_WIDTH);
    return isSound;
  }
}
