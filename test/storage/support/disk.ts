/** A store that logs every change, can fail on cue, and shows what a power cut could leave of it. */

const SECTOR = 512;

export class Disk {
  name = 'disk';
  readOnly = false;
  /** Every write, truncation and sync so far. */
  log = [];
  reads = 0;
  /** Called before each change; it may throw. */
  beforeChange = undefined;
  #initial;
  #image;

  constructor(bytes = new Uint8Array(0)) {
    this.#initial = bytes;
    this.#image = new Image(bytes);
  }

  size() {
    return this.#image.length;
  }

  read(offset, length) {
    this.reads++;
    return this.#image.slice(offset, offset + length);
  }

  write(offset, bytes) {
    this.#change({ kind: 'write', offset, bytes: bytes.slice() });
  }

  truncate(size) {
    this.#change({ kind: 'truncate', size });
  }

  sync() {
    this.#change({ kind: 'sync' });
  }

  close() {}

  bytes() {
    return this.#image.slice(0, Infinity);
  }

  /** Makes a change without asking `beforeChange`. */
  apply(change) {
    this.log.push(change);
    this.#image.apply(change);
  }

  /** Yields `[description, bytes]` for ways in which a power cut after `point` changes could end. */
  *afterPowerCut(point, random) {
    const done = this.log.slice(0, point);
    const synced = done.findLastIndex(({ kind }) => kind === 'sync') + 1;
    const pending = done.slice(synced);
    const durable = new Image(this.#initial);
    for (const change of done.slice(0, synced)) durable.apply(change);

    const fates =
      pending.length === 0
        ? { 'all synced': [] }
        : {
            'all kept': pending,
            'only the last kept': pending.slice(-1),
            'the last torn': [...pending.slice(0, -1), cutShort(pending.at(-1), random)],
            'the last garbled': [...pending.slice(0, -1), garble(pending.at(-1), random)],
            'random sectors kept': pending.flatMap(sectorsOf).filter(() => random() < 0.5),
          };
    for (const [fate, changes] of Object.entries(fates)) {
      const image = new Image(durable.slice(0, Infinity));
      for (const change of changes) image.apply(change);
      yield [`power cut after change ${point} of ${this.log.length}, ${fate}`, image.slice(0, Infinity)];
    }
  }

  #change(change) {
    this.beforeChange?.(change);
    this.apply(change);
  }
}

/** The first part of a write, which may end at any byte. */
export function cutShort(change, random) {
  if (change.kind !== 'write') return change;
  // Squaring favours early cuts, which fall among a header's fields and not in its padding.
  return { ...change, bytes: change.bytes.subarray(0, Math.floor(random() ** 2 * change.bytes.length)) };
}

function garble(change, random) {
  return change.kind === 'write' ? { ...change, bytes: change.bytes.map(() => random() * 256) } : change;
}

function sectorsOf(change) {
  if (change.kind !== 'write') return [change];
  return Array.from({ length: Math.ceil(change.bytes.length / SECTOR) }, (_, sector) => ({
    kind: 'write',
    offset: change.offset + sector * SECTOR,
    bytes: change.bytes.subarray(sector * SECTOR, (sector + 1) * SECTOR),
  }));
}

class Image {
  #buffer;
  length;

  constructor(bytes) {
    this.#buffer = new Uint8Array(bytes);
    this.length = bytes.length;
  }

  slice(start, end) {
    return this.#buffer.slice(start, Math.min(end, this.length));
  }

  apply(change) {
    if (change.kind === 'write') {
      this.#resize(Math.max(this.length, change.offset + change.bytes.length));
      this.#buffer.set(change.bytes, change.offset);
    } else if (change.kind === 'truncate') {
      this.#resize(change.size);
    }
  }

  #resize(length) {
    if (length > this.#buffer.length) {
      const larger = new Uint8Array(2 * length);
      larger.set(this.#buffer);
      this.#buffer = larger;
    }
    this.#buffer.fill(0, length, this.length);
    this.length = length;
  }
}
