/**
 * The prefixes of one tree's leaves, laid out by stage in a machine of their own, so that a query copies nothing
 * and reads the later stages, and then the codes, only for the rows that are left.
 *
 * They are worked out from the codes and never stored. A query lists the same candidates with them as without.
 */
import {
  BLOCK,
  BLOCK_HEADER,
  FIRST_FREE_ADDRESS,
  type Kernels,
  type Machine,
  MOST_AXES,
  MOST_PREFIX_ROWS,
  newMachine,
  PREFIX_HEADER,
  REST,
  STAGE,
  STAGE_BYTES,
  TILE,
  VECTOR_HEADER,
} from '@hinterland/kernels';
import type { Candidates } from './candidates.ts';
import { boundRows } from './code-bounds.ts';
import type { CloseCode, CodeTable, PrincipalAxes } from './code.ts';
import { PrefixEncoder } from './prefix-encoder.ts';

const SOURCE = FIRST_FREE_ADDRESS;
const LIMITS = SOURCE + PREFIX_HEADER + 2 * MOST_AXES + 16;
const OUT = LIMITS + 4 * MOST_PREFIX_ROWS;
const AXES = OUT + 16 * MOST_PREFIX_ROWS;
/** A leaf's first stage follows a cache line that holds its stamp and the address of its later stages. */
const PLACE_HEADER = 64;
/** First stages lie end to end in runs of this size. The processor streams those three times as fast as single ones. */
const RUN_BYTES = 2 ** 18;
const MOST_BYTES = 2 ** 30;
/** Working out a leaf's prefixes costs about as much as they save in so many visits. */
const VISITS_TO_PAY = 48;
/** Beyond this share of a leaf, fetching the survivors' codes costs more than a pass over all. */
const MOST_SURVIVORS = 1 / 5;

/** A leaf as queries see it, which is made anew whenever its rows change. The other members are ours to set. */
export interface PrefixedLeaf {
  readonly page: number;
  readonly length: number;
  readonly table: CodeTable;
  prefixOwner: object | undefined;
  prefixAddress: number;
  /** The word at that address, until a later state of the page takes the place over. */
  prefixStamp: number;
  visits: number;
}

interface Run {
  next: number;
  end: number;
}

export class StagedSource {
  readonly coded: Uint8Array;
  prefix: Uint8Array | undefined = undefined;
  /** How many leaves to pass without prefixes: the nearest ones, and ever more while prefixes rule out little. */
  pause = 2;
  failures = 0;

  constructor(coded: Uint8Array) {
    this.coded = coded;
  }
}

export class Prefixes<V> {
  readonly #code: CloseCode<V>;
  readonly #axes: PrincipalAxes;
  readonly #axisCount: number;
  readonly #places = new Map<number, { address: number; blocks: number }>();
  readonly #firstRun: Run = { next: 0, end: 0 };
  readonly #laterRun: Run = { next: 0, end: 0 };
  #budget: number;
  #lastStamp = 0;
  #end = 0;
  /** What the source's place holds. */
  #source: StagedSource | undefined;
  /** Whether the limits of this call's leaf are in place. */
  #hasLimits = false;
  // All of these wait for the first leaf.
  #encoder: PrefixEncoder | undefined;
  #kernels!: Kernels;
  #bytes!: Uint8Array;
  #words!: Int32Array;
  #floats!: Float32Array;
  #survivors!: Int32Array;

  /** Once they take `budget` bytes, further leaves go without. */
  constructor(code: CloseCode<V>, axes: PrincipalAxes, budget: number) {
    this.#code = code;
    this.#axes = axes;
    this.#axisCount = axes.directions.length / (code.bytes - VECTOR_HEADER);
    this.#budget = Math.min(budget, MOST_BYTES);
  }

  /** Does what `boundCodes` would; or else nothing, and returns false. */
  bound(
    source: StagedSource,
    cutoff: number,
    leaf: PrefixedLeaf,
    list: Candidates,
    entryCutoffs?: Float64Array,
  ): boolean {
    this.#hasLimits = false;
    return this.#bound(source, cutoff, leaf, list, entryCutoffs);
  }

