/**
 * The k nearest items that a query of a join has seen, by their places in the leaves.
 * An item with close bounds waits unmeasured: the k-th least upper bound is a cutoff
 * that costs no distance, and most fall behind it before the search ends (Kriegel, Kröger, Kunath and Renz, SSTD 2007).
 *
 * For a small k, the first k places are in order of upper bound. All further places are in no order until `settle`.
 */
import { compareIds, type Id, type Neighbor, neighborOf } from '../items.ts';
import { sorted } from '../search/best.ts';
import type { PointProbe, TreeNode } from '../search/contract.ts';
import type { Explored } from '../search/explored.ts';
import { KthSmallest } from '../search/kth-smallest.ts';
import type { Selection } from '../search/selection.ts';

/** What becomes of items that tie with the k-th: the least ids stay, or all do, or any. */
export type Ties = 'byId' | 'all' | 'any';

/** Up to here, shifting a sorted list beats a heap and a final sort. */
const LONGEST_LIST = 100;
/** What waits keeps its leaves in memory, and ties never fall behind. */
const MOST_WAITING = 256;

/** The numbers of one place. */
const UPPER = 0;
const LOWER = 1;
const ENTRY = 2;
const WIDTH = 3;

export class NeighborList<V> {
  /** No item farther than this can be in the answer. */
  cutoff: number;
  /** k items are known to be no farther than this. */
  kthUpper = Infinity;
  length = 0;
  readonly k: number;
  readonly #ties: Ties;
  #heap: KthSmallest | undefined;
  #numbers: number[] = [];
  /** Ids are read last, when few are left. But the unordered places can be many, so theirs are read while at hand. */
  #leaves: (Explored<V> | Id)[] = [];
  /** Present if the neighbours get their values and payloads. */
  readonly #items: Selection<V> | undefined;
  #isWaiting = false;
  #nextSweep: number;

  constructor(k: number, ties: Ties, maxDistance = Infinity, selection?: Selection<V>) {
    this.#items = selection?.withItems === true ? selection : undefined;
    this.k = k;
    this.cutoff = maxDistance;
    this.#ties = ties;
    this.#heap = k > LONGEST_LIST ? new KthSmallest(k) : undefined;
    this.#nextSweep = Math.min(2 * k + 4, MOST_WAITING);
  }

  /** Empties it for another query. */
  protected restart(maxDistance: number): void {
    this.cutoff = maxDistance;
    this.kthUpper = Infinity;
    this.length = 0;
    this.#heap &&= new KthSmallest(this.k);
    this.#nextSweep = Math.min(2 * this.k + 4, MOST_WAITING);
  }

