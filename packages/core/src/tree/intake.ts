/** The boundary where a user's items are checked and become rows. */
import { HinterlandError, show } from '../errors.ts';
import { type Id, isId, type Item, type ItemBatch } from '../items.ts';
import { withoutAltitude } from '../metrics/haversine.ts';
import type { MetricTraits } from '../metrics/traits.ts';
import { fieldOf, isRecord } from '../search/where.ts';
import type { Entries } from './nodes/entries.ts';
import { isRow, rowOf } from './payloads/payload-codec.ts';
import type { TreeSetup } from './setup.ts';
import type { TreeParts } from './state.ts';
import { encodeValue, UnstorableValue } from './values/codec.ts';

function invalid(id: unknown, problem: string): HinterlandError {
  return new HinterlandError('INVALID_ITEM', `item ${show(id)}: ${problem}`);
}

function refusal(id: Id, part: string, error: unknown): unknown {
  return error instanceof UnstorableValue ? invalid(id, `in its ${part}, ${error.message}`) : error;
}

/** An item without an id can only be named by its place in a load. */
function nameless(problem: string, position: number | undefined): HinterlandError {
  const place = position === undefined ? '' : `the item at position ${position}: `;
  return new HinterlandError('INVALID_ITEM', place + problem);
}

/** An id as it is stored. */
export function checkedId(id: unknown, position?: number): Id {
  if (!isId(id)) throw nameless(`an id must be a safe integer or a string, got ${show(id)}`, position);
  // -0 and 0 are one id.
  return id === 0 ? 0 : id;
}

export function idOf(item: unknown, position?: number): Id {
  if (typeof item === 'object' && item !== null && !Array.isArray(item))
    return checkedId((item as { id?: unknown }).id, position);
  throw nameless(`expected an item as { id, value, data? }, got ${show(item)}`, position);
}

export function isBatch<V>(item: Item<V> | ItemBatch<V>): item is ItemBatch<V> {
  const parts = item as Partial<Item<V> & ItemBatch<V>> | null | undefined;
  return parts?.id === undefined && typeof parts?.ids?.length === 'number' && typeof parts.ids !== 'string';
}

/** Each `take` adds a row to a table and returns its encoded payload, which lasts until the next is encoded. */
export class Intake<V> {
  readonly #parts: TreeParts<V>;
  readonly #traits: MetricTraits<V>;
  readonly #dimensions: number | undefined;
  readonly #unknownSummary: readonly number[] | undefined;

  constructor({ parts, traits, plugin, settings }: TreeSetup<V>) {
    this.#parts = parts;
    this.#traits = traits;
    this.#dimensions = settings.dimensions ?? undefined;
    this.#unknownSummary = plugin?.unknownSummary;
  }

  /** The length that every value must have, if the metric asks for one and it is known. */
  get valueLength(): number | undefined {
    const { valueLength } = this.#parts.state;
    return this.#dimensions ?? (valueLength < 0 ? undefined : valueLength);
  }

