/**
 * The right answers, found without any tree.
 *
 * A plain scan would take longer than the benchmarks that it checks. So the items are sorted by their
 * distance to one of them, and a search walks outward in that order until the triangle inequality ends it.
 */
import { compareNeighbors } from '@hinterland/core/internal';
import type { Item, Metric, Neighbor } from 'hinterland';
import { Shortlist } from '../baselines/shortlist.ts';
import { Vicinity } from './vicinity.ts';

/** Far more than rounding can break the triangle inequality by. */
const SLACK = 1e-6;

interface Placed<V> extends Item<V> {
  /** The distance to the pivot. */
  offset: number;
}

export class Referee<V> {
  readonly #metric: Metric<V>;
  readonly #pivot: V;
  readonly #items: Placed<V>[];
  /** The items' offsets once more, unboxed, for the loop that passes over them all. */
  readonly #offsets: Float64Array;
  readonly #rivals: Placed<V>[];
  readonly #slack: number;
  /** For each k and item, a distance within which k rivals are known to lie. Queries tighten it. */
  readonly #reaches = new Map<number, Float64Array>();
  #vicinity: Vicinity<V> | undefined;

  /** With `competitors`, it is they that count against a reverse query. */
  constructor(
    { items, metric }: { items: readonly Item<V>[]; metric: Metric<V> },
    competitors?: readonly Item<V>[],
  ) {
    this.#metric = metric;
    this.#pivot = items[0].value;
    this.#items = this.#place(items);
    this.#offsets = Float64Array.from(this.#items, ({ offset }) => offset);
    this.#rivals = competitors === undefined ? this.#items : this.#place(competitors);
    const widest = Math.max(this.#items.at(-1)?.offset ?? 0, this.#rivals.at(-1)?.offset ?? 0);
    this.#slack = SLACK * widest + 4 * (metric.tolerance ?? 0);
  }

  nearest(query: V, k: number): Neighbor[] {
    const best = new Shortlist(k);
    this.#walk(this.#items, this.#metric.distance(query, this.#pivot), ({ id, value }) => {
      best.offer(id, this.#metric.distance(query, value));
      return best.cutoff;
    });
    return best.neighbors;
  }

  reverseNearest(query: V, k: number): Neighbor[] {
    const items = this.#items;
    const offsets = this.#offsets;
    const slack = this.#slack;
    const reaches = this.#reaches.get(k) ?? this.#firstReaches(k);
    this.#reaches.set(k, reaches);
    const offset = this.#metric.distance(query, this.#pivot);
    const answer: Neighbor[] = [];
    for (let i = 0; i < items.length; i++) {
      if (Math.abs(offsets[i] - offset) > reaches[i] * (1 + SLACK) + slack) continue;
      const distance = this.#metric.distance(query, items[i].value);
      if (distance > reaches[i]) continue;
      const reach = this.#reachOfRivals(items[i], distance, k);
      if (reach === undefined) answer.push({ id: items[i].id, distance });
      else reaches[i] = reach;
    }
    return answer.sort(compareNeighbors);
  }

  #firstReaches(k: number): Float64Array {
    if (this.#rivals !== this.#items) return new Float64Array(this.#items.length).fill(Infinity);
    this.#vicinity ??= new Vicinity(
      this.#items.map(({ value }) => value),
      this.#metric,
    );
    return this.#vicinity.reaches(k);
  }

  /** The distance to the farthest of some k rivals strictly within `limit`, if there are that many. */
  #reachOfRivals(item: Placed<V>, limit: number, k: number): number | undefined {
    let found = 0;
    let reach = 0;
    this.#walk(this.#rivals, item.offset, (rival) => {
      if (rival === item) return limit;
      const distance = this.#metric.distance(item.value, rival.value);
      if (distance >= limit) return limit;
      reach = Math.max(reach, distance);
      return ++found < k ? limit : -Infinity;
    });
    return found < k ? undefined : reach;
  }

  /** Visits the items outward from an offset. Each visit returns the distance that still matters. */
  #walk(sorted: readonly Placed<V>[], offset: number, visit: (item: Placed<V>) => number): void {
    let above = firstAtOrAbove(sorted, offset);
    let below = above - 1;
    for (let radius = Infinity; below >= 0 || above < sorted.length;) {
      const down = below >= 0 ? offset - sorted[below].offset : Infinity;
      const up = above < sorted.length ? sorted[above].offset - offset : Infinity;
      if (Math.min(down, up) > radius * (1 + SLACK) + this.#slack) return;
      radius = visit(sorted[down < up ? below-- : above++]);
    }
  }

  #place(items: readonly Item<V>[]): Placed<V>[] {
    const offsets = items.map(({ value }) => this.#metric.distance(value, this.#pivot));
    const order = items.map((_, i) => i).sort((a, b) => offsets[a] - offsets[b]);
    // Made in their sorted order, they lie side by side in memory, and a walk is several times faster.
    return order.map((i) => {
      const { id, value } = items[i];
      return { id, value: Array.isArray(value) ? (value.slice() as V) : value, offset: offsets[i] };
    });
  }
}

function firstAtOrAbove(sorted: readonly { offset: number }[], offset: number): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >> 1;
    if (sorted[middle].offset < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}
