/** Cheap upper bounds on kNN distances, which spare the referee most of its searches. */
import { partitionAt } from '@hinterland/core/internal';
import type { Metric } from 'hinterland';

const SMALLEST_GROUP = 8;

export class Vicinity<V> {
  readonly #values: readonly V[];
  readonly #metric: Metric<V>;
  /** Positions in `values`, arranged so that neighbours here tend to be close. Any order would be correct. */
  readonly #order: Uint32Array;

  constructor(values: readonly V[], metric: Metric<V>) {
    this.#values = values;
    this.#metric = metric;
    this.#order = Uint32Array.from(values.keys());
    this.#arrange(new Float64Array(values.length), 0, values.length);
  }

  /** For each value, a distance within which k others lie, or Infinity if there are not that many. */
  reaches(k: number): Float64Array {
    const order = this.#order;
    const arranged = Array.from(order, (position) => this.#values[position]);
    const reaches = new Float64Array(order.length);
    const gap = (from: number, to: number): number =>
      to < 0 || to >= order.length ? Infinity : this.#metric.distance(arranged[from], arranged[to]);
    for (let at = 0; at < order.length; at++) {
      let reach = 0;
      let [left, right] = [at - 1, at + 1];
      let [leftGap, rightGap] = [gap(at, left), gap(at, right)];
      for (let taken = 0; taken < k && reach < Infinity; taken++) {
        reach = Math.max(reach, Math.min(leftGap, rightGap));
        if (leftGap < rightGap) leftGap = gap(at, --left);
        else rightGap = gap(at, ++right);
      }
      reaches[order[at]] = reach;
    }
    return reaches;
  }

  /** Halves a range by the distance from an outlying member, and so on down. */
  #arrange(keys: Float64Array, start: number, end: number): void {
    if (end - start <= SMALLEST_GROUP) return;
    this.#measureFrom(this.#measureFrom(start, keys, start, end), keys, start, end);
    const middle = (start + end) >> 1;
    partitionAt(keys, this.#order, start, end, middle);
    this.#arrange(keys, start, middle);
    this.#arrange(keys, middle, end);
  }

  /** Fills in the distances from one member of a range to all, and returns the farthest. */
  #measureFrom(source: number, keys: Float64Array, start: number, end: number): number {
    const from = this.#values[this.#order[source]];
    let farthest = start;
    for (let at = start; at < end; at++) {
      keys[at] = this.#metric.distance(from, this.#values[this.#order[at]]);
      if (keys[at] > keys[farthest]) farthest = at;
    }
    return farthest;
  }
}
