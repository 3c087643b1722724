/** The k best neighbours seen so far. */
import { compareIds, compareNeighbors, type Id, type Neighbor } from '../items.ts';
import { MinHeap } from '../structures/min-heap.ts';

export interface Best {
  /** No item farther than this can be in the answer. */
  readonly cutoff: number;
  /** Whether k items have been seen. */
  readonly isFull: boolean;
  /** `distance` must be within the cutoff. */
  offer(id: Id, distance: number): void;
  /** The answer, in order. */
  finish(): Neighbor[];
}

/** Up to here, shifting a sorted list beats a heap and a final sort. */
const LONGEST_LIST = 100;

export function bestOf(k: number, ties: boolean, maxDistance: number): Best {
  return ties || k > LONGEST_LIST ? new ManyBest(k, ties, maxDistance) : new FewBest(k, maxDistance);
}

class FewBest implements Best {
  cutoff: number;
  isFull = false;
  readonly #k: number;
  readonly #sorted: Neighbor[] = [];

  constructor(k: number, maxDistance: number) {
    this.#k = k;
    this.cutoff = maxDistance;
  }

  offer(id: Id, distance: number): void {
    const sorted = this.#sorted;
    const k = this.#k;
    let at = sorted.length;
    for (; at > 0; at--) {
      const before = sorted[at - 1];
      if (before.distance < distance || (before.distance === distance && compareIds(before.id, id) < 0))
        break;
      if (at < k) sorted[at] = before;
    }
    if (at < k) sorted[at] = { id, distance };
    if (sorted.length < k) return;
    this.isFull = true;
    this.cutoff = sorted[k - 1].distance;
  }

  finish(): Neighbor[] {
    return this.#sorted;
  }
}

class ManyBest implements Best {
  cutoff: number;
  isFull = false;
  readonly #k: number;
  readonly #ties: boolean;
  readonly #offered: Neighbor[] = [];
  /** The k least distances, negated so that the greatest is on top. */
  readonly #least = new MinHeap<undefined>();

  constructor(k: number, ties: boolean, maxDistance: number) {
    this.#k = k;
    this.#ties = ties;
    this.cutoff = maxDistance;
  }

  offer(id: Id, distance: number): void {
    this.#offered.push({ id, distance });
    if (this.isFull) this.#least.pop();
    this.#least.push(-distance, undefined);
    this.isFull = this.#least.size === this.#k;
    if (this.isFull) this.cutoff = -this.#least.leastKey;
  }

  finish(): Neighbor[] {
    const answer = sortNeighbors(this.#offered.filter(({ distance }) => distance <= this.cutoff));
    if (!this.#ties && answer.length > this.#k) answer.length = this.#k;
    return answer;
  }
}

/** Sorts in place. Most answers are short, and then the built-in sort spends its time on calls. */
export function sortNeighbors(neighbors: Neighbor[]): Neighbor[] {
  if (neighbors.length > 32) return neighbors.sort(compareNeighbors);
  for (let i = 1; i < neighbors.length; i++) {
    const next = neighbors[i];
    let at = i;
    for (; at > 0 && compareNeighbors(neighbors[at - 1], next) > 0; at--) neighbors[at] = neighbors[at - 1];
    neighbors[at] = next;
  }
  return neighbors;
}
