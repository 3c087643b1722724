/**
 * The pager: a store seen as two header copies followed by page-sized slots, numbered from 1.
 *
 * Invariants: no slot is returned unless it matches the checksum that its referrer holds, and no slot is
 * written while a header copy may name another commit than `header`.
 */
import { HinterlandError, messageOf } from '../errors.ts';
import { crc32 } from './crc32.ts';
import { damaged } from './damage.ts';
import {
  blankHeader,
  claimedVersion,
  decodeHeader,
  encodeHeader,
  FORMAT_VERSION,
  type Header,
  HEADER_BLOCK,
  HEADER_FIELDS_LENGTH,
  isPageSize,
  isPartOfBlankHeader,
  sameHeader,
} from './header.ts';
import { PinnedSlots } from './pinned-slots.ts';
import { markOn } from '../marks.ts';
import { type Sharing, sharingOf } from './sharing.ts';
import { MemoryStore } from './memory-store.ts';
import type { Store } from './store.ts';

/** Running totals of the page manager. */
export interface IoCounts {
  /** Pages asked for, whether cached or not. */
  reads: number;
  /** Pages written to the store. */
  writes: number;
  /** Pages read from the store. */
  cacheMisses: number;
}

const COPIES = [0, 1];
/** A reader can catch a writer in the middle of a commit; looking again tells that from damage. */
const OPENING_ATTEMPTS = 4;
const TALLEST_TABLE = 8;

export class Pager {
  readonly io: IoCounts = { reads: 0, writes: 0, cacheMisses: 0 };
  readonly store: Store;
  /** The last commit. */
  header: Header = blankHeader(0);
  /** The copy to rewrite first, while the two may not both hold `header`. */
  #doubtfulCopy: number | undefined;
  #lostWrites = false;
  /** Tells a store that fetches from afar of a slot that is about to be read. Other stores have no use for it. */
  readonly prefetch: ((slot: number) => void) | undefined;
  readonly #sharing: Sharing | undefined;
  #unpin: (() => void) | undefined;
  #pinned: PinnedSlots | undefined;
  /** Whether the pins were looked at since a header was last written. */
  #knowsPins = false;
  #headerStart: Uint8Array | undefined;

