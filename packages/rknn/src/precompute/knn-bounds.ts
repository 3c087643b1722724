/**
 * The MRkNNCoP-tree (Achtert et al., SIGMOD 2006), on either kind of tree. An item's kNN distances for
 * k = 1..kMax lie nearly on a line in log-log space, so one line above and one below stand for them all.
 *
 * A line is kept as its heights at k = 1 and k = kMax. The greatest heights of some lines then give a line
 * above them all over that whole range, which the greatest slope and intercept would not.
 */
import type { Precomputation } from '@hinterland/core';
import { assertOptions } from '@hinterland/core/internal';
import { type Line, lineAbove, lineBelow } from './bounding-line.ts';
import { checkedCover } from './knn-distance.ts';
import { type KnnJudge, KnnPlugin, REACH } from './plugin.ts';

const UPPER_LINE = 1;
const LOWER_LINE = 3;
/** The number of copies of an item. Their distance of 0 has no logarithm, so the lines start after them. */
const COPIES = 5;

/** Covers the rounding of logarithms up to that of the largest double, and of lines steeply drawn out. */
const LOG_SLACK = 1e-7;
/** Lines that say nothing. They are finite, because Infinity times 0 is NaN. */
const HIGHEST: Line = [1e9, 1e9];
const LOWEST: Line = [-1e9, -1e9];

class KnnBounds extends KnnPlugin {
  constructor(kMax: number) {
    super(`knnBounds({ kMax: ${kMax} })`, kMax, ['max', 'max', 'max', 'min', 'min', 'max']);
  }

  protected summarize(distances: number[]): number[] {
    const xs: number[] = [];
    const ys: number[] = [];
    distances.forEach((distance, i) => {
      if (distance === 0) return;
      xs.push(this.#position(i + 1));
      ys.push(Math.log(distance));
    });
    // With kMax or fewer items, the last distances are infinite: above every line, and never below one.
    const reach = distances.at(this.k - 1) ?? Infinity;
    const upper = reach === Infinity ? HIGHEST : reach === 0 ? LOWEST : lineAbove(xs, ys);
    const lower = xs.length === 0 ? LOWEST : lineBelow(xs, ys);
    return [reach, upper[0], upper[1], lower[0], lower[1], distances.length - xs.length];
  }

  judge(k: number, isInteger: boolean): KnnJudge {
    return new LineJudge(k, this.#position(k), k === this.k, isInteger);
  }

  /** Where k lies between 1 and kMax, on a log scale from 0 to 1. */
  #position(k: number): number {
    return k === 1 ? 0 : Math.log(k) / Math.log(this.k);
  }
}

class LineJudge implements KnnJudge {
  readonly #k: number;
  readonly #position: number;
  readonly #isReachExact: boolean;
  readonly #isInteger: boolean;

  constructor(k: number, position: number, isReachExact: boolean, isInteger: boolean) {
    this.#k = k;
    this.#position = position;
    this.#isReachExact = isReachExact;
    this.#isInteger = isInteger;
  }

  isBeyond(summaries: Float64Array, at: number, distance: number): boolean {
    if (distance > summaries[at + REACH]) return true;
    return !this.#isReachExact && Math.log(distance) > this.#height(summaries, at + UPPER_LINE) + LOG_SLACK;
  }

  isWithin(summaries: Float64Array, at: number, distance: number): boolean {
    if (this.#isReachExact) return distance <= summaries[at + REACH];
    if (this.#k <= summaries[at + COPIES]) return false;
    // A whole number above `distance - 1` is at least `distance`.
    const toExceed = this.#isInteger ? distance - 1 : distance;
    return Math.log(toExceed) < this.#height(summaries, at + LOWER_LINE) - LOG_SLACK;
  }

  #height(summaries: Float64Array, line: number): number {
    return summaries[line] * (1 - this.#position) + summaries[line + 1] * this.#position;
  }
}

/** Keeps bounds on each item's kNN distances, which speed up reverse queries for every k up to `kMax`. */
export function knnBounds(options: { kMax: number }): Precomputation {
  assertOptions(options, '{ kMax: 16 }');
  return new KnnBounds(checkedCover('kMax', options.kMax));
}
