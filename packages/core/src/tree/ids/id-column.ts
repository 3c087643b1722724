/** A column of ids as bytes, in the two forms that `schema/pages.fbs` describes. */
import type { Builder, Offset } from 'flatbuffers';
import type { Id } from '../../items.ts';
import { decodeValue, encodeValue, LATIN1 } from '../values/codec.ts';
import { checked, COLUMN_BYTES, NO_BYTES, NO_DOUBLES, writeColumn } from '../values/column-codec.ts';
import { varintBuffer, varintBytes, VarintReader, writeVarint } from '../values/varints.ts';

/** An id column, and the names column with the header of its string. */
export const ID_COLUMNS_BYTES = 2 * COLUMN_BYTES + 8;
/** What every id is given room for, in either form. */
export const ID_BYTES = 8;

/** The tags of the packed form. The number of a `CONTINUED` string is followed by the length that it shares. */
const POSITIVE = 0;
const NEGATIVE = 1;
const STRING = 2;
const CONTINUED = 3;
const TAG_BITS = 2;
/** It fits one byte. */
const LONGEST_SHARED = 127;

export type IdOffsets = [ids: Offset, names: Offset, packed: Offset];

interface StoredIds {
  idsArray(): Float64Array | null;
  namesArray(): Uint8Array | null;
  packedIdsArray(): Uint8Array | null;
}

/** What an id takes beyond `ID_BYTES`. */
export function nameBytes(id: Id): number {
  if (typeof id === 'number') return 0;
  let bytes = id.length;
  for (let i = 0; i < id.length; i++) {
    const unit = id.charCodeAt(i);
    if (unit >= 0x80) bytes += unit < 0x800 || (unit & 0xf800) === 0xd800 ? 1 : 2;
  }
  return bytes;
}

/** What a packed id takes, without its name. */
export function packedBytes(id: Id): number {
  return varintBytes(typeof id === 'number' ? Math.abs(id) : id.length, TAG_BITS);
}

/** How many ASCII characters at its start a packed id takes over from the one before. */
export function sharedLength(previous: Id | undefined, id: string): number {
  if (typeof previous !== 'string') return 0;
  const most = Math.min(previous.length, id.length, LONGEST_SHARED);
  let length = 0;
  while (
    length < most &&
    id.charCodeAt(length) < 0x80 &&
    id.charCodeAt(length) === previous.charCodeAt(length)
  )
    length++;
  return length;
}

/**
 * The UTF-16 units of some ids. Strings lie scattered in memory, and a loop as short as this one lets the processor
 * wait for many at once, so it pays to call it before any longer one.
 */
export function unitsOf(ids: ArrayLike<Id>): number {
  let units = 0;
  for (let i = 0; i < ids.length; i++) {
    const id = ids[i];
    if (typeof id === 'string') units += id.length;
  }
  return units;
}

export function writeIds(builder: Builder, ids: ArrayLike<Id>): IdOffsets {
  const column = new Float64Array(ids.length);
  const names = new NameColumn(unitsOf(ids));
  for (let i = 0; i < ids.length; i++) {
    const id = ids[i];
    if (typeof id === 'string') names.add(id, 0);
    column[i] = typeof id === 'string' ? id.length + 0.5 : id;
  }
  return [writeColumn(builder, column), names.write(builder), 0];
}

/** Sorted strings mostly start alike, so each leaves out what it shares with the one before. */
export function writePackedIds(builder: Builder, ids: ArrayLike<Id>, areSorted: boolean): IdOffsets {
  const packed = varintBuffer(ids.length);
  const names = new NameColumn(unitsOf(ids));
  let end = 0;
  for (let i = 0; i < ids.length; i++) {
    const id = ids[i];
    if (typeof id === 'number') {
      end = writeVarint(packed, end, Math.abs(id), id < 0 ? NEGATIVE : POSITIVE, TAG_BITS);
      continue;
    }
    const shared = areSorted && i > 0 ? sharedLength(ids[i - 1], id) : 0;
    end = writeVarint(packed, end, id.length - shared, shared > 0 ? CONTINUED : STRING, TAG_BITS);
    if (shared > 0) packed[end++] = shared;
    names.add(id, shared);
  }
  return [0, names.write(builder), writeColumn(builder, packed.subarray(0, end))];
}

