/**
 * TPL's geometry. The bisector between the query and a candidate splits space in two, and whatever lies on
 * the candidate's side of k bisectors is no answer.
 *
 * Coordinates are kept relative to the query. A point y is then on the query's side of candidate c when
 * 2 c·y <= c·c. Ties belong to that side, and rounding errs towards it.
 */
import type { BoxNode } from '@hinterland/artree/internal';
import type { Vector } from 'hinterland';

const SLACK = 1e-12;

interface Bisector {
  /** The candidate's position on the Hilbert curve. */
  position: number;
  candidate: number[];
  squaredLength: number;
}

export class Bisectors {
  /** Point-against-candidate comparisons so far. Each is the work of one distance. */
  comparisons = 0;
  readonly #query: Vector;
  readonly #k: number;
  /** In Hilbert order. */
  readonly #bisectors: Bisector[] = [];
  // What is left of the box being trimmed, and the cover of its remains under one group of bisectors.
  readonly #low: number[];
  readonly #high: number[];
  readonly #coverLow: number[];
  readonly #coverHigh: number[];
  #slack = 0;

  constructor(query: Vector, k: number) {
    this.#query = query;
    this.#k = k;
    [this.#low, this.#high, this.#coverLow, this.#coverHigh] = [0, 1, 2, 3].map(() => Array.from(query));
  }

  add(point: Vector, position: number): void {
    const candidate = this.#low.map((_, axis) => point[axis] - this.#query[axis]);
    const squaredLength = candidate.reduce((sum, x) => sum + x * x, 0);
    const after = this.#bisectors.findLastIndex((bisector) => bisector.position <= position);
    this.#bisectors.splice(after + 1, 0, { position, candidate, squaredLength });
  }

  /** Whether k candidates are nearer than the query to a leaf's point. */
  excludePoint(leaf: BoxNode, entry: number): boolean {
    this.#load(leaf, entry);
    return this.#isBeyondKBisectors(true);
  }

  /** The paper's k-trim: MinDist from the query to what is left of an entry's box, or Infinity if nothing is. */
  trim(node: BoxNode, entry: number): number {
    this.#load(node, entry);
    // The paper tries only groups that are consecutive in Hilbert order. This also finds scattered ones.
    if (this.#isBeyondKBisectors(false)) return Infinity;
    const groups =
      this.#bisectors.length > this.#k ? this.#bisectors.length : this.#bisectors.length - this.#k + 1;
    for (let first = 0; first < groups; first++) {
      const idle = this.#lastIdleInGroup(first);
      // A group trims nothing if one member leaves the whole box, so skip all groups with that member.
      if (idle >= 0) first = idle;
      else if (!this.#trimByGroup(first)) return Infinity;
    }
    let sum = 0;
    for (let axis = 0; axis < this.#low.length; axis++)
      sum += Math.max(this.#low[axis], -this.#high[axis], 0) ** 2;
    return Math.sqrt(sum);
  }

  #load({ boxes, offset, stride, highShift }: BoxNode, entry: number): void {
    const start = offset + entry * stride;
    let farthest = 0;
    for (let axis = 0; axis < this.#low.length; axis++) {
      this.#low[axis] = boxes[start + axis] - this.#query[axis];
      this.#high[axis] = boxes[start + highShift + axis] - this.#query[axis];
      farthest += Math.max(-this.#low[axis], this.#high[axis]) ** 2;
    }
    this.#slack = SLACK * farthest;
  }

  #isBeyondKBisectors(isPoint: boolean): boolean {
    const bisectors = this.#bisectors;
    let needed = this.#k;
    let tried = 0;
    while (needed > 0 && needed <= bisectors.length - tried) {
      if (this.#room(bisectors[tried++], this.#low, this.#high) < 0) needed--;
    }
    if (isPoint) this.comparisons += tried;
    return needed === 0;
  }

  /**
   * How far the box's best corner is on the query's side; negative if the whole box is beyond the bisector.
   * With the corners swapped, it is the same for the worst corner.
   */
  #room({ candidate, squaredLength }: Bisector, low: number[], high: number[]): number {
    let product = 0;
    for (let axis = 0; axis < candidate.length; axis++) {
      product += candidate[axis] * (candidate[axis] > 0 ? low[axis] : high[axis]);
    }
    return squaredLength * (1 + SLACK) + this.#slack - 2 * product;
  }

  #member(index: number): Bisector {
    return this.#bisectors[index % this.#bisectors.length];
  }

  #lastIdleInGroup(first: number): number {
    for (let index = first + this.#k - 1; index >= first; index--) {
      if (this.#room(this.#member(index), this.#high, this.#low) >= 0) return index;
    }
    return -1;
  }

  /** Shrinks the box to the cover of its parts on the query's side of any member. False if there are none. */
  #trimByGroup(first: number): boolean {
    const low = this.#low;
    const high = this.#high;
    const coverLow = this.#coverLow.fill(Infinity);
    const coverHigh = this.#coverHigh.fill(-Infinity);
    for (let index = first; index < first + this.#k; index++) {
      const bisector = this.#member(index);
      const room = this.#room(bisector, low, high);
      if (room < 0) continue;
      for (let axis = 0; axis < low.length; axis++) {
        // From the best corner, a point can move this far along one axis before it crosses the bisector.
        const slope = bisector.candidate[axis];
        const reach = room / Math.abs(2 * slope);
        coverLow[axis] = Math.min(coverLow[axis], slope < 0 ? high[axis] - reach : low[axis]);
        coverHigh[axis] = Math.max(coverHigh[axis], slope > 0 ? low[axis] + reach : high[axis]);
      }
    }
    if (coverLow[0] === Infinity) return false;
    for (let axis = 0; axis < low.length; axis++) {
      low[axis] = Math.max(low[axis], coverLow[axis]);
      high[axis] = Math.min(high[axis], coverHigh[axis]);
    }
    return true;
  }
}
