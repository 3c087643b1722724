/** Runs the kernels: copies codes and sources into their memory, and turns the survivors into candidates. */
import {
  FIRST_FREE_ADDRESS,
  GAPS,
  type Kernels,
  type Machine,
  newMachine,
  SQUARES,
  SURVIVOR_BYTES,
  TILE,
} from '@hinterland/kernels';
import type { CloseCode, Code, CodeTable } from './code.ts';
import type { Candidates } from './candidates.ts';

const CUTOFFS = FIRST_FREE_ADDRESS;
const SOURCES = CUTOFFS + 64;
const LEAST_MEMORY = 1 << 18;

const onCacheLine = (address: number): number => (address + 63) & ~63;

/** The kernels' memory, laid out for one leaf at a time. Nothing calls out while it is in use. */
class Workspace {
  readonly machine: Machine;
  readonly kernels: Kernels;
  readonly bytes: Uint8Array;
  readonly words: Int32Array;
  readonly floats: Float32Array;
  rows = 0;
  limits = 0;
  out = 0;
  /** Room for the caller's own use. */
  extra = 0;
  sourceStride = 0;
  /** What the first source's place holds, since a query bounds leaf after leaf from the same one. */
  #firstSource: Uint8Array | undefined;

  constructor(machine: Machine) {
    const { kernels, buffer } = machine;
    this.machine = machine;
    this.kernels = kernels;
    this.bytes = new Uint8Array(buffer);
    this.words = new Int32Array(buffer);
    this.floats = new Float32Array(buffer);
  }

  /** Runs the kernel for up to a tile of sources, whose cutoffs are in place. Returns the number of survivors. */
  run<V>({ rule, bytes: stride }: Code<V>, sourceCount: number, count: number): number {
    const { kernels, rows, limits, out } = this;
    const cutoff = this.floats[CUTOFFS >> 2];
    if (rule === GAPS) return kernels.boundGaps(SOURCES, cutoff, rows, count, stride, limits, out);
    if (rule !== SQUARES) return kernels.boundBits(rule, SOURCES, cutoff, rows, count, stride, limits, out);
    if (sourceCount === 1) return kernels.boundVectors(SOURCES, cutoff, rows, count, stride, limits, out);
    return kernels.boundVectorTile(
      SOURCES,
      sourceCount,
      this.sourceStride,
      CUTOFFS,
      rows,
      count,
      stride,
      limits,
      out,
    );
  }

