/** A {@link Store} on an open file. */
import { fdatasyncSync, fstatSync, ftruncateSync, readSync, writeSync } from 'node:fs';
import { HinterlandError } from '../../errors.ts';
import { mark } from '../../marks.ts';
import type { Store } from '../store.ts';

/** Longer reads are first cut to the file's size, so that a false length allocates nothing. */
const LONGEST_UNCHECKED_READ = 1 << 20;

/** Pages that lie side by side, and are about to be read one after another. */
interface Run {
  start: number;
  end: number;
  bytes?: Uint8Array;
}

/** Closing it leaves the descriptor open, for its owner to close. */
export class DescriptorStore implements Store {
  readonly name: string;
  readonly readOnly: boolean;
  #descriptor: number | undefined;
  /** A record of several pages takes a system call for each run, and not for each page. */
  #runs: Run[] = [];

  constructor(name: string, descriptor: number, readOnly: boolean) {
    this.name = name;
    this.readOnly = readOnly;
    this.#descriptor = descriptor;
    mark(this, 'prefetch', (offset: number, length: number) => {
      const last = this.#runs.at(-1);
      if (last?.end === offset && last.bytes === undefined) last.end += length;
      else this.#runs.push({ start: offset, end: offset + length });
    });
  }

  get descriptor(): number {
    // The system reuses descriptors, so a closed one could by now be another file's.
    if (this.#descriptor === undefined) throw new HinterlandError('CLOSED', `${this.name} is closed`);
    return this.#descriptor;
  }

  size(): number {
    return fstatSync(this.descriptor).size;
  }

  read(offset: number, length: number): Uint8Array {
    const run = this.#runs.at(0);
    if (run?.start !== offset || run.end < offset + length) {
      this.#runs = [];
      return this.#read(offset, length);
    }
    const bytes = run.bytes ?? this.#read(offset, run.end - offset);
    run.bytes = bytes.subarray(length);
    if ((run.start += length) === run.end) this.#runs.shift();
    return bytes.subarray(0, length);
  }

  #read(offset: number, length: number): Uint8Array {
    const descriptor = this.descriptor;
    if (length > LONGEST_UNCHECKED_READ) length = Math.max(0, Math.min(length, this.size() - offset));
    const bytes = new Uint8Array(length);
    for (let filled = 0; filled < length;) {
      const count = readSync(descriptor, bytes, filled, length - filled, offset + filled);
      if (count === 0) return bytes.subarray(0, filled);
      filled += count;
    }
    return bytes;
  }

  write(offset: number, bytes: Uint8Array): void {
    const descriptor = this.#forWriting();
    for (let written = 0; written < bytes.length;) {
      const count = writeSync(descriptor, bytes, written, bytes.length - written, offset + written);
      if (count === 0) throw new Error(`the file system took no bytes at offset ${offset + written}`);
      written += count;
    }
  }

  sync(): void {
    // This covers the file's length too, and on macOS Node makes it a flush of the drive's own cache.
    fdatasyncSync(this.#forWriting());
  }

  truncate(size: number): void {
    ftruncateSync(this.#forWriting(), size);
  }

  close(): void {
    this.#descriptor = undefined;
  }

  #forWriting(): number {
    const { descriptor } = this;
    this.#runs = [];
    if (this.readOnly) throw new HinterlandError('READ_ONLY', `${this.name} is open for reading only`);
    return descriptor;
  }
}