  take(item: Item<V>, table: Entries, position?: number): Uint8Array | undefined {
    const { payloads, nodes } = this.#parts;
    const id = idOf(item, position);
    const { value, data } = item;
    this.#addRow(id, value, table);
    if (isRow(data)) return this.#takeCells(id, Object.keys(data), Object.values(data), table);
    let bytes: Uint8Array | undefined;
    try {
      if (data !== undefined)
        bytes = payloads.isInDirectory ? encodeValue(data) : payloads.codec.encode(data);
    } catch (error) {
      throw refusal(id, 'data', error);
    }
    const { names } = nodes.fields;
    if (names.length === 0) return bytes;
    // The fields follow what is stored, which may be less than the object has.
    const stored = bytes && payloads.codec.decode(bytes);
    this.#writeFields(
      names,
      names.map((name) => fieldOf(stored, name)),
      table,
    );
    return bytes;
  }

  /** Takes a batch that starts at `position`, and calls `added` with the payload of each row. */
  takeBatch(
    batch: ItemBatch<V>,
    table: Entries,
    position: number,
    added: (payload: Uint8Array | undefined) => void,
  ): void {
    const { ids, data } = batch;
    const valueAt = this.#valuesOf(batch, position);
    if (data !== undefined && !isRecord(data))
      throw invalidBatch(position, `data must be an object of columns, got ${show(data)}`);
    const keys = Object.keys(data ?? {});
    const columns = keys.map((key) => checkedColumn(`data.${key}`, data?.[key], ids.length, position));
    const cells = keys.map((): unknown => null);
    for (let row = 0; row < ids.length; row++) {
      const id = checkedId(ids[row], position + row);
      this.#addRow(id, valueAt(row), table);
      let isWhole = true;
      for (let column = 0; column < columns.length; column++)
        if ((cells[column] = columns[column][row]) === undefined) isWhole = false;
      if (data === undefined) this.#writeFields(keys, cells, table);
      const ownKeys = isWhole ? keys : keys.filter((_, column) => cells[column] !== undefined);
      const ownCells = isWhole ? cells : cells.filter((cell) => cell !== undefined);
      added(data && this.#takeCells(id, ownKeys, ownCells, table));
    }
  }

  #valuesOf({ ids, values }: ItemBatch<V>, position: number): (row: number) => V {
    const holdsVectors = this.#traits.isVector || this.#dimensions !== undefined;
    const isFlat =
      ArrayBuffer.isView(values) && ids.length > 0 && (holdsVectors || values.length !== ids.length);
    if (!isFlat) {
      const column = checkedColumn('values', values, ids.length, position);
      return (row) => column[row] as V;
    }
    const numbers = values as Float64Array;
    const width = numbers.length / ids.length;
    if (!Number.isInteger(width))
      throw invalidBatch(
        position,
        `${numbers.length} coordinates do not make ${ids.length} vectors of one length`,
      );
    // The tree copies each value, so one array serves all rows.
    const vector = Array.from({ length: width }, () => 0.5);
    return (row) => {
      for (let axis = 0; axis < width; axis++) vector[axis] = numbers[row * width + axis];
      return vector as V;
    };
  }

  #addRow(id: Id, value: V, table: Entries): void {
    const { nodes, state } = this.#parts;
    const length = this.valueLength;
    if (value === undefined) throw invalid(id, 'it has no value');
    const fault = nodes.values.format.isChecked === true ? undefined : this.#traits.faultOf(value, length);
    if (fault !== undefined) throw invalid(id, fault);
    const row = table.addItem(id);
    try {
      nodes.geometry.writeValue(table, row, this.#traits.onSphere ? withoutAltitude(value) : value);
    } catch (error) {
      throw refusal(id, 'value', error);
    }
    if (length === undefined)
      state.valueLength = this.#traits.onSphere ? 2 : (this.#traits.lengthOf(value) ?? -1);
    const summary = this.#unknownSummary;
    if (summary !== undefined) table.summaries.set(summary, row * summary.length);
  }

  #takeCells(id: Id, keys: string[], cells: unknown[], table: Entries): Uint8Array {
    const { payloads } = this.#parts;
    this.#writeFields(keys, cells, table);
    try {
      return payloads.isInDirectory ? encodeValue(rowOf(keys, cells)) : payloads.codec.encodeRow(keys, cells);
    } catch (error) {
      throw refusal(id, 'data', error);
    }
  }

  #writeFields(keys: readonly string[], cells: unknown[], table: Entries): void {
    const { fields } = this.#parts.nodes;
    const { names } = fields;
    for (let field = 0, at = (table.length - 1) * names.length; field < names.length; field++, at++) {
      const column = keys.indexOf(names[field]);
      table.fields[at] = fields.cellOf(field, column < 0 ? null : (cells[column] ?? null), true);
    }
  }
}

function invalidBatch(position: number, problem: string): HinterlandError {
  return new HinterlandError('INVALID_ITEM', `the batch at position ${position}: ${problem}`);
}

function checkedColumn(name: string, column: unknown, rows: number, position: number): ArrayLike<unknown> {
  const length =
    typeof column === 'object' ? (column as Partial<ArrayLike<unknown>> | null)?.length : undefined;
  if (length === rows) return column as ArrayLike<unknown>;
  const got = typeof length === 'number' ? length : show(column);
  throw invalidBatch(position, `${name} must have a cell for each of the ${rows} ids, got ${got}`);
}

export function encodeMetadata(metadata: unknown): Uint8Array | undefined {
  try {
    return metadata === undefined ? undefined : encodeValue(metadata);
  } catch (error) {
    if (!(error instanceof UnstorableValue)) throw error;
    throw new HinterlandError('INVALID_OPTION', `metadata: ${error.message}`);
  }
}
