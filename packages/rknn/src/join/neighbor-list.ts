/** The nearest others of one item, while they are being searched for. */
import type { Id } from '@hinterland/core';

export class NeighborList {
  /** The k least distances so far, ascending. */
  readonly distances: number[] = [];
  /** The k-th least distance so far, or Infinity. */
  reach = Infinity;
  readonly #k: number;
  /** Every item that was within reach when it was seen, if ids are wanted. */
  readonly #seen: { ids: Id[]; distances: number[] } | undefined;

  /** The search ends once the reach is down to this. */
  readonly enough: number;

  constructor(k: number, keepsIds: boolean, enough = 0) {
    this.enough = enough;
    this.#k = k;
    this.#seen = keepsIds ? { ids: [], distances: [] } : undefined;
  }

  /**
   * Whether something at this distance matters. A tie changes no distance, so it only does if ids are wanted;
   * and never at 0, where all copies of a value would otherwise list each other.
   */
  wants(distance: number): boolean {
    if (this.reach <= this.enough) return false;
    return distance < this.reach || (distance === this.reach && this.#seen !== undefined);
  }

  add(id: Id, distance: number): void {
    const { distances } = this;
    this.#seen?.ids.push(id);
    this.#seen?.distances.push(distance);
    let at = Math.min(distances.length, this.#k - 1);
    for (; at > 0 && distances[at - 1] > distance; at--) distances[at] = distances[at - 1];
    distances[at] = distance;
    if (distances.length === this.#k) this.reach = distances[this.#k - 1];
  }

  /** The ids within reach, ties included unless the reach is 0. */
  ids(): Id[] {
    const seen = this.#seen;
    return seen === undefined ? [] : seen.ids.filter((_, i) => seen.distances[i] <= this.reach);
  }
}