  setSource(lane: number, source: Uint8Array, limit: number): void {
    this.floats[(CUTOFFS >> 2) + lane] = limit;
    if (lane === 0 && source === this.#firstSource) return;
    if (lane === 0) this.#firstSource = source;
    this.bytes.set(source, SOURCES + lane * this.sourceStride);
  }
}

let shared: Workspace | undefined;

function workspaceFor<V>(code: Code<V>, length: number, hasLimits: boolean, extraBytes = 0): Workspace {
  // No source is more than twice as long as a code.
  const sourceStride = onCacheLine(2 * code.bytes);
  const rows = SOURCES + TILE * sourceStride;
  const limits = onCacheLine(rows + (length + TILE) * code.bytes);
  const out = limits + 4 * (length + TILE);
  const extra = onCacheLine(out + TILE * length * SURVIVOR_BYTES);
  const size = extra + extraBytes;
  shared ??= new Workspace(newMachine(LEAST_MEMORY));
  if (shared.bytes.length < size) shared = new Workspace(shared.machine.grown(2 * size));
  const space = shared;
  space.rows = rows;
  space.limits = hasLimits ? limits : 0;
  space.out = out;
  space.extra = extra;
  space.sourceStride = sourceStride;
  return space;
}

function load<V>(
  code: Code<V>,
  { codes, length }: CodeTable,
  entryCutoffs: Float64Array | undefined,
  extraBytes = 0,
): Workspace {
  const space = workspaceFor(code, length, entryCutoffs !== undefined, extraBytes);
  const used = length * code.bytes;
  space.bytes.set(codes.length === used ? codes : codes.subarray(0, used), space.rows);
  if (entryCutoffs !== undefined) {
    const { floats, limits } = space;
    const { scale } = code;
    for (let row = 0; row < length; row++) floats[(limits >> 2) + row] = scale.limitOf(entryCutoffs[row]);
  }
  return space;
}

function collect<V>(
  { words, floats, out }: Workspace,
  { scale }: Code<V>,
  count: number,
  first: number,
  list: Candidates,
): void {
  for (let i = 0, at = out >> 2; i < count; i++, at += 3) {
    const pair = words[at];
    list.add(pair >> 2, scale.lowerOf(floats[at + 1]), scale.upperOf(floats[at + 2]), first + (pair & 3));
  }
}

/** Adds to `list` the rows that may be within `cutoff` of the source, or within their own cutoff. */
export function boundCodes<V>(
  code: Code<V>,
  source: Uint8Array,
  cutoff: number,
  table: CodeTable,
  list: Candidates,
  entryCutoffs?: Float64Array,
): void {
  const space = load(code, table, entryCutoffs);
  space.setSource(0, source, code.scale.limitOf(cutoff));
  const count = space.run(code, 1, table.length);
  if (count > 0) collect(space, code, count, 0, list);
}

/** The same for just the first `count` of `rows`, which is cheaper while they are few. */
export function boundRows<V>(
  code: Code<V>,
  source: Uint8Array,
  cutoff: number,
  { codes }: CodeTable,
  rows: Int32Array,
  count: number,
  list: Candidates,
  entryCutoffs?: Float64Array,
): void {
  const space = workspaceFor(code, count, entryCutoffs !== undefined);
  const { bytes, scale } = code;
  for (let i = 0; i < count; i++) {
    space.bytes.set(codes.subarray(rows[i] * bytes, (rows[i] + 1) * bytes), space.rows + i * bytes);
    if (entryCutoffs !== undefined)
      space.floats[(space.limits >> 2) + i] = scale.limitOf(entryCutoffs[rows[i]]);
  }
  space.setSource(0, source, scale.limitOf(cutoff));
  const start = list.length;
  collect(space, code, space.run(code, 1, count), 0, list);
  for (let at = start; at < list.length; at++) list.entries[at] = rows[list.entries[at]];
}

/** The same for several sources, which costs each a fraction. */
export function boundCodesOfMany<V>(
  code: Code<V>,
  sources: readonly Uint8Array[],
  cutoffs: readonly number[],
  table: CodeTable,
  list: Candidates,
  entryCutoffs?: Float64Array,
): void {
  const space = load(code, table, entryCutoffs);
  const tile = code.rule === SQUARES ? TILE : 1;
  for (let first = 0; first < sources.length; first += tile) {
    const lanes = Math.min(tile, sources.length - first);
    for (let lane = 0; lane < lanes; lane++) {
      space.setSource(lane, sources[first + lane], code.scale.limitOf(cutoffs[first + lane]));
    }
    collect(space, code, space.run(code, lanes, table.length), first, list);
  }
}

/** Writes, for each row, an upper bound on the distance to its k-th nearest other row, from the codes alone. */
export function kthUpperBounds<V>(
  code: CloseCode<V>,
  table: CodeTable,
  k: number,
  bounds: Float64Array,
): void {
  const { length } = table;
  bounds.fill(Infinity, 0, length);
  if (length <= k) return;
  const padded = 4 * Math.ceil(length / 4);
  const groups = Math.min(4 * Math.ceil((GROUPS_PER_RANK * k) / 4), padded);
  const hasMatrix = code.rule === SQUARES && padded <= MOST_PAIRED;
  const space = load(code, table, undefined, hasMatrix ? padded * (4 * padded + 2 * code.bytes) : 4 * padded);
  const { kernels, floats, extra } = space;
  if (hasMatrix) kernels.boundPairs(space.rows, padded, code.bytes, extra + 4 * padded * padded, extra);
  for (let row = 0; row < length; row++) {
    const start = (extra >> 2) + (hasMatrix ? row * padded : 0);
    if (!hasMatrix) {
      space.setSource(0, code.sourceAt(table, row), Infinity);
      // Only a damaged code can fail to survive.
      if (space.run(code, 1, length) < length) continue;
      for (let other = 0, at = (space.out >> 2) + 2; other < length; other++, at += 3)
        floats[start + other] = floats[at];
    }
    floats[start + row] = Infinity;
    for (let other = length; other < padded; other++) floats[start + other] = Infinity;
    bounds[row] = code.scale.upperOf(kernels.kthLeastOfGroups(4 * start, padded, groups, k));
  }
}

/** With so many groups, the k-th least of their minima is about the 1.1 k-th least of all. */
const GROUPS_PER_RANK = 6;
/** The bounds between so many rows take a megabyte. */
const MOST_PAIRED = 512;
