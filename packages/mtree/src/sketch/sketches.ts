/**
 * Long vectors rounded to one byte a coordinate, each with the length of what the rounding lost. Two sketches
 * give a lower bound on the Euclidean distance from an eighth of the memory and one integer dot product.
 * Those of one leaf lie side by side, because fetching them costs more than the arithmetic.
 */
import { type ByteDot, DOT_STEP } from './byte-dot.ts';

/** Covers the rounding of sums over 32,768 coordinates, as a share of their terms. */
const RELATIVE_SLACK = 1e-10;
/** Squares of numbers below this underflow. */
const TINIEST_LENGTH = 1e-150;

// A sketch stands for the vector whose coordinates are `base + step * code`.
const BASE = 0;
const STEP = 1;
/** The sums of `step * code` and of its square. */
const SUM = 2;
const SQUARES = 3;
/** The true vector is at most this far away. It is 0 until the row is filled. */
const ERROR = 4;
const WIDTH = 5;

export class Sketches {
  readonly #length: number;
  /** Padded with zeros, which add nothing to any of the sums. */
  readonly #codes: Uint8Array[];
  readonly #numbers: Float64Array;

  constructor(rows: number, length: number) {
    const stride = Math.ceil(length / DOT_STEP) * DOT_STEP;
    const codes = new Uint8Array(rows * stride);
    this.#length = length;
    this.#codes = Array.from({ length: rows }, (_, row) => codes.subarray(row * stride, (row + 1) * stride));
    this.#numbers = new Float64Array(rows * WIDTH);
  }

  has(row: number): boolean {
    return this.#numbers[row * WIDTH + ERROR] > 0;
  }

  /** A row can be set only once. */
  set(row: number, vector: Float64Array): void {
    let base = Infinity;
    let top = -Infinity;
    for (let axis = 0; axis < vector.length; axis++) {
      if (vector[axis] < base) base = vector[axis];
      if (vector[axis] > top) top = vector[axis];
    }
    const step = Math.max((top - base) / 255, TINIEST_LENGTH);
    const codes = this.#codes[row];
    let sum = 0;
    let squares = 0;
    let lost = 0;
    for (let axis = 0; axis < vector.length; axis++) {
      const height = vector[axis] - base;
      const code = (codes[axis] = (height / step + 0.5) | 0);
      const rest = height - step * code;
      sum += code;
      squares += code * code;
      lost += rest * rest;
    }
    const error = Math.sqrt(lost) + RELATIVE_SLACK * step * Math.sqrt(squares) + TINIEST_LENGTH;
    this.#numbers.set([base, step, step * sum, step * step * squares, error], row * WIDTH);
  }

  /** A lower bound, possibly negative, on the distance from the first vector here to one of `others`. */
  leastDistance(others: Sketches, row: number, dot: ByteDot): number {
    const own = this.#numbers;
    const other = others.#numbers;
    const at = row * WIDTH;
    const shift = own[BASE] - other[at + BASE];
    const positive = this.#length * shift * shift + own[SQUARES] + other[at + SQUARES];
    const product = own[STEP] * other[at + STEP] * dot(this.#codes[0], others.#codes[row]);
    const squared = positive * (1 - RELATIVE_SLACK) + 2 * (shift * (own[SUM] - other[at + SUM]) - product);
    return squared > 0 ? Math.sqrt(squared) - own[ERROR] - other[at + ERROR] : 0;
  }
}