  /** The same for several sources. Returns the positions of those for which it did nothing, or undefined for all. */
  boundMany(
    sources: readonly StagedSource[],
    cutoffs: readonly number[],
    leaf: PrefixedLeaf,
    list: Candidates,
    entryCutoffs?: Float64Array,
  ): number[] | undefined {
    // Tiles of whole codes are faster than a first stage that is most of one.
    if (sources.length >= TILE && 2 * this.#axes.firstStage > this.#code.bytes) return undefined;
    const others: number[] = [];
    this.#hasLimits = false;
    for (let source = 0; source < sources.length; source++) {
      const start = list.length;
      if (!this.#bound(sources[source], cutoffs[source], leaf, list, entryCutoffs)) others.push(source);
      for (let at = start; at < list.length; at++) list.sources[at] = source;
    }
    return others;
  }

  #bound(
    source: StagedSource,
    cutoff: number,
    leaf: PrefixedLeaf,
    list: Candidates,
    entryCutoffs: Float64Array | undefined,
  ): boolean {
    if (cutoff === Infinity || source.pause-- > 0) return false;
    const isThere = leaf.prefixOwner === this && this.#words[leaf.prefixAddress >> 2] === leaf.prefixStamp;
    if (!isThere && !(++leaf.visits >= VISITS_TO_PAY && this.add(leaf))) return false;
    const count = this.#filter(source, cutoff, leaf, entryCutoffs);
    if (count > MOST_SURVIVORS * leaf.length) {
      source.pause = source.failures++;
      return false;
    }
    source.failures >>= 1;
    if (count > 0)
      boundRows(this.#code, source.coded, cutoff, leaf.table, this.#survivors, count, list, entryCutoffs);
    return true;
  }

  /** Works out the prefixes of a leaf, and tells whether there was room. */
  add(leaf: PrefixedLeaf): boolean {
    const { firstStage } = this.#axes;
    const blocks = Math.ceil(leaf.length / BLOCK);
    const blockBytes = BLOCK_HEADER + BLOCK * firstStage;
    const stageBytes = blocks * BLOCK * STAGE_BYTES;
    const address = leaf.length <= MOST_PREFIX_ROWS ? this.#placeFor(leaf.page, blocks) : undefined;
    leaf.visits = 0;
    if (address === undefined) return false;
    const encoder = this.#encoder as PrefixEncoder;
    const { header, counts } = encoder;
    const [memory, floats] = [this.#bytes, this.#floats];
    this.#words[address >> 2] = leaf.prefixStamp = this.#lastStamp = (this.#lastStamp + 1) | 0;
    leaf.prefixOwner = this;
    leaf.prefixAddress = address;
    for (let row = 0; row < leaf.length; row++) {
      encoder.encodeRow(leaf.table.codes, row);
      const lane = row % BLOCK;
      const block = address + PLACE_HEADER + ((row - lane) / BLOCK) * blockBytes;
      for (let field = 0; field <= REST; field++) floats[(block >> 2) + field * BLOCK + lane] = header[field];
      let axis = 0;
      for (let at = block + BLOCK_HEADER + 2 * lane; axis < firstStage; at += 2 * BLOCK) {
        memory[at] = counts[axis++];
        memory[at + 1] = counts[axis++];
      }
      let at = this.#words[(address >> 2) + 1] + row * STAGE_BYTES;
      for (let stage = 1; axis < counts.length; stage++, at += stageBytes) {
        for (let i = 0; i < STAGE; i++) memory[at + i] = counts[axis++];
        floats[(at + STAGE) >> 2] = header[REST + stage];
      }
    }
    return true;
  }

  #filter(
    source: StagedSource,
    cutoff: number,
    leaf: PrefixedLeaf,
    entryCutoffs: Float64Array | undefined,
  ): number {
    const { scale } = this.#code;
    const { length } = leaf;
    if (source !== this.#source) {
      this.#bytes.set((source.prefix ??= this.#prefixOf(source.coded)), SOURCE);
      this.#source = source;
    }
    for (let row = 0; entryCutoffs !== undefined && !this.#hasLimits && row < length; row++)
      this.#floats[(LIMITS >> 2) + row] = scale.limitOf(entryCutoffs[row]);
    this.#hasLimits = true;
    return this.#kernels.filterPrefixes(
      SOURCE,
      scale.limitOf(cutoff),
      leaf.prefixAddress + PLACE_HEADER,
      this.#words[(leaf.prefixAddress >> 2) + 1],
      length,
      this.#axes.firstStage,
      this.#axisCount,
      entryCutoffs === undefined ? 0 : LIMITS,
      OUT,
    );
  }

  #prefixOf(coded: Uint8Array): Uint8Array {
    const encoder = this.#encoder as PrefixEncoder;
    encoder.encodeSource(coded);
    return encoder.prefix.slice();
  }

  /** A page keeps its place, so that changes leave nothing behind. One that outgrows it gets twice the room. */
  #placeFor(page: number, needed: number): number | undefined {
    const place = this.#places.get(page);
    if (place !== undefined && place.blocks >= needed) return place.address;
    const { firstStage } = this.#axes;
    const blocks = Math.max(needed, 2 * (place?.blocks ?? 0));
    const address = this.#take(this.#firstRun, PLACE_HEADER + blocks * (BLOCK_HEADER + BLOCK * firstStage));
    if (address === undefined) return undefined;
    const later = this.#take(
      this.#laterRun,
      blocks * BLOCK * STAGE_BYTES * ((this.#axisCount - firstStage) / STAGE),
    );
    if (later === undefined) return undefined;
    this.#words[(address >> 2) + 1] = later;
    this.#places.set(page, { address, blocks });
    return address;
  }

  #take(run: Run, bytes: number): number | undefined {
    if (run.next + bytes > run.end) {
      const size = Math.max(bytes, RUN_BYTES);
      if (!this.#extend(size)) return undefined;
      [run.next, run.end] = [this.#end - size, this.#end];
    }
    run.next += bytes;
    return run.next - bytes;
  }

  #extend(bytes: number): boolean {
    if (Math.max(this.#end, AXES + this.#axes.directions.byteLength) + bytes > this.#budget) return false;
    try {
      const encoder = (this.#encoder ??= new PrefixEncoder(
        newMachine(AXES),
        AXES,
        this.#axes,
        this.#code.bytes - VECTOR_HEADER,
      ));
      const end = (this.#end || PLACE_HEADER * Math.ceil(encoder.end / PLACE_HEADER)) + bytes;
      if (end > encoder.machine.buffer.byteLength)
        encoder.moveTo(encoder.machine.grown(Math.ceil(1.125 * end)));
      this.#use(encoder.machine);
      this.#end = end;
      return true;
    } catch {
      // Memory has run out, and the codes can do without.
      this.#budget = 0;
      return false;
    }
  }

  #use({ kernels, buffer }: Machine): void {
    this.#kernels = kernels;
    this.#bytes = new Uint8Array(buffer);
    this.#words = new Int32Array(buffer);
    this.#floats = new Float32Array(buffer);
    this.#survivors = new Int32Array(buffer, OUT, MOST_PREFIX_ROWS);
  }
}
