/**
 * A table of entries, column by column: the content of a node, or a batch on its way into nodes.
 * Core moves the rows about; a tree's geometry gives the numeric columns their meaning.
 */
import type { TreeNode } from '../../search/contract.ts';
import type { Id } from '../../items.ts';
import { PAGE_PREFIX } from '../../pager/page-file.ts';
import { numbersAt } from '../../rows.ts';
import { ID_BYTES, ID_COLUMNS_BYTES, listIds, nameBytes, packedBytes } from '../ids/id-column.ts';
import { COLUMN_BYTES, NO_BYTES, NO_DOUBLES, NO_FLOATS, TABLE_BYTES } from '../values/column-codec.ts';

/** How many numbers of each column a row has. */
export interface RowShape {
  readonly coordinates: number;
  /** Doubles that are worked out from the coordinates and not stored. */
  readonly derived: number;
  readonly distances: number;
  /** Bytes that only the geometry understands. Those of a node lie side by side, for a kernel to run over. */
  readonly codes: number;
  readonly hasValues: boolean;
}

/** A row's columns, and how many rows a node may have. */
export interface NodeShape extends RowShape {
  /** The pages that a node may fill. */
  readonly pages: number;
  /** A node with this few rows is not split, and runs over into further pages if it must. */
  readonly leastCapacity: number;
}

export class Layout implements NodeShape {
  readonly coordinates: number;
  readonly derived: number;
  readonly distances: number;
  readonly codes: number;
  readonly hasValues: boolean;
  readonly pages: number;
  readonly leastCapacity: number;
  readonly summaries: number;
  readonly fields: number;
  /** The stored size of a row, without its name and value. */
  readonly rowBytes: number;
  /** The stored size of a node without rows. */
  readonly baseBytes: number;

  constructor(shape: NodeShape, summaries: number, isLeaf: boolean, fields = 0) {
    this.coordinates = shape.coordinates;
    this.derived = shape.derived;
    this.distances = shape.distances;
    this.codes = shape.codes;
    this.hasValues = shape.hasValues;
    this.pages = shape.pages;
    this.leastCapacity = shape.leastCapacity;
    this.summaries = summaries;
    this.fields = fields;
    const cells = Number(shape.hasValues);
    this.rowBytes =
      8 * (1 + shape.coordinates + summaries + fields) + 4 * (shape.distances + cells) + shape.codes;
    const widths = [shape.coordinates, shape.distances, shape.codes, summaries, fields, cells, cells];
    const columns = widths.filter((width) => width > 0).length;
    this.baseBytes = TABLE_BYTES + (isLeaf ? ID_COLUMNS_BYTES : 2 * COLUMN_BYTES) + columns * COLUMN_BYTES;
  }

  /** The pages that so many bytes of rows take. */
  static pagesFor(bytes: number, pageSize: number): number {
    return Math.ceil(bytes / (pageSize - PAGE_PREFIX));
  }

  /** How many rows fit a node, if each has `variableBytes` more. */
  rowsIn(pageSize: number, variableBytes = 0): number {
    return Math.floor(
      (this.pages * (pageSize - PAGE_PREFIX) - this.baseBytes) / (this.rowBytes + variableBytes),
    );
  }
}

/** Stands for every column that a table has no use for. A cache holds many thousands of tables. */
const UNUSED = /* @__PURE__ */ Object.freeze([]) as never[];

