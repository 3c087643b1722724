// Reads and rewrites an index by the letter of docs/format.md, and gives any content valid checksums.
import { crc32 } from 'node:zlib';

export const HEADER_BLOCK = 4096;
export const HEADER_FIELDS = [
  'version',
  'pageSize',
  'commit',
  'lastSlot',
  'pageCount',
  'livePages',
  'firstFreePage',
  'tableHeight',
  'tableSlot',
  'tableChecksum',
  'mapSlot',
  'mapChecksum',
];
const ENTRY = 16;

export class Forgery {
  #pageSize;
  /** The offsets of all pairs of slot and checksum, each before the pair that covers it. */
  #references = [];
  /** For each page number, the offset of its entry in the page table. */
  entries = [];

  constructor(bytes) {
    this.bytes = Buffer.from(bytes);
    this.#pageSize = this.get('pageSize');
    this.#walkTable(offsetOfField('tableSlot'), this.get('tableHeight'), 0);
    this.#walkMap(offsetOfField('mapSlot'));
  }

  get(field) {
    return this.bytes.readUInt32LE(offsetOfField(field));
  }

  set(field, value) {
    this.bytes.writeUInt32LE(value, offsetOfField(field));
    return this;
  }

  /** Every slot that the commit uses. */
  slots() {
    return this.#references.map((at) => this.#target(at));
  }

  /** The pages in use, each with its bytes behind the length prefix. */
  pages() {
    return this.entries.flatMap((at, page) => {
      const slot = this.#target(at);
      return slot.length === 0 ? [] : [{ page, entry: at, slot, record: slot.subarray(8) }];
    });
  }

  /** Makes every checksum right again, and both header copies equal. */
  seal() {
    for (const at of this.#references) this.bytes.writeUInt32LE(crc32(this.#target(at)), at + 4);
    this.bytes.writeUInt32LE(crc32(this.bytes.subarray(0, HEADER_BLOCK - 4)), HEADER_BLOCK - 4);
    this.bytes.copy(this.bytes, HEADER_BLOCK, 0, HEADER_BLOCK);
    return new Uint8Array(this.bytes);
  }

  #startOf(at) {
    return 2 * HEADER_BLOCK + (this.bytes.readUInt32LE(at) - 1) * this.#pageSize;
  }

  #isNowhere(at) {
    return this.bytes.readUInt32LE(at) === 0;
  }

  #target(at) {
    const start = this.#startOf(at);
    return this.bytes.subarray(start, this.#isNowhere(at) ? start : start + this.#pageSize);
  }

  #walkTable(at, level, position) {
    if (level === 0) this.entries[position] = at;
    if (this.#isNowhere(at)) return;
    const fanOut = this.#pageSize / ENTRY;
    for (let index = 0; level > 0 && index < fanOut; index++) {
      this.#walkTable(this.#startOf(at) + index * ENTRY, level - 1, position * fanOut + index);
    }
    this.#references.push(at);
  }

  #walkMap(at) {
    if (this.#isNowhere(at)) return;
    this.#walkMap(this.#startOf(at));
    this.#references.push(at);
  }
}

function offsetOfField(field) {
  return 8 + 4 * HEADER_FIELDS.indexOf(field);
}
