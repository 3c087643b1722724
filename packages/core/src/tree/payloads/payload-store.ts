/**
 * The payloads of a tree. They lie in pages of their own, which a query without them never reads, and each leaf
 * holds their addresses. Those of one leaf share a few pages, so the payloads of one answer do too.
 *
 * Invariant: each slot that holds a payload is named by exactly one row, and no page is empty.
 * In formats 1 and 2 the payloads lie in the id directory instead.
 */
import { messageOf } from '../../errors.ts';
import type { BufferPool } from '../../pager/buffer-pool.ts';
import { damaged } from '../../pager/damage.ts';
import type { Meter } from '../../stats.ts';
import type { Payload } from '../ids/id-page.ts';
import type { Entries } from '../nodes/entries.ts';
import type { Cell } from '../values/cell-column.ts';
import { decodeValue } from '../values/codec.ts';
import { bytesCodec } from '../values/column-codec.ts';
import { isRow, type KeyListState, PayloadCodec } from './payload-codec.ts';
import { PayloadPage, slotBytes } from './payload-page.ts';

export interface PayloadState extends KeyListState {
  /** The page where leaves with few payloads gather theirs, or 0. */
  openPayloadPage: number;
}

export const NO_PAYLOADS: Readonly<PayloadState> = { keyLists: [], openPayloadPage: 0 };

type State = PayloadState & Readonly<{ format: number }>;

/** A page has a slot for every so many of its bytes. */
const BYTES_PER_SLOT = 8;
/** A leaf whose payloads lie on more pages is too dear to search for room, or to regroup. */
const FEW_PAGES = 8;
/** The open page takes no more leaves beyond this share, so that those that it has can grow. */
const OPEN_FILL = 2 / 3;
/** Decoded payloads are kept within this share of the cache's size, and never beyond `MOST_DECODED` bytes. */
const DECODED_SHARE = 1 / 4;
const MOST_DECODED = 2 ** 26;

export class PayloadStore {
  readonly codec: PayloadCodec;
  readonly pool: BufferPool;
  /** An address is a page times this, plus a slot. The last slot stands for a record that is one large payload. */
  readonly slotsPerPage: number;
  readonly #state: State;
  /** The pages that hold decoded payloads, and about what those take. */
  #decodedPages: PayloadPage[] = [];
  #decodedMemory = 0;
  #lastVacated = 0;

  constructor(pool: BufferPool, state: State) {
    this.codec = new PayloadCodec(state);
    this.pool = pool;
    this.slotsPerPage = pool.file.pageSize / BYTES_PER_SLOT;
    this.#state = state;
  }

  /** Whether new payloads go to the id directory. */
  get isInDirectory(): boolean {
    return this.#state.format < 3;
  }

  pageOf(address: number): number {
    return Math.floor(address / this.slotsPerPage);
  }

  slotOf(address: number): number {
    return address & (this.slotsPerPage - 1);
  }

  /** Whether an address is that of a slot in a page that payloads share. */
  isSlot(address: number): boolean {
    return address !== 0 && this.slotOf(address) !== this.slotsPerPage - 1;
  }

  isLarge(bytes: Uint8Array | undefined): boolean {
    return bytes !== undefined && 2 * bytes.length > this.pool.file.room;
  }

  /** Gives a large payload pages of its own. */
  spill(bytes: Uint8Array | undefined): Payload {
    return bytes !== undefined && this.isLarge(bytes)
      ? this.pool.create(new Uint8Array(bytes), bytesCodec)
      : bytes;
  }

  addressOfLarge(page: number): number {
    return (page + 1) * this.slotsPerPage - 1;
  }

  /** The page of a slot that holds a payload. */
  pageAt(address: number, meter?: Meter): PayloadPage {
    return this.#holding(this.pool.read(this.pageOf(address), PayloadPage.codec, meter), address);
  }

