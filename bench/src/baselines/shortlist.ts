/** The k best neighbours seen so far, in the order of an answer. */
import { compareNeighbors } from '@hinterland/core/internal';
import type { Id, Neighbor } from 'hinterland';

export class Shortlist {
  readonly neighbors: Neighbor[] = [];
  /** Nothing farther than this can still get in. */
  cutoff = Infinity;
  readonly #k: number;

  constructor(k: number) {
    this.#k = k;
  }

  offer(id: Id, distance: number): void {
    if (distance > this.cutoff) return;
    const { neighbors } = this;
    const newcomer = { id, distance };
    let at = neighbors.length;
    for (; at > 0 && compareNeighbors(neighbors[at - 1], newcomer) > 0; at--)
      neighbors[at] = neighbors[at - 1];
    neighbors[at] = newcomer;
    if (neighbors.length > this.#k) neighbors.pop();
    if (neighbors.length === this.#k) this.cutoff = Math.min(this.cutoff, neighbors[this.#k - 1].distance);
  }
}
