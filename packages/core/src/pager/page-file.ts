/**
 * Records of any length in numbered pages, with commits and one savepoint, by shadow paging.
 *
 * A record is a chain of pages, usually one, and goes by the number of the first. Every write goes to a
 * fresh slot, so the last commit and the savepoint stay whole until they are given up.
 */
import { damaged } from './damage.ts';
import { MemoryStore } from './memory-store.ts';
import { type PageEntry, PageTable } from './page-table.ts';
import { SlotMap } from './slot-map.ts';
import { Pager } from './pager.ts';

/**
 * A record's first page starts with its length and 0, and each later one with 0 and the page before it.
 * Eight bytes also keep the columns behind them aligned.
 */
export const PAGE_PREFIX = 8;
/** With slot 0, this checksum marks a page as free rather than not yet written. */
const FREE = 1;
/** Far more pages than a node has. It ends a chain that a damaged table leads in a circle. */
const MOST_PREFETCHED = 1024;

interface Allocation {
  pageCount: number;
  livePages: number;
  firstFreePage: number;
}

export function isFree(entry: PageEntry): boolean {
  return entry.slot === 0 && entry.checksum === FREE;
}

export class PageFile {
  readonly pager: Pager;
  table: PageTable;
  allocation: Allocation;
  /** The format that the next commit is to name, if not that of the last one. */
  nextVersion: number | undefined;
  #slots: SlotMap | undefined;
  #savepoint: { allocation: Allocation; entries: Map<number, PageEntry> } | undefined;

  constructor(pager: Pager) {
    this.pager = pager;
    this.table = new PageTable(pager);
    this.allocation = allocationOf(pager.header);
  }

  get pageSize(): number {
    return this.pager.header.pageSize;
  }

  /** The bytes of a record that fit one page. */
  get room(): number {
    return this.pageSize - PAGE_PREFIX;
  }