export class Entries {
  readonly level: number;
  readonly layout: Layout;
  /** 0 until the table is a node. */
  page = 0;
  length = 0;
  /** Leaves only. Numeric ids stay a view of the stored page until the first edit. */
  ids: Id[] | Float64Array = NO_DOUBLES;
  /** Inner nodes only: each subtree's page and number of items. */
  children: number[] = UNUSED;
  counts: number[] = UNUSED;
  coordinates = NO_DOUBLES;
  derived = NO_DOUBLES;
  distances = NO_FLOATS;
  codes = NO_BYTES;
  summaries = NO_DOUBLES;
  fields = NO_DOUBLES;
  /** Leaves only: where each payload lies, or 0. It stays empty while no row has one. */
  addresses = NO_DOUBLES;
  /** Decoded values or where they lie, and the bytes that each takes in the node. */
  values: unknown[] = UNUSED;
  valueBytes: number[] = UNUSED;
  /** The stored size of all names and values. */
  variableBytes = 0;
  /** Whether the rows are in the order that the geometry wants for queries. */
  arranged = false;
  /** What queries see, made on demand. */
  view: TreeNode<unknown> | undefined = undefined;
  /** `itemCount` when the view was made. */
  viewedItems = 0;
  /** The rows that the numeric columns have room for; 0 while they are views of a stored page. */
  #capacity = 0;

  constructor(level: number, layout: Layout, capacity = 0) {
    this.level = level;
    this.layout = layout;
    if (level > 0) [this.children, this.counts] = [[], []];
    if (layout.hasValues) [this.values, this.valueBytes] = [[], []];
    if (capacity > 0) this.#resize(capacity);
  }

  /** An upper bound on the stored size. */
  get bytes(): number {
    return this.layout.baseBytes + this.length * this.layout.rowBytes + this.variableBytes;
  }

  /** The number of items at or below all rows. */
  get itemCount(): number {
    if (this.level === 0) return this.length;
    let total = 0;
    for (const count of this.counts) total += count;
    return total;
  }

  variableBytesOf(row: number): number {
    return this.variableBytes === 0 ? 0 : this.#measureRow(row);
  }