  /** Whether an item with this lower bound can still get in. */
  admits(leaf: Explored<V>, entry: number, lower: number): boolean {
    if (lower !== this.kthUpper || this.#ties !== 'byId' || this.#heap !== undefined)
      return lower <= this.cutoff;
    return this.#winsTie(leaf, entry, this.k - 1);
  }

  /** `lower` must be within the cutoff. Returns whether so many wait that `settle` is due. */
  offer(leaf: Explored<V>, entry: number, lower: number, upper: number): boolean {
    const { length } = this;
    const isNext = lower === upper && length < this.k && this.#heap === undefined;
    if (!isNext || (length > 0 && this.#numbers[WIDTH * (length - 1)] >= upper))
      return this.#insert(leaf, entry, lower, upper);
    // Items that come in order need only be appended.
    this.#put(length, leaf, entry, lower, upper);
    if (++this.length === this.k) this.cutoff = this.kthUpper = upper;
    return false;
  }

  #insert(leaf: Explored<V>, entry: number, lower: number, upper: number): boolean {
    const { k } = this;
    const isExact = lower === upper;
    if (!isExact) this.#isWaiting = true;
    if (
      this.#heap === undefined &&
      (upper < this.kthUpper || (isExact && upper === this.kthUpper && this.#winsTie(leaf, entry, k - 1)))
    ) {
      const numbers = this.#numbers;
      let at = this.length < k ? this.length++ : k - 1;
      if (this.kthUpper < Infinity && (this.#ties === 'all' || !this.#isExact(at)))
        this.#move(at, this.length++);
      for (; at > 0 && numbers[WIDTH * (at - 1)] >= upper; at--) {
        if (numbers[WIDTH * (at - 1)] === upper && !(isExact && this.#winsTie(leaf, entry, at - 1))) break;
        this.#move(at - 1, at);
      }
      this.#put(at, leaf, entry, lower, upper);
      if (this.length >= k) this.kthUpper = numbers[WIDTH * (k - 1)];
    } else if (this.#heap !== undefined || this.#ties === 'all' || !isExact) {
      this.#put(
        this.length++,
        isExact && this.#items === undefined ? leaf.node.id(entry) : leaf,
        entry,
        lower,
        upper,
      );
      this.#heap?.offer(upper);
      this.kthUpper = this.#heap?.value ?? this.kthUpper;
    }
    if (this.kthUpper < this.cutoff) this.cutoff = this.kthUpper;
    return this.length >= this.#nextSweep && this.#sweep();
  }

  /** Measures what waits, the likeliest first, and puts all in order. It must come before the places are read. */
  settle(probeOf: { readonly probe: PointProbe<V> }): void {
    if (!this.#isWaiting && this.#heap === undefined && this.#ties !== 'all') return;
    const numbers = this.#numbers;
    let order: number[] = [];
    for (let at = 0; at < this.length; at++) if (this.distanceAt(at) <= this.cutoff) order.push(at);
    const kth = new KthSmallest(this.k);
    for (const at of this.#isWaiting
      ? (order = sorted(order, (a, b) => this.distanceAt(a) - this.distanceAt(b)))
      : []) {
      if (this.distanceAt(at) > this.cutoff) break;
      if (!this.#isExact(at)) {
        const [leaf, entry] = [this.#leaves[at] as Explored<V>, numbers[WIDTH * at + ENTRY]];
        const distance = probeOf.probe.distance(leaf.node, entry, this.cutoff);
        this.#put(at, leaf, entry, distance, distance);
      }
      kth.offer(this.distanceAt(at));
      this.cutoff = Math.min(this.cutoff, kth.value);
    }
    this.#isWaiting = false;
    order = sorted(
      order.filter((at) => this.distanceAt(at) <= this.cutoff),
      (a, b) =>
        this.distanceAt(a) - this.distanceAt(b) ||
        (this.#ties === 'any' ? 0 : compareIds(this.idAt(a), this.idAt(b))),
    );
    this.length = this.#ties === 'all' ? order.length : Math.min(order.length, this.k);
    const leaves = this.#leaves;
    [this.#numbers, this.#leaves] = [[], []];
    for (let to = 0; to < this.length; to++) {
      const at = WIDTH * order[to];
      this.#put(to, leaves[order[to]], numbers[at + ENTRY], numbers[at], numbers[at]);
    }
    this.kthUpper = this.length < this.k ? Infinity : this.distanceAt(this.k - 1);
  }

  distanceAt(at: number): number {
    return this.#numbers[WIDTH * at + LOWER];
  }

  idAt(at: number): Id {
    const leaf = this.#leaves[at];
    return typeof leaf === 'object' ? leaf.node.id(this.#numbers[WIDTH * at + ENTRY]) : leaf;
  }

  /** Only if the neighbours get their items. */
  leafAt(at: number): TreeNode<V> {
    return (this.#leaves[at] as Explored<V>).node;
  }

  entryAt(at: number): number {
    return this.#numbers[WIDTH * at + ENTRY];
  }

  neighbors(): Neighbor[] {
    const answer = new Array<Neighbor>(this.length);
    for (let at = 0; at < answer.length; at++)
      answer[at] =
        this.#items?.itemNeighbor(this.leafAt(at), this.entryAt(at), this.distanceAt(at)) ??
        neighborOf(this.idAt(at), this.distanceAt(at));
    return answer;
  }

  #isExact(at: number): boolean {
    return this.#numbers[WIDTH * at + LOWER] === this.#numbers[WIDTH * at + UPPER];
  }

  /** Whether an item goes before the place whose upper bound is its distance. */
  #winsTie(leaf: Explored<V>, entry: number, at: number): boolean {
    return (
      !this.#isExact(at) || (this.#ties === 'byId' && compareIds(leaf.node.id(entry), this.idAt(at)) < 0)
    );
  }

  #put(at: number, leaf: Explored<V> | Id, entry: number, lower: number, upper: number): void {
    const numbers = this.#numbers;
    numbers[WIDTH * at + UPPER] = upper;
    numbers[WIDTH * at + LOWER] = lower;
    numbers[WIDTH * at + ENTRY] = entry;
    this.#leaves[at] = leaf;
  }

  #move(from: number, to: number): void {
    const numbers = this.#numbers;
    const at = WIDTH * from;
    this.#put(to, this.#leaves[from], numbers[at + ENTRY], numbers[at + LOWER], numbers[at + UPPER]);
  }

  /** Drops those that have fallen behind, and tells whether too many are left. */
  #sweep(): boolean {
    let kept = 0;
    let waiting = 0;
    for (let at = 0; at < this.length; at++) {
      if (this.distanceAt(at) > this.cutoff) continue;
      if (!this.#isExact(at)) waiting++;
      this.#move(at, kept++);
    }
    this.#leaves.length = this.length = kept;
    this.#nextSweep = kept + Math.min(this.k + 4, MOST_WAITING) + (kept >> (waiting > 0 ? 5 : 0));
    return waiting >= MOST_WAITING || (this.#ties !== 'all' && kept >= 2 * this.k + MOST_WAITING);
  }
}