  get slots(): SlotMap {
    return (this.#slots ??= new SlotMap(this.pager));
  }

  /** The number of pages that a record of this length takes. */
  span(length: number): number {
    return Math.max(1, Math.ceil(length / this.room));
  }

  allocate(): number {
    const { firstFreePage, pageCount } = this.allocation;
    const page = firstFreePage || pageCount;
    const entry = this.table.get(page);
    if (firstFreePage !== 0 && (page >= pageCount || !isFree(entry))) {
      throw damaged(`page ${page}`, 'it is on the free list but not free');
    }
    this.#replace(page, entry, { slot: 0, checksum: 0, next: 0, parent: 0 });
    if (firstFreePage === 0) this.allocation.pageCount++;
    else this.allocation.firstFreePage = entry.next;
    this.allocation.livePages++;
    return page;
  }

  /** Frees a page and the rest of its chain. */
  free(first: number): void {
    for (let page = first; page !== 0;) {
      const entry = this.#liveEntry(page);
      this.#replace(page, entry, { slot: 0, checksum: FREE, next: this.allocation.firstFreePage, parent: 0 });
      this.allocation.firstFreePage = page;
      this.allocation.livePages--;
      page = entry.next;
    }
  }

  read(first: number): Uint8Array {
    this.#prefetch(first);
    const head = this.#readPage(first);
    const length = prefixOf(head).getUint32(0, true);
    if (length <= this.room) return head.subarray(PAGE_PREFIX, PAGE_PREFIX + length);
    if (this.span(length) > this.allocation.livePages)
      throw damaged(`page ${first}`, 'its length is impossible');
    const record = new Uint8Array(length);
    record.set(head.subarray(PAGE_PREFIX));
    for (let page = first, filled = this.room; filled < length; filled += this.room) {
      const previous = page;
      page = this.table.get(previous).next;
      const bytes = this.#readPage(page);
      // Naming its predecessor keeps a page from being in two chains, or in one twice.
      if (prefixOf(bytes).getUint32(0, true) !== 0 || prefixOf(bytes).getUint32(4, true) !== previous) {
        throw damaged(`page ${page}`, `it does not continue page ${previous}`);
      }
      record.set(bytes.subarray(PAGE_PREFIX, PAGE_PREFIX + length - filled), filled);
    }
    for (let page = first, at = 0; at < length; at += this.room, page = this.table.get(page).next)
      this.pager.noteCopy(this.table.get(page).slot, PAGE_PREFIX, record.subarray(at, at + this.room));
    return record;
  }

  /** Stores `content`, padded with zeros to `length`. Returns the stored record if it took one page. */
  write(first: number, content: Uint8Array, length: number): Uint8Array | undefined {
    for (let page = first, previous = 0, written = 0; ; previous = page, page = this.table.get(page).next) {
      const bytes = new Uint8Array(this.pageSize);
      if (page === first) prefixOf(bytes).setUint32(0, length, true);
      else prefixOf(bytes).setUint32(4, previous, true);
      bytes.set(content.subarray(written, (written += this.room)), PAGE_PREFIX);
      const entry = this.#liveEntry(page);
      const placed = { ...entry, ...this.slots.place(bytes) };
      this.#replace(page, entry, placed);
      if (written < length) {
        if (entry.next === 0) this.#replace(page, placed, { ...placed, next: this.allocate() });
        continue;
      }
      if (entry.next !== 0) this.#replace(page, placed, { ...placed, next: 0 });
      this.free(entry.next);
      return page === first ? bytes.subarray(PAGE_PREFIX, PAGE_PREFIX + length) : undefined;
    }
  }

  parentOf(page: number): number {
    return this.#liveEntry(page).parent;
  }

  setParent(page: number, parent: number): void {
    const entry = this.#liveEntry(page);
    if (entry.parent !== parent) this.#replace(page, entry, { ...entry, parent });
  }

  beginSavepoint(): void {
    this.#savepoint = { allocation: { ...this.allocation }, entries: new Map() };
  }

  /** Keeps or undoes what happened since the savepoint. It does no I/O, so it cannot fail. */
  endSavepoint(keep: boolean): void {
    if (this.#savepoint === undefined) return;
    const { allocation, entries } = this.#savepoint;
    this.#savepoint = undefined;
    for (const [page, before] of entries) {
      const { slot } = this.table.get(page);
      if (slot !== before.slot) this.slots.release(keep ? before.slot : slot);
      if (!keep) this.table.set(page, before);
    }
    if (!keep) this.allocation = allocation;
  }

  commit(): void {
    const { slots, table, pager } = this;
    const root = table.write(slots);
    const map = slots.write();
    pager.publish({
      ...pager.header,
      ...this.allocation,
      version: this.nextVersion ?? pager.header.version,
      commit: pager.header.commit + 1,
      lastSlot: slots.lastSlot,
      tableHeight: table.height,
      tableSlot: root.slot,
      tableChecksum: root.checksum,
      mapSlot: map.slot,
      mapChecksum: map.checksum,
    });
    slots.markCommitted();
  }

  rollback(): void {
    this.pager.rollback();
    this.table = new PageTable(this.pager);
    this.allocation = allocationOf(this.pager.header);
    this.#slots = this.nextVersion = undefined;
  }

  /** Moves pages from the end of the store into its holes, and commits, so that the store shrinks. */
  shrink(): void {
    const needed = this.allocation.livePages + this.table.ownSlots().length + this.slots.ownSlots.length;
    for (let page = 1; page < this.allocation.pageCount; page++) {
      const entry = this.table.get(page);
      // A snapshot may hold all the holes.
      const moves = entry.slot > needed && this.slots.lowestFree() < entry.slot;
      // Setting every entry moves the table's own pages too.
      this.#replace(page, entry, moves ? this.#copy(page, entry, this.slots) : entry);
    }
    this.commit();
  }

  /** The bytes of a store whose last commit is what has been written here so far. */
  toBytes(): Uint8Array<ArrayBuffer> {
    const store = new MemoryStore();
    const pager = new Pager(store);
    pager.format(this.pageSize);
    const copy = new PageFile(pager);
    for (let page = 1; page < this.allocation.pageCount; page++) {
      const entry = this.table.get(page);
      copy.table.set(page, isFree(entry) ? entry : this.#copy(page, entry, copy.slots));
    }
    copy.allocation = this.allocation;
    copy.nextVersion = this.nextVersion ?? this.pager.header.version;
    copy.commit();
    return store.toBytes();
  }

  /** The table knows the whole chain, so its pages can come in one round trip. */
  #prefetch(first: number): void {
    const { prefetch } = this.pager;
    if (prefetch === undefined) return;
    for (let page = first, left = MOST_PREFETCHED; page !== 0 && left > 0; left--) {
      const { slot, next } = this.#liveEntry(page);
      prefetch(slot);
      page = next;
    }
  }

  #readPage(page: number): Uint8Array {
    const { slot, checksum } = this.#liveEntry(page);
    return this.pager.read(slot, checksum, `page ${page}`);
  }

  #copy(page: number, entry: PageEntry, target: SlotMap): PageEntry {
    return { ...entry, ...target.place(this.#readPage(page)) };
  }

  #liveEntry(page: number): PageEntry {
    const entry = page >= 1 && page < this.allocation.pageCount ? this.table.get(page) : undefined;
    if (entry === undefined || isFree(entry))
      throw damaged(`a reference to page ${page}`, 'no such page is in use');
    return entry;
  }

  #replace(page: number, before: PageEntry, after: PageEntry): void {
    // Reading the map is the one step that can fail, so it goes first.
    const { slots } = this;
    const saved = this.#savepoint?.entries;
    if (saved !== undefined && !saved.has(page)) saved.set(page, before);
    const isSaved = saved?.get(page)?.slot === before.slot;
    if (before.slot !== after.slot && !isSaved) slots.release(before.slot);
    this.table.set(page, after);
  }
}

function allocationOf({ pageCount, livePages, firstFreePage }: Allocation): Allocation {
  return { pageCount, livePages, firstFreePage };
}

function prefixOf(page: Uint8Array): DataView {
  return new DataView(page.buffer, page.byteOffset, PAGE_PREFIX);
}
