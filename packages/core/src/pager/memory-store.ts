import type { Store } from './store.ts';

/** A block that is a few bytes of its own, then bytes that it shares with their reader, and then zeros. */
interface SharedBlock {
  head: number[];
  shared: Uint8Array;
  length: number;
}

/** A store in memory. It keeps each written block as it is, so pages are read without a copy. */
export class MemoryStore implements Store {
  readonly name = 'the index';
  readonly readOnly = false;
  readonly #blocks = new Map<number, Uint8Array | SharedBlock>();
  #initial: Uint8Array;
  #size: number;

  /** `initial` is kept and never written to. */
  constructor(initial: Uint8Array = new Uint8Array(0)) {
    this.#initial = initial;
    this.#size = initial.length;
  }

  size(): number {
    return this.#size;
  }

  read(offset: number, length: number): Uint8Array {
    const block = this.#blocks.get(offset) ?? this.#initial.subarray(offset, offset + length);
    if (!('shared' in block)) return block;
    const bytes = new Uint8Array(block.length);
    bytes.set(block.head);
    bytes.set(block.shared, block.head.length);
    return bytes;
  }

  /** Lets go of a block, all of whose bytes from `start` on are those of `shared` or zeros. `shared` must never change. */
  share(offset: number, start: number, shared: Uint8Array): void {
    const length = this.#blocks.get(offset)?.length;
    if (length !== undefined)
      this.#blocks.set(offset, {
        head: Array.from(this.read(offset, length).subarray(0, start)),
        shared,
        length,
      });
  }

  write(offset: number, bytes: Uint8Array): void {
    this.#blocks.set(offset, bytes);
    this.#size = Math.max(this.#size, offset + bytes.length);
  }

  sync(): void {}

  truncate(size: number): void {
    for (const offset of this.#blocks.keys()) if (offset >= size) this.#blocks.delete(offset);
    this.#initial = this.#initial.subarray(0, size);
    this.#size = size;
  }

  close(): void {
    this.truncate(0);
  }

  /** The content as one array. */
  toBytes(): Uint8Array<ArrayBuffer> {
    const bytes = new Uint8Array(this.#size);
    bytes.set(this.#initial);
    for (const [offset, { length }] of this.#blocks) bytes.set(this.read(offset, length), offset);
    return bytes;
  }
}
