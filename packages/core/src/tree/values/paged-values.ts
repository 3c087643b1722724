/** Vectors that have a code lie on value pages, and their rows hold an address. Only a tree that has such imports this. */
import type { BufferPool } from '../../pager/buffer-pool.ts';
import { damaged } from '../../pager/damage.ts';
import type { Meter } from '../../stats.ts';
import type { Entries } from '../nodes/entries.ts';
import type { Cell } from './cell-column.ts';
import { NO_VALUE_PAGES, pageOf, slotOf, type ValuePage, ValuePages } from './value-pages.ts';
import {
  type Scratch,
  type ValueAudit,
  type ValueFormat,
  type ValueState,
  ValueStore,
} from './value-store.ts';
import { narrowestKind, type NarrowVector, VECTOR_KINDS } from './vector-codec.ts';

/** The type of array that the metric sees. */
type SlotType = Float64ArrayConstructor | Uint8ArrayConstructor;

/** The same format, but values whose length `suits` go on value pages. */
export function withValuePages<V>(
  format: ValueFormat<V>,
  suits: (length: number) => boolean,
  Type: SlotType,
): ValueFormat<V> {
  return { ...format, newStore: (pool, state) => new PagedValueStore(pool, state, format, suits, Type) };
}

/** In place of a row's value: the slot that holds it. */
class PagedValue {
  readonly address: number;

  constructor(address: number) {
    this.address = address;
  }
}

/** A paged value on its way to a new slot. It keeps its old page in memory, so that the stored one can be freed. */
class DetachedValue extends PagedValue {
  readonly valuePage: ValuePage;

  constructor(address: number, valuePage: ValuePage) {
    super(address);
    this.valuePage = valuePage;
  }
}

/** The cell of a paged value is this byte, with which no encoded value starts, and seven for the address. */
const PAGED = 3;
const PAGED_BYTES = 8;

class PagedValueStore<V> extends ValueStore<V> {
  readonly #pages: ValuePages;
  readonly #state: ValueState;
  readonly #suits: (length: number) => boolean;
  readonly #Type: SlotType;
  #spare: Float64Array | Uint8Array | undefined;

  constructor(
    pool: BufferPool,
    state: ValueState,
    format: ValueFormat<V>,
    suits: (length: number) => boolean,
    Type: SlotType,
  ) {
    super(pool, format);
    this.#pages = new ValuePages(pool, state);
    this.#state = state;
    this.#suits = suits;
    this.#Type = Type;
  }

  override write(table: Entries, row: number, original: V): void {
    const vector = original as ArrayLike<number>;
    if (this.#state.format < 2 || !this.#suits(vector.length)) super.write(table, row, original);
    else table.setValue(row, new PagedValue(this.#pages.add(vector, narrowestKind(vector))), PAGED_BYTES);
  }

  override scratch(): Scratch {
    const pages = new ValuePages(this.pool, { ...NO_VALUE_PAGES });
    return { take: (table, row) => void this.#relocate(table, row, pages), free: () => pages.abandon()() };
  }

  override abandonPages(): () => void {
    return this.#pages.abandon();
  }

  override gather(leaf: Entries, row: number): void {
    if (!this.#relocate(leaf, row, this.#pages)) super.gather(leaf, row);
  }

  override detach({ values }: Entries): void {
    // A value page that was evicted and read again would else be held twice.
    const valuePages = new Map<number, ValuePage>();
    values.forEach((value, row) => {
      if (!(value instanceof PagedValue)) return;
      const valuePage = valuePages.get(pageOf(value.address)) ?? this.#pages.pageAt(value.address);
      valuePages.set(pageOf(value.address), valuePage);
      values[row] = new DetachedValue(value.address, valuePage);
    });
  }

  override read(table: Entries, row: number, meter?: Meter): V {
    const value = table.values[row];
    if (!(value instanceof PagedValue)) return super.read(table, row, meter);
    return new this.#Type(this.#stored(value, meter)) as V;
  }

  override peek(table: Entries, row: number, meter?: Meter): V {
    const value = table.values[row];
    if (!(value instanceof PagedValue)) return super.read(table, row, meter);
    const stored = this.#stored(value, meter);
    if (this.#spare?.length !== stored.length) this.#spare = new this.#Type(stored.length);
    this.#spare.set(stored);
    return this.#spare as V;
  }

  override release(table: Entries, row: number): void {
    const value = table.values[row];
    if (value instanceof PagedValue) this.#pages.remove(value.address);
    else super.release(table, row);
  }

  override memoryOf(table: Entries, row: number): number {
    // Its code, and the vector itself, taken to be of floats.
    return table.values[row] instanceof PagedValue
      ? 64 + 5 * this.#state.valueLength
      : super.memoryOf(table, row);
  }

  override toCell(value: unknown): Cell {
    if (!(value instanceof PagedValue)) return super.toCell(value);
    const cell = new Uint8Array(PAGED_BYTES);
    cell[0] = PAGED;
    for (let at = 1, rest = value.address; rest > 0; at++, rest = Math.floor(rest / 256))
      cell[at] = rest % 256;
    return cell;
  }

  override fromCell(cell: Cell): unknown {
    if (typeof cell === 'number' || cell[0] !== PAGED || cell.length !== PAGED_BYTES)
      return super.fromCell(cell);
    let address = 0;
    for (let at = PAGED_BYTES - 1; at > 0; at--) address = 256 * address + cell[at];
    return new PagedValue(address);
  }

  /** Each slot has exactly one holder, or is vacant. */
  override audit(records: number[]): ValueAudit {
    const large = super.audit(records);
    const addresses: number[] = [];
    return {
      add(table) {
        large.add(table);
        for (const value of table.values) if (value instanceof PagedValue) addresses.push(value.address);
      },
      finish: (report) => auditSlots(this.#pages, addresses, records, report),
    };
  }

  /** Copies the row's value to the next slot of `target`, and tells whether it is paged. */
  #relocate(table: Entries, row: number, target: ValuePages): boolean {
    const value = table.values[row];
    if (!(value instanceof PagedValue)) return false;
    const vector = this.#stored(value, undefined);
    const kind = VECTOR_KINDS.findIndex((type) => vector instanceof type);
    table.values[row] = new PagedValue(target.add(vector, kind));
    return true;
  }

  #stored(value: PagedValue, meter: Meter | undefined): NarrowVector {
    const { address } = value;
    const stored =
      value instanceof DetachedValue
        ? value.valuePage.vectorAt(slotOf(address))
        : this.#pages.read(address, meter);
    if (stored.length !== this.#state.valueLength) {
      throw damaged(`page ${pageOf(address)}`, 'its vectors have another length than those of the index');
    }
    return stored;
  }
}

function auditSlots(
  pages: ValuePages,
  addresses: number[],
  records: number[],
  report: (fault: string) => void,
): void {
  const holders = new Map<number, { first: number; counts: Uint8Array }>();
  for (const { page, first, slots } of pages.walk()) {
    records.push(page);
    holders.set(page, { first, counts: new Uint8Array(slots) });
  }
  const claim = (address: number): boolean => {
    const valuePage = holders.get(pageOf(address));
    if (valuePage !== undefined && valuePage.counts[address - valuePage.first]++ === 0) return true;
    report(
      `page ${pageOf(address)}: a slot is ${valuePage === undefined ? 'on no value page' : 'used twice'}`,
    );
    return false;
  };
  for (const address of addresses) claim(address);
  for (const address of pages.vacancies()) if (!claim(address)) break;
  for (const [page, { counts }] of holders) {
    if (counts.includes(0)) report(`page ${page}: a slot is neither used nor vacant`);
  }
}
