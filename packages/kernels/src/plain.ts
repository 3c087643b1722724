/** The kernels without WebAssembly. They round as it does, so the two give the same survivors and bounds. */
import {
  BLOCK,
  BLOCK_HEADER,
  DIFFERENCE,
  EDITS,
  ERROR,
  GAP_SLACK,
  type Kernels,
  type Machine,
  PREFIX_HEADER,
  REST,
  SQUARE,
  SQUARE_SLACK,
  STAGE,
  STAGE_BYTES,
  STEP,
  VECTOR_HEADER,
} from './kernels.ts';

const { fround } = Math;

export function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export function plainMachine(bytes: number): Machine {
  const buffer = new ArrayBuffer(4 * Math.ceil(bytes / 4));
  const grown = (more: number): Machine => {
    const machine = plainMachine(Math.max(more, bytes));
    new Uint8Array(machine.buffer).set(new Uint8Array(buffer));
    return machine;
  };
  return { kernels: new PlainKernels(buffer), buffer, grown };
}

class PlainKernels implements Kernels {
  readonly #bytes: Int8Array;
  readonly #shorts: Int16Array;
  readonly #words: Int32Array;
  readonly #floats: Float32Array;

  constructor(buffer: ArrayBuffer) {
    this.#bytes = new Int8Array(buffer);
    this.#shorts = new Int16Array(buffer);
    this.#words = new Int32Array(buffer);
    this.#floats = new Float32Array(buffer);
  }

