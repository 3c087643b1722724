import { MinHeap } from '@hinterland/core/internal';

/** The k-th smallest of the numbers offered so far, in O(log k) an offer. */
export class KthSmallest {
  readonly #k: number;
  /** The k smallest, negated so that the largest is on top. */
  readonly #kept = new MinHeap<undefined>();

  constructor(k: number) {
    this.#k = k;
  }

  /** Infinity until k numbers were offered. */
  get value(): number {
    return this.#kept.size < this.#k ? Infinity : -this.#kept.leastKey;
  }

  offer(value: number): void {
    if (value >= this.value || this.#k === Infinity) return;
    if (this.#kept.size === this.#k) this.#kept.pop();
    this.#kept.push(-value, undefined);
  }
}