  /** A copy of the payload at an address, which is 0 for none. */
  read(address: number, meter?: Meter): unknown {
    if (address === 0) return undefined;
    if (!this.isSlot(address))
      return this.decode(this.pool.read(this.pageOf(address), bytesCodec, meter), address);
    const page = this.pool.read(this.pageOf(address), PayloadPage.codec, meter);
    const known = page.decoded?.[this.slotOf(address)];
    return known === undefined ? this.#decodeSlot(page, address) : { ...known };
  }

  /** The same for a caller that will not change it. */
  peek(address: number, meter?: Meter): unknown {
    if (!this.isSlot(address)) return this.read(address, meter);
    const page = this.pool.read(this.pageOf(address), PayloadPage.codec, meter);
    return page.decoded?.[this.slotOf(address)] ?? this.#decodeSlot(page, address);
  }

  decode(bytes: Uint8Array, address?: number): unknown {
    try {
      return this.codec.decode(bytes);
    } catch (error) {
      throw damaged(
        address === undefined ? 'a payload' : `page ${this.pageOf(address)}`,
        messageOf(error),
        error,
      );
    }
  }

  /** What the id directory holds of a payload, or the metadata. */
  readCell(cell: Cell, what: string, meter?: Meter): unknown {
    const bytes = typeof cell === 'number' ? this.pool.read(cell, bytesCodec, meter) : cell;
    try {
      return decodeValue(bytes);
    } catch (error) {
      throw damaged(`the page of ${what}`, messageOf(error), error);
    }
  }

  /** One of the pages of a leaf's payloads that has room for another; 0 if none was found. */
  pageWithRoom(leaf: Entries, payload: Uint8Array): number {
    const hasRoom = (page: number): boolean =>
      this.fits(this.pool.read(page, PayloadPage.codec), slotBytes(payload.length));
    const last = leaf.length > 0 ? leaf.addressAt(leaf.length - 1) : 0;
    if (this.isSlot(last) && hasRoom(this.pageOf(last))) return this.pageOf(last);
    const pages = this.#pagesOf(leaf);
    if (pages.length <= FEW_PAGES) return pages.find(hasRoom) ?? 0;
    // Trying another page each time finds the room that deletes have left.
    const tried = [this.#lastVacated, pages[this.pool.changes % pages.length]];
    return tried.find((page) => pages.includes(page) && hasRoom(page)) ?? 0;
  }

  fits(page: PayloadPage, bytes: number): boolean {
    return page.size + bytes <= this.pool.file.room && page.count < this.slotsPerPage - 1;
  }

  /** Stores a payload in a page that has room, and returns its address. */
  addTo(page: number, payload: Uint8Array): number {
    return (
      page * this.slotsPerPage + this.pool.edit(page, PayloadPage.codec).add(payload, this.pool.file.room)
    );
  }

  /** Stores a payload for a leaf that is being edited, and returns its address. The leaf's others may move. */
  add(leaf: Entries, payload: Uint8Array | number): number {
    if (typeof payload === 'number') return this.addressOfLarge(payload);
    const page = this.pageWithRoom(leaf, payload);
    if (page !== 0) return this.addTo(page, payload);
    return this.#pagesOf(leaf).length <= FEW_PAGES
      ? this.#regroup(leaf, payload)
      : this.addTo(this.#newPage(), payload);
  }

  /** Puts a payload in place of another within its page, and returns its address. Undefined if that cannot be done. */
  replace(address: number, payload: Uint8Array | undefined): number | undefined {
    if (payload === undefined || !this.isSlot(address))
      return address === 0 && payload === undefined ? 0 : undefined;
    const [page, slot] = [this.pageAt(address), this.slotOf(address)];
    const old = page.at(slot);
    if (old.length === payload.length && old.every((byte, at) => byte === payload[at])) return address;
    // The old slot may stay behind, vacant, and take a byte.
    if (
      this.isLarge(payload) ||
      page.size - page.sizeAt(slot) + 1 + slotBytes(payload.length) > this.pool.file.room
    )
      return undefined;
    this.pool.edit(this.pageOf(address), PayloadPage.codec).remove(slot);
    return this.addTo(this.pageOf(address), payload);
  }

  remove(address: number): void {
    if (address === 0) return;
    const page = this.pageOf(address);
    if (this.isSlot(address) && this.pageAt(address).count > 1) {
      this.pool.edit(page, PayloadPage.codec).remove(this.slotOf(address));
      this.#lastVacated = page;
      return;
    }
    this.pool.free(page);
    if (this.#state.openPayloadPage === page) this.#state.openPayloadPage = 0;
  }

  /** Moves a leaf's payloads together, with a new one, whose address it returns. That makes room for other leaves. */
  #regroup(leaf: Entries, added: Uint8Array): number {
    const moved = new Map<number, Uint8Array>();
    let total = slotBytes(added.length);
    for (let row = leaf.length - 1; row >= 0; row--) {
      const address = leaf.addressAt(row);
      if (!this.isSlot(address)) continue;
      const payload = this.pageAt(address).at(this.slotOf(address)).slice();
      moved.set(row, payload);
      total += Math.max(slotBytes(payload.length), BYTES_PER_SLOT);
      this.remove(address);
    }
    const state = this.#state;
    const open = (): PayloadPage => this.pool.read(state.openPayloadPage, PayloadPage.codec);
    const filled =
      state.openPayloadPage === 0 ? Infinity : Math.max(open().size, BYTES_PER_SLOT * open().count);
    if (filled + total > OPEN_FILL * this.pool.file.room) state.openPayloadPage = this.#newPage();
    const append = (payload: Uint8Array): number => {
      if (!this.fits(open(), slotBytes(payload.length))) state.openPayloadPage = this.#newPage();
      return this.addTo(state.openPayloadPage, payload);
    };
    for (const [row, payload] of [...moved].reverse()) leaf.setAddress(row, append(payload));
    return append(added);
  }

  #holding(page: PayloadPage, address: number): PayloadPage {
    if (page.sizeAt(this.slotOf(address)) > 0) return page;
    throw damaged(`page ${this.pageOf(address)}`, `it has no payload in slot ${this.slotOf(address)}`);
  }

  #newPage(): number {
    return this.pool.create(PayloadPage.blank(this.pool.file.room), PayloadPage.codec);
  }