  readonly boundVectors: Kernels['boundVectors'] = (source, cutoff, rows, count, stride, limits, out) => {
    let next = out >> 2;
    for (let row = 0; row < count; row++) {
      next = this.#judge(
        source,
        rows + row * stride,
        stride,
        this.#limitOf(cutoff, limits, row),
        4 * row,
        next,
      );
    }
    return (next - (out >> 2)) / 3;
  };

  readonly boundVectorTile: Kernels['boundVectorTile'] = (
    sources,
    sourceCount,
    sourceStride,
    cutoffs,
    rows,
    count,
    stride,
    limits,
    out,
  ) => {
    let next = out >> 2;
    for (let row = 0; row < count; row++) {
      for (let lane = 0; lane < sourceCount; lane++) {
        const limit = this.#limitOf(this.#floats[(cutoffs >> 2) + lane], limits, row);
        next = this.#judge(
          sources + lane * sourceStride,
          rows + row * stride,
          stride,
          limit,
          4 * row + lane,
          next,
        );
      }
    }
    return (next - (out >> 2)) / 3;
  };

  readonly boundGaps: Kernels['boundGaps'] = (source, cutoff, rows, count, stride, limits, out) => {
    const slack = fround(fround(GAP_SLACK) * stride);
    let next = out >> 2;
    for (let row = 0, at = rows; row < count; row++, at += stride) {
      const lane = (first: number): number => this.#sumOfGaps(source, at, stride, first);
      const sum = fround(fround(lane(0) + lane(2)) + fround(lane(1) + lane(3)));
      const error = fround(this.#error(source, at) + fround(slack * sum));
      if (fround(sum - error) <= this.#limitOf(cutoff, limits, row))
        next = this.#keep(4 * row, sum - error, sum + error, next);
    }
    return (next - (out >> 2)) / 3;
  };

  readonly boundBits: Kernels['boundBits'] = (rule, source, cutoff, rows, count, stride, limits, out) => {
    const words = this.#words;
    const size = fround(words[(source + stride) >> 2]);
    let next = out >> 2;
    for (let row = 0, at = rows >> 2; row < count; row++) {
      let differing = 0;
      let gained = 0;
      for (let own = source >> 2; own < (source + stride) >> 2; own++, at++) {
        differing += countBits(words[at] ^ words[own]);
        if (rule !== DIFFERENCE) gained += countBits(words[at] & ~words[own]);
      }
      let bound = differing;
      if (rule === EDITS) bound = Math.max(gained, differing - gained);
      else if (rule !== DIFFERENCE) bound = fround(differing / Math.max(fround(size + gained), 1));
      if (bound > this.#limitOf(cutoff, limits, row)) continue;
      next = this.#keep(4 * row, bound, rule === DIFFERENCE ? bound : Infinity, next);
    }
    return (next - (out >> 2)) / 3;
  };

  readonly filterPrefixes: Kernels['filterPrefixes'] = (
    source,
    cutoff,
    first,
    later,
    count,
    firstAxes,
    axes,
    limits,
    out,
  ) => {
    const [bytes, shorts, floats] = [this.#bytes, this.#shorts, this.#floats];
    const [own, counts] = [source >> 2, (source + PREFIX_HEADER) >> 1];
    const [blocks, blockBytes] = [Math.ceil(count / BLOCK), BLOCK_HEADER + BLOCK * firstAxes];
    let next = out >> 2;
    for (let row = 0; row < count; row++) {
      const lane = row % BLOCK;
      const block = first + ((row - lane) / BLOCK) * blockBytes;
      const header = (block >> 2) + lane;
      const step = fround(floats[header + BLOCK * STEP] * floats[own + STEP]);
      const error = fround(floats[header + BLOCK * ERROR] + floats[own + ERROR]);
      const squares = fround(floats[header + BLOCK * SQUARE] + floats[own + SQUARE]);
      const radius = fround(this.#limitOf(cutoff, limits, row) + error);
      const needed = fround(fround(squares - fround(radius * radius)) / 2);
      let dot = 0;
      let axis = 0;
      for (let at = block + BLOCK_HEADER + 2 * lane; axis < firstAxes; axis += 2, at += 2 * BLOCK)
        dot = (dot + bytes[at] * shorts[counts + axis] + bytes[at + 1] * shorts[counts + axis + 1]) | 0;
      let rest = floats[header + BLOCK * REST];
      let at = later + row * STAGE_BYTES;
      for (let stage = 0; ; stage++, at += blocks * BLOCK * STAGE_BYTES) {
        if (!(fround(fround(fround(dot) * step) + fround(rest * floats[own + REST + stage])) >= needed))
          break;
        if (axis === axes) {
          this.#words[next++] = row;
          break;
        }
        for (let i = 0; i < STAGE; i++) dot = (dot + bytes[at + i] * shorts[counts + axis++]) | 0;
        rest = floats[(at + STAGE) >> 2];
      }
    }
    return next - (out >> 2);
  };

  readonly boundPairs: Kernels['boundPairs'] = (rows, count, stride, scratch, out) => {
    const floats = this.#floats;
    for (let row = 0, own = rows; row < count; row++, own += stride) {
      this.#shorts.set(
        this.#bytes.subarray(own + VECTOR_HEADER, own + stride),
        (scratch + VECTOR_HEADER) >> 1,
      );
      floats.copyWithin(scratch >> 2, own >> 2, (own + VECTOR_HEADER) >> 2);
      for (let other = 0, at = rows; other <= row; other++, at += stride) {
        const most = fround(this.#squares(scratch, at, 1 + SQUARE_SLACK) - this.#twice(scratch, at, stride));
        const upper = fround(Math.sqrt(most)) + this.#error(scratch, at);
        floats[(out >> 2) + row * count + other] = floats[(out >> 2) + other * count + row] = upper;
      }
    }
  };

  readonly kthLeastOfGroups: Kernels['kthLeastOfGroups'] = (floats, count, groups, k) => {
    const minima = this.#floats.subarray(floats >> 2, (floats >> 2) + groups);
    for (let at = 0; at < count; at++) {
      const isNegative = this.#words[(floats >> 2) + at] < 0;
      const number = this.#floats[(floats >> 2) + at];
      const least = at < groups ? Infinity : minima[at % groups];
      minima[at % groups] = !isNegative && number < least ? number : least;
    }
    return minima.sort()[k - 1];
  };

  readonly multiply: Kernels['multiply'] = (vector, rows, count, stride, out) => {
    const shorts = this.#shorts;
    for (let row = 0, at = rows >> 1; row < count; row++) {
      let dot = 0;
      for (let from = vector >> 1; from < (vector + stride) >> 1; from++, at++)
        dot = (dot + Math.imul(shorts[from], shorts[at])) | 0;
      this.#words[(out >> 2) + row] = dot;
    }
  };

  #limitOf(cutoff: number, limits: number, row: number): number {
    return limits === 0 ? fround(cutoff) : Math.max(fround(cutoff), this.#floats[(limits >> 2) + row]);
  }

  #judge(source: number, row: number, stride: number, limit: number, pair: number, next: number): number {
    const twice = this.#twice(source, row, stride);
    const error = this.#error(source, row);
    const least = fround(this.#squares(source, row, 1 - SQUARE_SLACK) - twice);
    const radius = fround(limit + error);
    if (!(least <= fround(radius * radius))) return next;
    const most = fround(this.#squares(source, row, 1 + SQUARE_SLACK) - twice);
    return this.#keep(
      pair,
      fround(Math.sqrt(Math.max(least, 0))) - error,
      fround(Math.sqrt(most)) + error,
      next,
    );
  }

  /** Twice the dot product. */
  #twice(source: number, row: number, stride: number): number {
    const step = fround(this.#floats[(source >> 2) + STEP] * this.#floats[(row >> 2) + STEP]);
    return 2 * fround(fround(this.#dot(source, row, stride)) * step);
  }

  #squares(source: number, row: number, factor: number): number {
    return fround(
      fround(this.#floats[(source >> 2) + SQUARE] + this.#floats[(row >> 2) + SQUARE]) * fround(factor),
    );
  }

  #error(source: number, row: number): number {
    return fround(this.#floats[(source >> 2) + ERROR] + this.#floats[(row >> 2) + ERROR]);
  }

  #dot(source: number, row: number, stride: number): number {
    const bytes = this.#bytes;
    const shorts = this.#shorts;
    let even = 0;
    let odd = 0;
    for (
      let at = row + VECTOR_HEADER, from = (source + VECTOR_HEADER) >> 1;
      at < row + stride;
      at += 2, from += 2
    ) {
      even = (even + Math.imul(bytes[at], shorts[from])) | 0;
      odd = (odd + Math.imul(bytes[at + 1], shorts[from + 1])) | 0;
    }
    return (even + odd) | 0;
  }

  /** Over every fourth axis from `first`, as one lane has them. */
  #sumOfGaps(source: number, row: number, stride: number, first: number): number {
    const bytes = this.#bytes;
    const shorts = this.#shorts;
    const sourceStep = this.#floats[(source >> 2) + STEP];
    const rowStep = this.#floats[(row >> 2) + STEP];
    let sum = 0;
    let from = ((source + VECTOR_HEADER) >> 1) + first;
    for (let at = row + VECTOR_HEADER + first; at < row + stride; at += 8, from += 8) {
      const low = fround(fround(shorts[from] * sourceStep) - fround(bytes[at] * rowStep));
      const high = fround(fround(shorts[from + 4] * sourceStep) - fround(bytes[at + 4] * rowStep));
      sum = fround(sum + fround(Math.abs(low) + Math.abs(high)));
    }
    return sum;
  }

  #keep(pair: number, lower: number, upper: number, next: number): number {
    this.#words[next] = pair;
    this.#floats[next + 1] = lower;
    this.#floats[next + 2] = upper;
    return next + 3;
  }
}