/** Many names as one encoded string. It joins them as strings only once one is beyond Latin-1. */
class NameColumn {
  readonly #bytes: Uint8Array;
  #length = 1;
  #wide: string | undefined;

  constructor(units: number) {
    this.#bytes = units === 0 ? NO_BYTES : new Uint8Array(1 + units).fill(LATIN1, 0, 1);
  }

  add(name: string, from: number): void {
    const bytes = this.#bytes;
    let at = from;
    let length = this.#length;
    for (const end = this.#wide === undefined ? name.length : 0; at < end; at++) {
      const unit = name.charCodeAt(at);
      if (unit > 0xff) break;
      bytes[length++] = unit;
    }
    this.#length = length;
    if (at < name.length)
      this.#wide = (this.#wide ?? (decodeValue(bytes.subarray(0, this.#length)) as string)) + name.slice(at);
  }

  write(builder: Builder): Offset {
    if (this.#wide !== undefined) return writeColumn(builder, encodeValue(this.#wide));
    return this.#length === 1 ? 0 : writeColumn(builder, this.#bytes.subarray(0, this.#length));
  }
}

/** The stored column itself if it holds only numbers, and else a list. */
export function readIds(stored: StoredIds, record: Uint8Array): Id[] | Float64Array {
  const nameColumn = checked(stored.namesArray(), NO_BYTES, record);
  const names = nameColumn.length === 0 ? '' : decodeValue(nameColumn);
  if (typeof names !== 'string') throw new Error('its names are no string');
  const packed = stored.packedIdsArray();
  if (packed !== null) return unpackIds(checked(packed, NO_BYTES, record), names);

  const column = checked(stored.idsArray(), NO_DOUBLES, record);
  let numbers = 0;
  while (numbers < column.length && Number.isSafeInteger(column[numbers])) numbers++;
  if (numbers === column.length && nameColumn.length === 0) return column;
  const ids = listIds(column);
  let used = 0;
  column.forEach((code, i) => {
    if (Number.isSafeInteger(code)) return;
    if (code % 1 !== 0.5) throw new Error(IMPOSSIBLE_ID);
    ids[i] = names.slice(used, (used += code - 0.5));
  });
  if (used !== names.length) throw new Error(LEFTOVER_NAMES);
  return ids;
}

const IMPOSSIBLE_ID = 'it holds an impossible id';
const LEFTOVER_NAMES = 'its ids and names differ in length';

function unpackIds(packed: Uint8Array, names: string): Id[] {
  const reader = new VarintReader(packed);
  const ids: Id[] = [];
  let previous = '';
  let used = 0;
  while (!reader.isDone) {
    const number = reader.read(TAG_BITS);
    const { tag } = reader;
    if (!Number.isSafeInteger(number)) throw new Error(IMPOSSIBLE_ID);
    if (tag < STRING) {
      ids.push(unboxed(tag === NEGATIVE ? -number : number));
      continue;
    }
    const rest = names.slice(used, (used += number));
    previous = tag === CONTINUED ? previous.slice(0, Math.min(reader.read(), LONGEST_SHARED)) + rest : rest;
    ids.push(previous);
  }
  if (used !== names.length) throw new Error(LEFTOVER_NAMES);
  return ids;
}

export function listIds(column: Float64Array): Id[] {
  const ids = new Array<Id>(column.length);
  for (let i = 0; i < column.length; i++) ids[i] = unboxed(column[i]);
  return ids;
}

/** Small integers go into a list as such, which keeps them unboxed. */
function unboxed(id: number): number {
  return (id | 0) === id ? id | 0 : id;
}
