/**
 * The dynamic program of time warping, over any corridor of the cost matrix.
 *
 * Cells above the limit cannot lie on a path that ends within it, so each row is computed only between the
 * first and last live cells of the row before (after Herrmann and Webb's early abandoning with pruning).
 */

/** Row i may use the columns from `first[i]` to `last[i]`. Neither ever decreases. */
export interface Corridor {
  readonly first: Int32Array;
  readonly last: Int32Array;
}

/** The Sakoe-Chiba band. */
export function band(length: number, window: number): Corridor {
  return {
    first: Int32Array.from({ length }, (_, row) => Math.max(row - window, 0)),
    last: Int32Array.from({ length }, (_, row) => Math.min(row + window, length - 1)),
  };
}

/** Warps series of one length, in one reusable row. */
export class Warper {
  readonly #costs: Float64Array;

  constructor(length: number) {
    this.#costs = new Float64Array(length);
  }

  /** The least sum of squared differences along a path through `corridor`, or Infinity if above `limit`. */
  cost(a: Float64Array, b: Float64Array, corridor: Corridor, limit: number): number {
    const costs = this.#costs;
    // The live cells of the row above; the path starts diagonally from an imagined cell (-1, -1).
    let liveFrom = 0;
    let liveTo = -1;
    for (let row = 0; row < a.length; row++) {
      const value = a[row];
      const from = Math.max(corridor.first[row], liveFrom);
      const to = corridor.last[row];
      let diagonal = row === 0 ? 0 : from > liveFrom && from <= liveTo + 1 ? costs[from - 1] : Infinity;
      let left = Infinity;
      let column = from;
      for (; column <= liveTo; column++) {
        const above = costs[column];
        const difference = value - b[column];
        const best = above < diagonal ? above : diagonal;
        costs[column] = left = difference * difference + (left < best ? left : best);
        diagonal = above;
      }
      // Past the row above, a path can only run on to the right.
      if (diagonal < left) left = diagonal;
      for (; column <= to && left <= limit; column++) {
        const difference = value - b[column];
        costs[column] = left += difference * difference;
      }
      liveTo = column - 1;
      while (liveTo >= from && !(costs[liveTo] <= limit)) liveTo--;
      if (liveTo < from) return Infinity;
      liveFrom = from;
      while (!(costs[liveFrom] <= limit)) liveFrom++;
    }
    return liveTo === b.length - 1 ? costs[liveTo] : Infinity;
  }
}
