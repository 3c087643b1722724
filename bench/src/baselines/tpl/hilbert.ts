/** Positions on a Hilbert curve in any number of dimensions (Skilling, "Programming the Hilbert curve", 2004). */
import type { Vector } from 'hinterland';

/** A position must stay an exact integer. */
const KEY_BITS = 52;
const MOST_BITS_PER_AXIS = 20;

/** Orders the points of a box so that neighbours in the order lie close together. */
export function hilbertOrder(low: Vector, high: Vector): (point: Vector) => number {
  const axes = Math.min(low.length, KEY_BITS);
  const bits = Math.min(Math.floor(KEY_BITS / axes), MOST_BITS_PER_AXIS);
  const cell = new Array<number>(axes).fill(0);
  return (point) => {
    for (let axis = 0; axis < axes; axis++) {
      const share = (point[axis] - low[axis]) / (high[axis] - low[axis] || 1);
      cell[axis] = Math.floor(share * (2 ** bits - 1));
    }
    return hilbertPosition(cell, bits);
  };
}

/** The position of a grid cell whose coordinates have `bits` bits each. It overwrites `cell`. */
export function hilbertPosition(cell: number[], bits: number): number {
  // From coarse to fine, undo the reflections and swaps that orient the curve in each sub-cube.
  for (let bit = 1 << (bits - 1); bit > 1; bit >>= 1) {
    const finer = bit - 1;
    for (let axis = 0; axis < cell.length; axis++) {
      if (cell[axis] & bit) {
        cell[0] ^= finer;
      } else {
        const differing = (cell[0] ^ cell[axis]) & finer;
        cell[0] ^= differing;
        cell[axis] ^= differing;
      }
    }
  }
  // The interleaved bits are now the position's Gray code.
  let position = 0;
  let parity = 0;
  for (let shift = bits - 1; shift >= 0; shift--) {
    for (const coordinate of cell) {
      parity ^= (coordinate >> shift) & 1;
      position = 2 * position + parity;
    }
  }
  return position;
}