  #pagesOf(leaf: Entries): number[] {
    const pages = new Set<number>();
    for (let row = 0, last = 0; row < leaf.length; row++) {
      const address = leaf.addressAt(row);
      if (this.isSlot(address) && this.pageOf(address) !== last) pages.add((last = this.pageOf(address)));
    }
    return [...pages];
  }

  /** Filters ask for the same payloads query after query, so a page that is asked often keeps its flat rows. */
  #decodeSlot(page: PayloadPage, address: number): unknown {
    const slot = this.slotOf(address);
    const data = this.decode(this.#holding(page, address).at(slot), address);
    if (++page.decodings <= page.count || !isFlatRow(data)) return data;
    if (this.#decodedMemory > Math.min(DECODED_SHARE * this.pool.capacity, MOST_DECODED)) {
      for (const kept of this.#decodedPages) kept.forget();
      this.#decodedPages = [];
      this.#decodedMemory = 0;
    }
    if (page.decoded === undefined) {
      page.decoded = new Array<undefined>(page.slots).fill(undefined);
      this.#decodedPages.push(page);
      this.#decodedMemory += this.pool.file.pageSize + 8 * page.slots;
    }
    page.decoded[slot] = { ...data };
    this.#decodedMemory += 64 + 4 * page.sizeAt(slot);
    return data;
  }
}

/** Whether a shallow copy shares nothing with it. */
function isFlatRow(data: unknown): data is object {
  return isRow(data) && Object.values(data).every((value) => typeof value !== 'object' || value === null);
}
