/** Values in the rows of a table. Large ones lie in records of their own, so that rows stay short. */
import type { BufferPool, Codec } from '../../pager/buffer-pool.ts';
import type { Meter } from '../../stats.ts';
import type { Entries } from '../nodes/entries.ts';
import type { Cell } from './cell-column.ts';

/** How the values of one tree turn into bytes and back. */
export interface ValueFormat<V> {
  encode(value: V): Uint8Array;
  decode(bytes: Uint8Array): V;
  /** True if the geometry checks each value as it writes it, because values are not what the metric takes. */
  readonly isChecked?: boolean;
  /** True if rows hold objects that must not be copied. */
  readonly keepsObjects?: boolean;
  /** About the memory of a decoded value that takes `bytes` in a page, where the format knows better than a guess. */
  memoryOf?(value: V, bytes: number): number;
  /** Present if the values need more than a `ValueStore`. */
  newStore?(pool: BufferPool, state: ValueState): ValueStore<V>;
}

export interface ValuePageState {
  /** The newest value page, or 0. The keys of this state are stored, so they cannot be renamed. */
  lastShelf: number;
  /** The address of the first vacant slot for each kind of vector, or 0. */
  vacantBytes: number;
  vacantFloats: number;
  vacantDoubles: number;
}

export type ValueState = ValuePageState & Readonly<{ format: number; valueLength: number }>;

/** Pages for the values of rows that are on their way into a tree. They are no part of the index. */
export interface Scratch {
  take(table: Entries, row: number): void;
  free(): void;
}

/** Accounts for the values that lie outside their rows. */
export interface ValueAudit {
  add(table: Entries): void;
  finish?(report: (fault: string) => void): void;
}

/** In place of a row's value: the record of its own that holds it. */
class LargeValue {
  readonly page: number;

  constructor(page: number) {
    this.page = page;
  }
}

interface Sized<V> {
  value: V;
  size: number;
}

/** About the memory of a decoded value, where that can far exceed its `bytes` in a page; else 0. */
function memoryOfValue(value: unknown, bytes: number): number {
  if (typeof value !== 'object' || value === null) return 0;
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (value instanceof Set || value instanceof Map) return 200 + 48 * value.size + 2 * bytes;
  return Array.isArray(value) ? 8 * value.length + 2 * bytes : 8 * bytes;
}

export class ValueStore<V> {
  readonly format: ValueFormat<V>;
  protected readonly pool: BufferPool;
  readonly #codec: Codec<Sized<V>>;

  constructor(pool: BufferPool, format: ValueFormat<V>) {
    this.pool = pool;
    this.format = format;
    this.#codec = {
      encode: ({ value }) => format.encode(value),
      decode: (bytes) => ({ value: format.decode(bytes), size: bytes.length }),
      sizeOf: ({ size }) => size,
      memoryOf: ({ value, size }) => this.memoryOfValue(value, size),
    };
  }

  /** Stores a copy. It goes through its bytes, so the metric sees now what it will see after reopening. */
  write(table: Entries, row: number, original: V): void {
    const bytes = this.format.encode(original);
    const value = this.format.decode(bytes);
    if (2 * bytes.length <= this.pool.file.room) table.setValue(row, value, bytes.length);
    else table.setValue(row, new LargeValue(this.pool.create({ value, size: bytes.length }, this.#codec)), 0);
  }

  /** Gives every row a stored value of its own, and leaves the one that it had to its other holder. */
  copyAll(table: Entries): void {
    for (let row = 0; row < table.values.length; row++) this.write(table, row, this.peek(table, row));
  }

  /** Puts the value of a new leaf's row beside the others. Left where the load found them, each would miss the processor's cache. */
  gather(leaf: Entries, row: number): void {
    const { format } = this;
    const value = leaf.values[row];
    if (format.keepsObjects !== true && typeof value === 'object' && !(value instanceof LargeValue))
      leaf.values[row] = format.decode(format.encode(value as V));
  }

  // These three are for a store whose values share pages.

  scratch?(): Scratch;
  /** Starts on new pages. The old ones can still be read until the function returned frees them. */
  abandonPages?(): () => void;
  /** Frees the table from its pages. No row may be stored until it has been gathered. */
  detach?(table: Entries): void;

  /** The row's value, which must not be changed. */
  read(table: Entries, row: number, meter?: Meter): V {
    const value = table.values[row];
    return value instanceof LargeValue ? this.pool.read(value.page, this.#codec, meter).value : (value as V);
  }

  /** The same without an allocation, but it lasts only until the next `peek`. */
  peek(table: Entries, row: number, meter?: Meter): V {
    return this.read(table, row, meter);
  }

  /** Frees whatever a row's value takes outside the row. */
  release(table: Entries, row: number): void {
    this.releaseOwnPages(table, row);
  }

  releaseOwnPages(table: Entries, row: number): void {
    const value = table.values[row];
    if (value instanceof LargeValue) this.pool.free(value.page);
  }

  /** The memory that working with a row's value takes. */
  memoryOf(table: Entries, row: number): number {
    if (!table.layout.hasValues) return 0;
    const stored = table.values[row] instanceof LargeValue ? this.pool.file.pageSize : table.valueBytes[row];
    return 64 + Math.max(stored, this.memoryOfValue(this.read(table, row), stored));
  }

  /** The memory of what a row holds. A value that lies elsewhere has no `bytes` there. */
  memoryOfValue(value: unknown, bytes: number): number {
    return bytes === 0 ? 0 : (this.format.memoryOf?.(value as V, bytes) ?? memoryOfValue(value, bytes));
  }

  toCell(value: unknown): Cell {
    return value instanceof LargeValue ? value.page : this.format.encode(value as V);
  }

  fromCell(cell: Cell): unknown {
    return typeof cell === 'number' ? new LargeValue(cell) : this.format.decode(cell);
  }

  /** The audit adds the first page of every record of values to `records`. */
  audit(records: number[]): ValueAudit {
    return {
      add({ values }) {
        for (const value of values) if (value instanceof LargeValue) records.push(value.page);
      },
    };
  }
}
