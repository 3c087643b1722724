/**
 * Value pages: records of equal slots, for the vectors of leaves that hold only their codes. A query reads the few
 * that it needs, so the cache can go to the codes.
 *
 * Invariant: each slot is either held by one row or on the list of vacant slots of its kind. A value page stays
 * until all are abandoned together, so both lists need links in one direction only.
 *
 *     record: the one made before it (4 bytes), the kind of its vectors (4), their length (4), 0 (4), slots
 *     vacant: the address of the next vacant slot, as a double
 */
import type { BufferPool, Codec } from '../../pager/buffer-pool.ts';
import { damaged } from '../../pager/damage.ts';
import type { Meter } from '../../stats.ts';
import type { ValuePageState } from './value-store.ts';
import { type NarrowVector, VECTOR_KINDS } from './vector-codec.ts';

export const NO_VALUE_PAGES: Readonly<ValuePageState> = {
  lastShelf: 0,
  vacantBytes: 0,
  vacantFloats: 0,
  vacantDoubles: 0,
};

const VACANCIES = ['vacantBytes', 'vacantFloats', 'vacantDoubles'] as const;
const HEADER_BYTES = 16;
/** An address is a page times this, plus a slot. The largest page holds fewer. */
const SLOTS_PER_PAGE = 2 ** 17;
/** A value page takes the fewest pages that leave no more than this share of them unused. */
const MOST_WASTE = 0.1;
const MOST_SPARE_PAGES = 4;

export class ValuePage {
  readonly bytes: Uint8Array;
  readonly previous: number;
  readonly kind: number;
  readonly length: number;
  readonly slots: number;

  constructor(bytes: Uint8Array) {
    const [previous, kind, length] = new Uint32Array(bytes.slice(0, HEADER_BYTES).buffer);
    if (!(kind < VECTOR_KINDS.length && length > 0)) throw new Error('it is no value page of vectors');
    this.bytes = bytes;
    this.previous = previous;
    this.kind = kind;
    this.length = length;
    this.slots = Math.floor((bytes.length - HEADER_BYTES) / slotBytesOf(kind, length));
  }

  vectorAt(slot: number): NarrowVector {
    return new VECTOR_KINDS[this.kind](this.bytes.buffer as ArrayBuffer, this.#offsetOf(slot), this.length);
  }

  linkAt(slot: number): Float64Array {
    return new Float64Array(this.bytes.buffer, this.#offsetOf(slot), 1);
  }

  #offsetOf(slot: number): number {
    if (!(slot < this.slots)) throw damaged('a reference to a value page', `it has no slot ${slot}`);
    return this.bytes.byteOffset + HEADER_BYTES + slot * slotBytesOf(this.kind, this.length);
  }
}

/** The cached form of a value page. Its bytes may be those of a stored page until it is first changed. */
interface Cached {
  valuePage: ValuePage;
  ownsBytes: boolean;
}

const ownCopyOf = ({ bytes }: ValuePage): Cached => ({
  valuePage: new ValuePage(new Uint8Array(bytes)),
  ownsBytes: true,
});

const valuePageCodec: Codec<Cached> = {
  encode: ({ valuePage }) => valuePage.bytes,
  decode: (bytes) => ({ valuePage: new ValuePage(bytes), ownsBytes: false }),
  sizeOf: ({ valuePage }) => valuePage.bytes.length,
  clone: ({ valuePage }) => ownCopyOf(valuePage),
};

export class ValuePages {
  readonly #pool: BufferPool;
  readonly #state: ValuePageState;

  constructor(pool: BufferPool, state: ValuePageState) {
    this.#pool = pool;
    this.#state = state;
  }

  /** Stores a copy of a vector in a slot of the given kind, and returns its address. */
  add(vector: ArrayLike<number>, kind: number): number {
    const address = this.#state[VACANCIES[kind]] || this.#addPage(kind, vector.length);
    const valuePage = this.#edit(address);
    if (valuePage.kind !== kind || valuePage.length !== vector.length) throw misplaced(address);
    this.#state[VACANCIES[kind]] = valuePage.linkAt(slotOf(address))[0];
    valuePage.vectorAt(slotOf(address)).set(vector);
    return address;
  }