  /** Opens at the latest commit, or at `kept`, which a snapshot on the same file has pinned. */
  constructor(store: Store, kept?: Header) {
    this.store = store;
    this.#sharing = sharingOf(store);
    const prefetch = markOn(store, 'prefetch') as ((offset: number, length: number) => void) | undefined;
    this.prefetch = prefetch && ((slot) => prefetch(this.#offsetOf(slot), this.header.pageSize));
    if (kept !== undefined) {
      this.header = kept;
      this.#pin();
      return;
    }
    if (this.#isUnformatted()) return;
    for (let attempt = 1; ; attempt++) {
      try {
        this.#open();
        this.#tryToSettleHeaders();
        return;
      } catch (error) {
        this.unpin();
        const mayBeRace = store.readOnly && error instanceof HinterlandError && error.code === 'CORRUPT';
        if (!mayBeRace || attempt === OPENING_ATTEMPTS) throw error;
      }
    }
  }

  /** Whether nothing was ever committed. */
  get isBlank(): boolean {
    return this.header.livePages === 0;
  }

  /** How many slots the store is long enough for. */
  get storedSlots(): number {
    return Math.max(0, Math.floor((this.#size() - this.#offsetOf(1)) / this.header.pageSize));
  }

  /** For a reader: whether no writer has committed since. A commit starts with the first copy, so one read tells. */
  isLatest(): boolean {
    this.#headerStart ??= encodeHeader(this.header).slice(0, HEADER_FIELDS_LENGTH);
    const start = this.#read(0, HEADER_FIELDS_LENGTH);
    return (
      this.#headerStart.every((byte, i) => byte === start[i]) ||
      sameHeader(this.header, laterOf(this.#storedHeaders()))
    );
  }

  /** For a reader: the store that has taken the name of this one, if any. */
  successor(): Store | undefined {
    return this.#attempt('find', () =>
      this.#sharing?.isReplaced() === true ? this.#sharing.reopen() : undefined,
    );
  }

  /** For a writer. Until a header is written again, a new pin can only be on the last commit. */
  pinnedSlots(): PinnedSlots {
    if (this.#knowsPins && this.#pinned !== undefined) return this.#pinned;
    this.assertSound();
    this.#settleHeaders();
    const pins = this.#attempt('list the snapshots of', () => this.#sharing?.pins() ?? []);
    this.#pinned = new PinnedSlots(this, pins, this.#pinned);
    this.#knowsPins = true;
    return this.#pinned;
  }

  /** Lets the writer have this commit's space. */
  unpin(): void {
    this.#unpin?.();
    this.#unpin = undefined;
  }

  /** Marks a blank store as ours, so that a crash during the first commit leaves no foreign-looking file. */
  format(pageSize: number): void {
    this.header = blankHeader(pageSize);
    this.#doubtfulCopy = 0;
  }

  /** `what` names the content for error messages. */
  read(slot: number, checksum: number, what: string): Uint8Array {
    const { pageSize } = this.header;
    const bytes = this.#read(this.#offsetOf(Math.max(slot, 1)), pageSize);
    if (slot > 0 && bytes.length === pageSize && crc32(bytes) === checksum) {
      // Columns are read through typed views, which need aligned memory.
      return bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes);
    }
    if (this.store.readOnly && !this.#storedHeaders().some((copy) => sameHeader(this.header, copy))) {
      const message = `${this.store.name} has changed since it was opened, and ${what} is gone: call refresh() or open it again, with snapshot: true to keep a commit`;
      throw new HinterlandError('STALE', message);
    }
    const problem = bytes.length < pageSize ? 'the file ends before it' : 'its checksum does not match';
    throw damaged(`${what} of ${this.store.name}`, `${problem} (at byte ${this.#offsetOf(slot)})`);
  }

  /** Says that a page's content, from `start` on, has been copied to `copy`. A store in memory then keeps only that. */
  noteCopy(slot: number, start: number, copy: Uint8Array): void {
    if (this.store instanceof MemoryStore) this.store.share(this.#offsetOf(slot), start, copy);
  }

  /** Returns the checksum that the slot's referrer must keep. */
  write(slot: number, bytes: Uint8Array): number {
    this.assertSound();
    this.#settleHeaders();
    this.#write(this.#offsetOf(slot), bytes);
    return crc32(bytes);
  }

  /** Makes the slots written so far durable, and then makes `header` the last commit. */
  publish(header: Header): void {
    // After a failed sync the system may have dropped the writes, and a second sync would not say so.
    this.#lostWrites = true;
    this.#sync();
    this.#lostWrites = false;
    try {
      this.#writeHeaders(header, 0);
    } catch (error) {
      this.#tryToSettleHeaders();
      throw error;
    }
    this.header = header;
    this.#dropTail();
  }

  /** Throws if uncommitted writes may have been lost. */
  assertSound(): void {
    if (!this.#lostWrites) return;
    throw new HinterlandError(
      'IO',
      `${this.store.name} failed to sync, so changes may be lost: call rollback()`,
    );
  }

  /** Gives up every write since the last commit. */
  rollback(): void {
    this.#lostWrites = false;
    this.#tryToSettleHeaders();
    if (this.#doubtfulCopy === undefined) this.#dropTail();
  }

  /** Puts both header copies right if it can; otherwise the next write does, or fails. */
  #tryToSettleHeaders(): void {
    try {
      this.#settleHeaders();
    } catch {
      // Either copy names a whole commit.
    }
  }

  /** Returns the space past the last commit and all snapshots. Only call it when nothing uncommitted is wanted. */
  #dropTail(): void {
    try {
      const size = this.store.size();
      if (size <= this.#offsetOf(this.header.lastSlot + 1)) return;
      const end = this.#offsetOf(Math.max(this.header.lastSlot, this.pinnedSlots().lastSlot) + 1);
      // The next change looks again, as readers may have moved on by then.
      this.#knowsPins = false;
      if (size > end) this.store.truncate(end);
    } catch {
      // A longer file is as valid.
    }
  }

  /** Damage to either header copy. */
  headerFaults(): string[] {
    const isSpoilt = (copy: number): boolean => decodeHeader(this.#readCopy(copy)) === undefined;
    // A reader may catch a copy while it is being written, but hardly twice.
    const spoilt = COPIES.filter(isSpoilt).filter(isSpoilt);
    return spoilt.map((copy) => `header copy ${copy} is damaged; opening the index for writing mends it`);
  }

  close(): void {
    this.unpin();
    this.#attempt('close', () => this.store.close());
  }

  /** Whether the store is empty, or holds only what a crash left of its very first write. */
  #isUnformatted(): boolean {
    const size = this.#size();
    return size === 0 || (size <= HEADER_BLOCK && isPartOfBlankHeader(this.#readCopy(0)));
  }

  #open(): void {
    // Each further round means that the writer has made another commit.
    do {
      this.unpin();
      this.#readHeader();
    } while (this.#pin() && !sameHeader(this.header, laterOf(this.#storedHeaders())));
    this.#verifyHeader();
  }

  #pin(): boolean {
    this.#unpin = this.#attempt('keep a snapshot of', () => this.#sharing?.pin?.(this.header));
    return this.#unpin !== undefined;
  }

  #storedHeaders(): (Header | undefined)[] {
    return COPIES.map((copy) => decodeHeader(this.#readCopy(copy)));
  }

  #readHeader(): void {
    const { name } = this.store;
    const blocks = COPIES.map((copy) => this.#readCopy(copy));
    const [first, second] = blocks.map(decodeHeader);
    const header = first ?? second;
    const versions = blocks.map(claimedVersion).filter((version) => version !== undefined);
    if (versions.length === 0) throw new HinterlandError('NOT_AN_INDEX', `${name} is not a Hinterland index`);
    const version = header?.version ?? Math.min(...versions);
    if (version > FORMAT_VERSION) {
      const message = `${name} has format ${version}, and this release reads up to ${FORMAT_VERSION}: upgrade Hinterland`;
      throw new HinterlandError('NEWER_FORMAT', message);
    }
    if (header === undefined) throw damaged(`the header page of ${name}`, 'neither copy is intact');
    this.header = laterOf([first, second]) ?? header;
    const stale = [first, second].findIndex((copy) => !sameHeader(this.header, copy));
    this.#doubtfulCopy = stale < 0 || this.store.readOnly ? undefined : stale;
  }

  /** Every count is held against the store's size, which bounds all later loops and allocations. */
  #verifyHeader(): void {
    const { version, pageSize, lastSlot, pageCount, livePages, tableHeight } = this.header;
    const plausible =
      version >= 1 &&
      isPageSize(pageSize) &&
      livePages <= lastSlot &&
      livePages < pageCount &&
      pageCount <= 1 + (lastSlot * pageSize) / 16 &&
      tableHeight >= 1 &&
      tableHeight <= TALLEST_TABLE;
    if (!plausible)
      throw damaged(`the header page of ${this.store.name}`, 'its numbers contradict each other');
    const present = this.storedSlots;
    if (present < lastSlot) {
      throw damaged(this.store.name, `it is cut short at stored page ${present + 1} of ${lastSlot}`);
    }
  }

  #settleHeaders(): void {
    if (this.#doubtfulCopy === undefined) return;
    // The copy that we opened from may not have reached the disk yet.
    this.#sync();
    this.#writeHeaders(this.header, this.#doubtfulCopy);
  }

  #writeHeaders(header: Header, firstCopy: number): void {
    this.#knowsPins = false;
    for (const copy of [firstCopy, 1 - firstCopy]) {
      this.#doubtfulCopy = copy;
      this.#write(copy * HEADER_BLOCK, encodeHeader(header));
      this.#sync();
    }
    this.#doubtfulCopy = undefined;
  }

  #offsetOf(slot: number): number {
    return 2 * HEADER_BLOCK + (slot - 1) * this.header.pageSize;
  }

  #readCopy(copy: number): Uint8Array {
    return this.#read(copy * HEADER_BLOCK, HEADER_BLOCK);
  }

  #size(): number {
    return this.#attempt('measure', () => this.store.size());
  }

  #read(offset: number, length: number): Uint8Array {
    this.io.reads++;
    this.io.cacheMisses++;
    const bytes = this.#attempt('read', () => this.store.read(offset, length));
    // The `slice` of a Node.js Buffer is a view, where every decoder counts on a copy.
    return bytes.constructor === Uint8Array
      ? bytes
      : new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  #write(offset: number, bytes: Uint8Array): void {
    this.#attempt('write', () => this.store.write(offset, bytes));
    this.io.writes++;
  }

  #sync(): void {
    this.#attempt('sync', () => this.store.sync());
  }

  #attempt<T>(verb: string, action: () => T): T {
    try {
      return action();
    } catch (cause) {
      if (cause instanceof HinterlandError) throw cause;
      throw new HinterlandError('IO', `could not ${verb} ${this.store.name}: ${messageOf(cause)}`, { cause });
    }
  }
}

function laterOf([first, second]: (Header | undefined)[]): Header | undefined {
  return first === undefined || (second !== undefined && second.commit > first.commit) ? second : first;
}
