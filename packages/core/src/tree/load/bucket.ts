/** Items on their way into a tree: in memory up to a budget, and beyond it in scratch pages. */
import type { Entries } from '../nodes/entries.ts';
import type { NodeStore } from '../nodes/node-store.ts';
import { type HeldPayloads, holdPayloads, PayloadFiller } from '../payloads/payload-filler.ts';
import type { PayloadStore } from '../payloads/payload-store.ts';
import type { TreeParts } from '../state.ts';
import type { Scratch } from '../values/value-store.ts';

/** What packing needs per row beyond its columns: its place in the order, its key, its leaf and its id's run. */
const WORKING_BYTES = 40;

export class Bucket<V> {
  /** The rows that are in memory. */
  rows: Entries;
  length = 0;
  /** What all the rows would take in memory. */
  memory = 0;
  /** Frees the value pages that only this bucket's rows use. It is called once the rows have left them. */
  freeValuePages: (() => void) | undefined;
  readonly #nodes: NodeStore<V>;
  readonly #payloads: PayloadStore;
  /** The scratch pages of its rows' payloads. */
  readonly #filler: PayloadFiller;
  #values: Scratch | undefined;
  readonly #budget: number;
  readonly #rowMemory: number;
  #heldMemory = 0;
  /** Scratch pages, and the leaves of a tree that is being rebuilt, which are not ours to free. */
  readonly #chunks: { page: number; isScratch: boolean }[] = [];

  constructor({ nodes, payloads }: TreeParts<V>, budget: number, expectedRows = 0) {
    this.#nodes = nodes;
    this.#payloads = payloads;
    this.#filler = new PayloadFiller(payloads);
    this.#budget = budget;
    const layout = nodes.layoutAt(0);
    this.#rowMemory = WORKING_BYTES + layout.rowBytes + 8 * layout.derived;
    this.rows = nodes.newTable(0, Math.min(expectedRows, Math.ceil(budget / this.#rowMemory)));
  }

  get isInMemory(): boolean {
    return this.#chunks.length === 0;
  }

  /** Accounts for a row that the caller has just added to `rows`, and stores its payload. */
  added(row: number, payload: Uint8Array | undefined): void {
    if (payload !== undefined) this.rows.setAddress(row, this.#filler.add(payload));
    this.#count(row, payload === undefined || this.#payloads.isLarge(payload) ? 0 : payload.length);
  }

  /** Copies a row, with its value and payload, so that reading this bucket reads no other's pages. */
  take(table: Entries, row: number, newPayload?: Uint8Array): void {
    const at = this.rows.append(table, row);
    (this.#values ??= this.#nodes.values.scratch?.())?.take(this.rows, at);
    if (newPayload === undefined) this.#count(at, this.#filler.copy(this.rows, at));
    else this.added(at, newPayload);
  }

  /** Takes in the rows of a leaf without copying them. */
  include(leaf: Entries): void {
    const payloads = this.#payloads;
    this.#chunks.push({ page: leaf.page, isScratch: false });
    this.length += leaf.length;
    for (let row = 0; row < leaf.length; row++) this.memory += this.#memoryOf(leaf, row);
    for (const address of leaf.addresses.slice(0, leaf.length))
      if (payloads.isSlot(address)) this.memory += payloads.pageAt(address).sizeAt(payloads.slotOf(address));
  }

  /** Frees the scratch pages of values and payloads, once the rows have left them. */
  release(): void {
    this.#values?.free();
    this.freeValuePages?.();
    this.freePayloads();
  }

  freePayloads(): void {
    this.#filler.free();
  }

  /** Moves the rows in memory to scratch pages. */
  spill(): void {
    const nodes = this.#nodes;
    const { rows } = this;
    const perPage = Math.max(1, rows.layout.rowsIn(nodes.pool.file.pageSize));
    for (let row = 0; row < rows.length;) {
      const chunk = nodes.newTable(0, Math.min(perPage, rows.length - row));
      do chunk.append(rows, row++);
      while (
        row < rows.length &&
        nodes.fits(rows.layout, chunk.length + 1, chunk.variableBytes + rows.variableBytesOf(row))
      );
      // No query will see it.
      chunk.arranged = true;
      this.#chunks.push({ page: nodes.create(chunk).page, isScratch: true });
      nodes.pool.trim();
    }
    rows.clear();
    this.#heldMemory = 0;
  }

  /** About `count` rows, spread over the whole bucket. */
  sample(count: number): Entries {
    const sample = this.#nodes.newTable(0);
    const stride = Math.max(1, this.length / count);
    // The golden ratio varies the place within each stride, so that periodic input cannot fool it.
    const pick = (i: number): number => Math.floor(stride * (i + (stride < 2 ? 0 : (i * 0.618034) % 1)));
    let passed = 0;
    for (const table of this.#tables(false)) {
      for (let at = pick(sample.length); at < passed + table.length; at = pick(sample.length)) {
        sample.append(table, at - passed);
      }
      passed += table.length;
    }
    return sample;
  }

  /** Every row, a table at a time. The tables must not be changed, and the bucket is used up. */
  drain(): Iterable<Entries> {
    return this.#tables(true);
  }

  /** Every row in one table of the caller's own, whose values and payloads must be moved. The bucket is used up. */
  gather(): { rows: Entries; payloads: HeldPayloads } {
    this.#filler.flush();
    const all = this.isInMemory ? this.rows : this.#nodes.newTable(0, this.length);
    for (const table of this.isInMemory ? [] : this.drain())
      for (let row = 0; row < table.length; row++) all.append(table, row);
    this.#nodes.values.detach?.(all);
    const payloads = holdPayloads(this.#payloads, all);
    this.release();
    return { rows: all, payloads };
  }

  *#tables(isLastUse: boolean): Generator<Entries> {
    this.#filler.flush();
    for (const { page, isScratch } of this.#chunks) {
      const chunk = this.#nodes.read(page);
      if (isLastUse && isScratch) this.#nodes.pool.free(page);
      // Eviction would arrange a changed leaf, and so move its rows while they are being taken.
      yield chunk.arranged ? chunk : chunk.clone();
    }
    yield this.rows;
    if (isLastUse) this.rows = this.#nodes.newTable(0);
  }

  #count(row: number, payloadBytes: number): void {
    const memory = this.#memoryOf(this.rows, row) + payloadBytes;
    this.length++;
    this.memory += memory;
    this.#heldMemory += memory;
    if (this.#heldMemory > this.#budget) this.spill();
  }

  #memoryOf(table: Entries, row: number): number {
    return this.#rowMemory + 4 * table.variableBytesOf(row) + this.#nodes.values.memoryOf(table, row);
  }
}
