/**
 * A long vector rounded to one byte a coordinate, with the length of what the rounding lost. Two sketches
 * give a lower bound on the Euclidean distance from an eighth of the memory and one integer dot product.
 */
import { type ByteDot, DOT_STEP } from './byte-dot.ts';

/** Covers the rounding of sums over 32,768 coordinates, as a share of their terms. */
const RELATIVE_SLACK = 1e-10;
/** Squares of numbers below this underflow. */
const TINIEST_LENGTH = 1e-150;

/** It stands for the vector whose coordinates are `base + step * code`. */
export class Sketch {
  /** Padded with zeros, which add nothing to any of the sums. */
  readonly #codes: Uint8Array;
  readonly #length: number;
  readonly #base: number;
  readonly #step: number;
  /** The sums of `step * code` and of its square. */
  readonly #sum: number;
  readonly #squares: number;
  /** The true vector is at most this far away. */
  readonly #error: number;

  constructor(vector: Float64Array) {
    let base = Infinity;
    let top = -Infinity;
    for (let axis = 0; axis < vector.length; axis++) {
      if (vector[axis] < base) base = vector[axis];
      if (vector[axis] > top) top = vector[axis];
    }
    const step = Math.max((top - base) / 255, TINIEST_LENGTH);
    const codes = new Uint8Array(Math.ceil(vector.length / DOT_STEP) * DOT_STEP);
    let sum = 0;
    let squares = 0;
    let lost = 0;
    for (let axis = 0; axis < vector.length; axis++) {
      const height = vector[axis] - base;
      const code = (codes[axis] = (height / step + 0.5) | 0);
      sum += code;
      squares += code * code;
      lost += (height - step * code) ** 2;
    }
    this.#codes = codes;
    this.#length = vector.length;
    this.#base = base;
    this.#step = step;
    this.#sum = step * sum;
    this.#squares = step * step * squares;
    this.#error = Math.sqrt(lost) + RELATIVE_SLACK * Math.sqrt(this.#squares) + TINIEST_LENGTH;
  }

  /** A lower bound on the Euclidean distance between the true vectors. It may be negative. */
  leastDistance(other: Sketch, dot: ByteDot): number {
    const shift = this.#base - other.#base;
    const positive = this.#length * shift * shift + this.#squares + other.#squares;
    const product = this.#step * other.#step * dot(this.#codes, other.#codes);
    const squared = positive * (1 - RELATIVE_SLACK) + 2 * (shift * (this.#sum - other.#sum) - product);
    return squared > 0 ? Math.sqrt(squared) - this.#error - other.#error : 0;
  }
}