  /** A view of a slot, which lasts until the slot is removed. */
  read(address: number, meter?: Meter): NarrowVector {
    return this.#read(pageOf(address), meter).vectorAt(slotOf(address));
  }

  /** The value page of a slot. It can still be read once it has been abandoned and freed. */
  pageAt(address: number): ValuePage {
    return this.#read(pageOf(address));
  }

  remove(address: number): void {
    const valuePage = this.#edit(address);
    const vacancy = VACANCIES[valuePage.kind];
    // Nothing of a deleted vector stays behind.
    valuePage.vectorAt(slotOf(address)).fill(0);
    valuePage.linkAt(slotOf(address))[0] = this.#state[vacancy];
    this.#state[vacancy] = address;
  }

  /** Starts afresh. The old value pages can still be read until the function returned frees them. */
  abandon(): () => void {
    const { lastShelf } = this.#state;
    Object.assign(this.#state, NO_VALUE_PAGES);
    return () => {
      for (const { page } of this.walk(lastShelf)) this.#pool.free(page);
    };
  }

  /** Every value page, with the address of its first slot. */
  *walk(last = this.#state.lastShelf): Generator<{ page: number; first: number; slots: number }> {
    let left = this.#pool.file.allocation.livePages;
    for (let page = last; page !== 0;) {
      if (left-- === 0) throw damaged(`page ${page}`, 'the value pages run in a circle');
      const { previous, slots } = this.#read(page);
      yield { page, first: page * SLOTS_PER_PAGE, slots };
      page = previous;
    }
  }

  /** The addresses of the vacant slots. In a damaged index they may never end. */
  *vacancies(): Generator<number> {
    for (const [kind, vacancy] of VACANCIES.entries()) {
      for (let address = this.#state[vacancy]; address !== 0;) {
        const valuePage = this.#read(pageOf(address));
        if (valuePage.kind !== kind) throw misplaced(address);
        yield address;
        [address] = valuePage.linkAt(slotOf(address));
      }
    }
  }

  #addPage(kind: number, length: number): number {
    const slotBytes = slotBytesOf(kind, length);
    const slots = slotsPerValuePage(slotBytes, this.#pool.file.room);
    const bytes = new Uint8Array(HEADER_BYTES + slots * slotBytes);
    new Uint32Array(bytes.buffer).set([this.#state.lastShelf, kind, length]);
    const page = this.#pool.create({ valuePage: new ValuePage(bytes), ownsBytes: true }, valuePageCodec);
    const first = page * SLOTS_PER_PAGE;
    const links = new Float64Array(bytes.buffer, HEADER_BYTES);
    for (let slot = 0; slot + 1 < slots; slot++) links[(slot * slotBytes) / 8] = first + slot + 1;
    this.#state.lastShelf = page;
    return first;
  }

  #read(page: number, meter?: Meter): ValuePage {
    return this.#pool.read(page, valuePageCodec, meter).valuePage;
  }

  #edit(address: number): ValuePage {
    const cached = this.#pool.edit(pageOf(address), valuePageCodec);
    if (!cached.ownsBytes) Object.assign(cached, ownCopyOf(cached.valuePage));
    return cached.valuePage;
  }
}

export function pageOf(address: number): number {
  return Math.floor(address / SLOTS_PER_PAGE);
}

export function slotOf(address: number): number {
  return address & (SLOTS_PER_PAGE - 1);
}

/** A multiple of 8, which keeps every slot aligned and gives it room for a link. */
function slotBytesOf(kind: number, length: number): number {
  return Math.ceil((length * VECTOR_KINDS[kind].BYTES_PER_ELEMENT) / 8) * 8;
}

function slotsPerValuePage(slotBytes: number, room: number): number {
  const fewest = Math.ceil((HEADER_BYTES + slotBytes) / room);
  for (let pages = fewest; ; pages++) {
    const slots = Math.floor((pages * room - HEADER_BYTES) / slotBytes);
    if (slots * slotBytes >= (1 - MOST_WASTE) * pages * room || pages === fewest + MOST_SPARE_PAGES)
      return slots;
  }
}

function misplaced(address: number): Error {
  return damaged(`page ${pageOf(address)}`, 'it is on the list of vacant slots for other vectors');
}
