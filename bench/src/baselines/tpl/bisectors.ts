/**
 * TPL's geometry. The bisector between the query and a candidate splits space in two, and whatever lies on
 * the candidate's side of k bisectors is no answer.
 *
 * The paper's k-trim clips a box by each of k bisectors and keeps the cover of the remains. To save time it
 * tries only groups that are consecutive in Hilbert order, which at k = 10 reads several times the pages that
 * it needs to. But the best that any group can do to one face of the box is simply the k-th deepest cut into
 * that face, so all groups are tried here, at the same cost.
 *
 * Coordinates are kept relative to the query. A point y is then on the query's side of candidate c when
 * 2 c·y <= c·c. Ties belong to that side, and rounding errs towards it.
 */
import type { BoxNode } from '@hinterland/artree/internal';
import type { Vector } from 'hinterland';

const SLACK = 1e-12;

/** Trimming repeats while some side of the box shrinks to less than this share. */
const PROGRESS = 0.99;
/** A box can shrink for ever towards a point that ties. */
const MOST_PASSES = 32;

interface Bisector {
  candidate: number[];
  squaredLength: number;
  /** How far the best corner of the box being trimmed is on the query's side. */
  room: number;
}

export class Bisectors {
  /** Point-against-candidate comparisons so far. Each is the work of one distance. */
  comparisons = 0;
  readonly #query: Vector;
  readonly #k: number;
  readonly #bisectors: Bisector[] = [];
  // What is left of the box being trimmed.
  readonly #low: number[];
  readonly #high: number[];
  #slack = 0;

  constructor(query: Vector, k: number) {
    this.#query = query;
    this.#k = k;
    this.#low = Array.from(query);
    this.#high = Array.from(query);
  }

  add(point: Vector): void {
    const candidate = this.#low.map((_, axis) => point[axis] - this.#query[axis]);
    this.#bisectors.push({ candidate, squaredLength: candidate.reduce((sum, x) => sum + x * x, 0), room: 0 });
  }

  /** Whether k candidates are nearer than the query to a leaf's point. */
  excludePoint(leaf: BoxNode, entry: number): boolean {
    this.#load(leaf, entry);
    const bisectors = this.#bisectors;
    let needed = this.#k;
    let tried = 0;
    while (needed > 0 && needed <= bisectors.length - tried) {
      if (this.#room(bisectors[tried++], this.#low, this.#high) < 0) needed--;
    }
    this.comparisons += tried;
    return needed === 0;
  }

  /** MinDist from the query to what the bisectors leave of an entry's box, or Infinity if they leave nothing. */
  trim(node: BoxNode, entry: number): number {
    this.#load(node, entry);
    const low = this.#low;
    const high = this.#high;
    let needed = this.#k;
    let crossing = this.#bisectors;
    for (let pass = 0, shrank = true; shrank && pass < MOST_PASSES && crossing.length >= needed; pass++) {
      const earlier = crossing;
      crossing = [];
      for (const bisector of earlier) {
        bisector.room = this.#room(bisector, low, high);
        if (bisector.room < 0) {
          if (--needed === 0) return Infinity;
        } else if (this.#room(bisector, high, low) < 0) {
          crossing.push(bisector);
        }
      }
      shrank = false;
      for (let axis = 0; axis < low.length && crossing.length >= needed; axis++) {
        const side = high[axis] - low[axis];
        this.#clipAxis(axis, crossing, needed);
        if (high[axis] < low[axis]) return Infinity;
        shrank ||= high[axis] - low[axis] < PROGRESS * side;
      }
    }
    let sum = 0;
    for (let axis = 0; axis < low.length; axis++) sum += Math.max(low[axis], -high[axis], 0) ** 2;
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

  /** Moves both faces on one axis inward, past everything that `needed` of the bisectors cut off. */
  #clipAxis(axis: number, crossing: readonly Bisector[], needed: number): void {
    const low = this.#low[axis];
    const high = this.#high[axis];
    const reachesUp: number[] = [];
    const reachesDown: number[] = [];
    for (const { candidate, room } of crossing) {
      // From the best corner, a point can move this far along the axis before it crosses the bisector.
      const reach = room / Math.abs(2 * candidate[axis]);
      if (reach < high - low) (candidate[axis] > 0 ? reachesUp : reachesDown).push(reach);
    }
    if (reachesUp.length >= needed) this.#high[axis] = low + nthLeast(reachesUp, needed);
    if (reachesDown.length >= needed) this.#low[axis] = high - nthLeast(reachesDown, needed);
  }
}

function nthLeast(numbers: number[], n: number): number {
  return numbers.sort((a, b) => a - b)[n - 1];
}
