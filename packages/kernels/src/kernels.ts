/**
 * What the kernels do. Each filters the codes of a leaf: it bounds the distance from a source to every row, and
 * writes out the survivors, whose lower bound is within the source's cutoff or the row's own limit.
 *
 * All addresses are byte offsets into the kernels' memory, and multiples of 4. Limits are one float a row, or
 * the address 0 for none. A kernel may read, and ignore, up to three rows, limits and sources past the last.
 *
 *     vector:    step, error and square as floats; then its coordinates in steps, padded with zeros to a
 *                multiple of 8: signed bytes in a row, and 16-bit integers in a source
 *     bits:      a multiple of 8 bytes; a source is followed by the size of its set, as a 32-bit integer
 *     survivor:  4 * row + source as a 32-bit integer; its lower and its upper bound as floats
 *     prefixes:  the first stage, in blocks of 16 rows: their steps, errors, squares and rests, and then for each
 *                pair of axes two signed bytes a row. Elsewhere each later stage: 32 bytes and a rest for every row
 *                of the blocks. A *rest* is the length of all that comes after its stage.
 *     a source's prefix:  step, error, square and a rest for each stage; from byte 48 on, 16-bit integers
 */

/** The floats at the start of a vector: its unit, how far the true vector is at most, and its squared length. */
export const STEP = 0;
export const ERROR = 1;
export const SQUARE = 2;
export const VECTOR_HEADER = 12;
/** Covers every rounding of float32 in a squared distance, as a share of the two squared lengths. */
export const SQUARE_SLACK = 4e-6;
/** Covers the rounding of a sum of gaps, as a share of it for each byte of a row. */
export const GAP_SLACK = 6e-8;

export const REST = 3;
export const BLOCK = 16;
export const BLOCK_HEADER = 256;
/** The axes of a later stage. The first stage has a multiple of this, and all together at most `MOST_AXES`. */
export const STAGE = 32;
export const STAGE_BYTES = 36;
export const MOST_AXES = 256;
export const PREFIX_HEADER = 48;
export const MOST_PREFIX_ROWS = 1024;

export const SURVIVOR_BYTES = 12;
/** The sources of one tile. */
export const TILE = 4;
/** The kernels keep the memory below this address to themselves. */
export const FIRST_FREE_ADDRESS = 2048;

/** How a bound follows from the bits that only the source has, and those that only the row has. */
export type BitRule = typeof DIFFERENCE | typeof EDITS | typeof OVERLAP;
/** Their sum, which is also the upper bound. */
export const DIFFERENCE = 0;
/** The greater of the two. */
export const EDITS = 1;
/** Their sum, over the size of the source's set plus the row's extra bits. */
export const OVERLAP = 2;

/** How the gaps between two vectors' coordinates add up to their distance. */
export type VectorRule = typeof SQUARES | typeof GAPS;
/** The root of the sum of their squares. Only this has a kernel for tiles. */
export const SQUARES = 3;
/** Their sum. */
export const GAPS = 4;

/** Each returns the number of survivors, which come by row and then by source. */
export interface Kernels {
  boundVectors(
    source: number,
    cutoff: number,
    rows: number,
    count: number,
    stride: number,
    limits: number,
    out: number,
  ): number;
  /** The same under `GAPS`, by which the errors must be measured too. */
  boundGaps: Kernels['boundVectors'];
  /** For up to `TILE` sources, with a float for each at `cutoffs`. */
  boundVectorTile(
    sources: number,
    sourceCount: number,
    sourceStride: number,
    cutoffs: number,
    rows: number,
    count: number,
    stride: number,
    limits: number,
    out: number,
  ): number;
  boundBits(
    rule: BitRule,
    source: number,
    cutoff: number,
    rows: number,
    count: number,
    stride: number,
    limits: number,
    out: number,
  ): number;
  /**
   * Its survivors are just rows, as 32-bit integers, that no stage rules out. `out` needs 16 bytes for each of
   * `MOST_PREFIX_ROWS`, and limits are read to the end of the last block.
   */
  filterPrefixes(
    source: number,
    cutoff: number,
    first: number,
    later: number,
    count: number,
    firstAxes: number,
    axes: number,
    limits: number,
    out: number,
  ): number;
  /**
   * No filter: it writes the upper bounds under `SQUARES` from every row to every row, as a square of floats.
   * `count` is a multiple of 4, and `scratch` needs twice the room of the rows.
   */
  boundPairs(rows: number, count: number, stride: number, scratch: number, out: number): void;
  /**
   * No filter: it deals floats into groups in turn, and returns the k-th least of their minima. Negative ones and NaN
   * count as Infinity. Both numbers are multiples of 4, `groups` is from k to `count`, and the floats are used up.
   */
  kthLeastOfGroups(floats: number, count: number, groups: number, k: number): number;
  /**
   * No filter: it writes the dot product of a vector with each row, modulo 2^32. Both hold 16-bit integers,
   * `stride` is a multiple of 16, and `count` of 4.
   */
  multiply(vector: number, rows: number, count: number, stride: number, out: number): void;
}

/** Kernels, and the memory that they work in. */
export interface Machine {
  readonly kernels: Kernels;
  readonly buffer: ArrayBuffer;
  /** The same machine with at least so many bytes, after which this one is of no use. Throws if there is no room. */
  grown(bytes: number): Machine;
}