  #measureRow(row: number): number {
    const valueBytes = this.layout.hasValues ? this.valueBytes[row] : 0;
    if (this.level > 0) return valueBytes;
    const id = this.ids[row];
    return valueBytes + nameBytes(id) + (this.addressAt(row) === 0 ? 0 : addressBytes(id));
  }

  addressAt(row: number): number {
    return this.addresses.length === 0 ? 0 : this.addresses[row];
  }

  /** Gives a row a payload, or moves the one that it has. */
  setAddress(row: number, address: number): void {
    if (this.addresses.length === 0) this.addresses = new Float64Array(Math.max(this.#capacity, this.length));
    if (this.addresses[row] === 0) this.variableBytes += addressBytes(this.ids[row]);
    this.addresses[row] = address;
  }

  /** Must come before any change to the columns. */
  beginEdit(): this {
    this.view = undefined;
    if (this.level === 0) this.#ownIds();
    if (this.#capacity < this.length) this.#resize(this.length + 1);
    return this;
  }

  /** Adds a row for an item, and leaves its other columns to the caller. */
  addItem(id: Id): number {
    this.#ownIds().push(id);
    this.variableBytes += nameBytes(id);
    return this.#addRow();
  }

  /** Adds a row for a subtree, and leaves its other columns to the caller. */
  addChild(page: number, count: number): number {
    this.children.push(page);
    this.counts.push(count);
    return this.#addRow();
  }

  setValue(row: number, value: unknown, bytes: number): void {
    this.variableBytes += bytes - this.valueBytes[row];
    this.values[row] = value;
    this.valueBytes[row] = bytes;
  }

  /** Adds a copy of a row from a table of the same level. */
  append(source: Entries, from: number): number {
    const row =
      this.level === 0
        ? this.addItem(source.ids[from])
        : this.addChild(source.children[from], source.counts[from]);
    this.#copyNumbers(source, from, row);
    if (source.addressAt(from) !== 0) this.setAddress(row, source.addresses[from]);
    if (this.layout.hasValues) this.setValue(row, source.values[from], source.valueBytes[from]);
    return row;
  }

  /** Gives a row the numbers of another table's. */
  overwrite(row: number, source: Entries, from: number): void {
    this.#copyNumbers(source, from, row);
    this.arranged = false;
  }

  /** Removes a row by moving the last one into its place. */
  remove(row: number): void {
    this.variableBytes -= this.variableBytesOf(row);
    this.#copyNumbers(this, --this.length, row);
    if (this.addresses.length > 0) this.addresses[row] = this.addresses[this.length];
    for (const column of [
      this.level === 0 ? this.#ownIds() : UNUSED,
      this.children,
      this.counts,
      this.values,
      this.valueBytes,
    ]) {
      if (column.length === 0) continue;
      column[row] = column[this.length];
      column.length = this.length;
    }
    this.arranged = false;
  }

  clear(): void {
    if (this.level === 0) this.#ownIds().length = 0;
    else this.children.length = this.counts.length = 0;
    if (this.layout.hasValues) this.values.length = this.valueBytes.length = 0;
    this.length = this.variableBytes = 0;
  }

  /** A new table of the rows that `order` lists from `start` to `end`. Pass their `variableBytes`, if known. */
  select(order: Uint32Array, start: number, end: number, variableBytes?: number): Entries {
    const { level, layout } = this;
    const table = new Entries(level, layout, end - start);
    if (level > 0 || layout.hasValues || layout.codes > 0 || layout.distances > 0) {
      for (let i = start; i < end; i++) table.append(this, order[i]);
      return table;
    }
    // Tight loops let the processor wait for many scattered rows at once.
    const ids = (table.ids = new Array<Id>(end - start));
    for (let i = start; i < end; i++) ids[i - start] = this.ids[order[i]];
    for (const column of ['coordinates', 'derived', 'summaries', 'fields'] as const)
      gather(this[column], layout[column], order, start, end, table[column]);
    if (this.addresses.length > 0)
      gather(this.addresses, 1, order, start, end, (table.addresses = new Float64Array(end - start)));
    table.length = end - start;
    if (variableBytes !== undefined) table.variableBytes = variableBytes;
    else if (this.variableBytes > 0) table.measure();
    return table;
  }

  /** Works out `variableBytes` for columns that were filled directly. */
  measure(): void {
    let bytes = 0;
    for (let row = 0; row < this.length; row++) bytes += this.#measureRow(row);
    this.variableBytes = bytes;
  }

  /** Takes over the rows of another table, which must not be used again. */
  adopt(source: Entries): void {
    Object.assign(this, source, { page: this.page });
    this.#capacity = source.#capacity;
  }

  /** A copy, in the arrays of `spare` if that is a table of the same layout which nobody else holds. */
  clone(spare?: Entries): Entries {
    const { layout, length } = this;
    const copy = spare?.layout === layout ? spare : new Entries(this.level, layout);
    copy.length = 0;
    if (copy.#capacity < length) copy.#resize(copy === spare ? 2 * length : length);
    copyColumn(this.coordinates, copy.coordinates, length * layout.coordinates);
    copyColumn(this.derived, copy.derived, length * layout.derived);
    copyColumn(this.distances, copy.distances, length * layout.distances);
    copyColumn(this.codes, copy.codes, length * layout.codes);
    copyColumn(this.summaries, copy.summaries, length * layout.summaries);
    copyColumn(this.fields, copy.fields, length * layout.fields);
    if (this.addresses.length === 0) copy.addresses = NO_DOUBLES;
    else if (copy.addresses.length === 0) copy.addresses = new Float64Array(copy.#capacity);
    copyColumn(this.addresses, copy.addresses, Math.min(length, this.addresses.length));
    copy.ids = Array.isArray(this.ids) ? this.ids.slice() : this.ids;
    if (this.level > 0) [copy.children, copy.counts] = [this.children.slice(), this.counts.slice()];
    if (layout.hasValues) [copy.values, copy.valueBytes] = [this.values.slice(), this.valueBytes.slice()];
    copy.page = this.page;
    copy.length = length;
    copy.variableBytes = this.variableBytes;
    copy.arranged = this.arranged;
    return copy;
  }

  /** The same rows with blank codes, in a layout that differs in nothing else. It shares the other columns. */
  withLayout(layout: Layout): Entries {
    const codes = layout.codes > 0 ? new Uint8Array(this.length * layout.codes) : NO_BYTES;
    return Object.assign(new Entries(this.level, layout), this, { layout, codes, view: undefined });
  }

  #ownIds(): Id[] {
    return Array.isArray(this.ids) ? this.ids : (this.ids = listIds(this.ids));
  }

  #addRow(): number {
    if (this.length >= this.#capacity) this.#resize(this.length + (this.length >> 1) + 4);
    if (this.layout.hasValues) {
      this.values.push(undefined);
      this.valueBytes.push(0);
    }
    if (this.addresses.length > 0) this.addresses[this.length] = 0;
    this.arranged = false;
    return this.length++;
  }

  #copyNumbers(source: Entries, from: number, to: number): void {
    const { coordinates, derived, distances, codes, summaries, fields } = this.layout;
    if (codes > 0) copyBytes(source.codes, from, this.codes, to, codes);
    copyDoubles(source.coordinates, from, this.coordinates, to, coordinates);
    copyDoubles(source.derived, from, this.derived, to, derived);
    copyDoubles(source.summaries, from, this.summaries, to, summaries);
    copyDoubles(source.fields, from, this.fields, to, fields);
    for (let i = 0; i < distances; i++)
      this.distances[to * distances + i] = source.distances[from * distances + i];
  }

  #resize(capacity: number): void {
    const { layout, length } = this;
    const resized = <T extends NumberColumn>(old: T, Type: new (n: number) => T, width: number): T => {
      if (width === 0) return old;
      const column = new Type(capacity * width);
      copyColumn(old, column, length * width);
      return column;
    };
    this.coordinates = resized(this.coordinates, Float64Array, layout.coordinates);
    this.derived = resized(this.derived, Float64Array, layout.derived);
    this.summaries = resized(this.summaries, Float64Array, layout.summaries);
    this.fields = resized(this.fields, Float64Array, layout.fields);
    this.addresses = resized(this.addresses, Float64Array, Math.min(this.addresses.length, 1));
    this.distances = resized(this.distances, Float32Array, layout.distances);
    this.codes = resized(this.codes, Uint8Array, layout.codes);
    this.#capacity = capacity;
  }
}

/** A packed id leaves half of its room to the address beside it, so payloads cost a leaf nothing unless ids are long. */
export function addressBytes(id: Id): number {
  return typeof id === 'string' || (id < SHORT_IDS && id > -SHORT_IDS) ? 0 : packedBytes(id) - ID_BYTES / 2;
}

const SHORT_IDS = 2 ** 26;

type NumberColumn = Float64Array | Float32Array | Uint8Array;

function copyColumn<T extends NumberColumn>(source: T, target: T, numbers: number): void {
  if (numbers > 0) target.set(source.subarray(0, numbers));
}

function copyDoubles(
  source: Float64Array,
  from: number,
  target: Float64Array,
  to: number,
  width: number,
): void {
  for (let i = 0; i < width; i++) target[to * width + i] = source[from * width + i];
}

function gather(
  source: Float64Array,
  width: number,
  order: Uint32Array,
  start: number,
  end: number,
  target: Float64Array,
): void {
  for (let i = start; i < end && width > 0; i++) copyDoubles(source, order[i], target, i - start, width);
}

/** Making a view costs about as much as copying this many bytes one by one. */
const SHORT_COPY = 32;

function copyBytes(source: Uint8Array, from: number, target: Uint8Array, to: number, width: number): void {
  if (width > SHORT_COPY) target.set(source.subarray(from * width, (from + 1) * width), to * width);
  else for (let i = 0; i < width; i++) target[to * width + i] = source[from * width + i];
}

/** The coordinates of a row. */
export function valueAt({ coordinates, layout }: Entries, row: number): number[] {
  if (layout.coordinates === 2) return [coordinates[2 * row], coordinates[2 * row + 1]];
  return numbersAt(coordinates, row * layout.coordinates, layout.coordinates);
}
