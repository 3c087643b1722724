/**
 * The answers to a window of queries. They are found in spatial order and asked for in another, so they wait as
 * columns: as objects, they would outlive the young generation, and collecting them would cost more than the search.
 */
import { type Id, type Neighbor, neighborOf } from '../items.ts';
import { sortNeighbors } from '../search/best.ts';
import type { PointProbe } from '../search/contract.ts';
import type { Explored } from '../search/explored.ts';
import type { ItemNeighbor } from '../search/options.ts';
import type { Selection } from '../search/selection.ts';
import type { GroupQuery } from './group-search.ts';
import type { HeldItems } from './held-items.ts';
import { NeighborList, type Ties } from './neighbor-list.ts';
import type { Group } from './pending.ts';
import { RoutedSearch, type Searches } from './routed-search.ts';

/** What every query of a join asks. A range query is one for all neighbours within a distance. */
export interface Question<V> {
  readonly k: number;
  readonly ties: Ties;
  readonly maxDistance: number;
  readonly selection: Selection<V> | undefined;
  /** The answer to one query, found on its own. */
  ask(probe: PointProbe<V>): Neighbor[];
}

/** A window of several queries is given up once it holds this many neighbours. */
const MOST_NEIGHBORS = 2 ** 21;
/** What the items of a window should take. */
const ITEM_MEMORY = 2 ** 26;

const PAIRS_PER_SEARCH_ALONE = 4096;

class Overflow extends Error {}

export class Window<V> implements Searches<V, JoinQuery<V>> {
  size = 0;
  /** Those of the group that is being searched. */
  probes: readonly PointProbe<V>[] = [];
  readonly k: number;
  readonly maxDistance: number;
  /** The pairs of a query and an item that have met. */
  pairs = 0;
  /** Finished queries. Growing a new one's arrays would cost as much as filling them. */
  readonly #spare: JoinQuery<V>[] = [];
  #positions: ArrayLike<number> = [];
  /** The neighbours of all queries, finished or not. */
  #held = 0;
  readonly #question: Question<V>;
  /** Where the answer of each position starts and ends in the columns. */
  #spans = new Uint32Array(0);
  #ids: Id[] = [];
  #distances = new Float64Array(0);
  #length = 0;
  /** Under `withItems`, one more column. */
  readonly #items: HeldItems<V> | undefined;

  constructor(question: Question<V>, items: HeldItems<V> | undefined) {
    this.k = question.k;
    this.maxDistance = question.maxDistance;
    this.#question = question;
    this.#items = items;
  }

  /** How full it is, where 1 is as full as it should be. */
  get fill(): number {
    return Math.max((2 * this.#held) / MOST_NEIGHBORS, (this.#items?.memory ?? 0) / ITEM_MEMORY);
  }

  /** Forgets all answers, and keeps their memory for so many more. */
  open(size: number): this {
    this.size = size;
    this.#held = this.pairs = this.#length = 0;
    this.#spans = new Uint32Array(2 * size);
    this.#items?.clear();
    return this;
  }

  /** Tells whether the answers fit. */
  search(root: Explored<V>, groups: Iterable<Group<V>>): boolean {
    try {
      for (const { probes, positions } of groups) {
        this.probes = probes;
        this.#positions = positions;
        const search = new RoutedSearch(this, this.#question.selection);
        search.run(root);
        this.pairs += search.pairs;
      }
    } catch (error) {
      if (error instanceof Overflow) return false;
      throw error;
    }
    return true;
  }

  start(position: number): JoinQuery<V> {
    return (this.#spare.pop() ?? new JoinQuery(this, this.#question)).from(position);
  }

  finish(query: JoinQuery<V>): void {
    if (this.k < Infinity) query.settle(query);
    this.#spare.push(query);
    const { length } = query;
    const position = this.#positions[query.position];
    const start = this.#reserve(position, length);
    for (let at = 0; at < length; at++) {
      this.#ids[start + at] = query.idAt(at);
      this.#distances[start + at] = query.distanceAt(at);
      this.#items?.hold(query.leafAt(at), query.entryAt(at));
    }
  }

  searchAlone(inGroup: number): void {
    const answer = this.#question.ask(this.probes[inGroup]);
    const position = this.#positions[inGroup];
    // What such a search has met is not known, and its probe has grown.
    this.pairs += PAIRS_PER_SEARCH_ALONE;
    this.hold(answer.length);
    const start = this.#reserve(position, answer.length);
    for (let at = 0; at < answer.length; at++) {
      this.#ids[start + at] = answer[at].id;
      this.#distances[start + at] = answer[at].distance;
      this.#items?.keep(answer[at] as ItemNeighbor<V>);
    }
  }

  hold(neighbors: number): void {
    if ((this.#held += neighbors) > MOST_NEIGHBORS && this.size > 1) throw new Overflow();
  }

  answerAt(position: number): Neighbor[] {
    const start = this.#spans[2 * position];
    const answer = new Array<Neighbor>(this.#spans[2 * position + 1] - start);
    for (let at = 0; at < answer.length; at++) {
      const id = this.#ids[start + at];
      const distance = this.#distances[start + at];
      answer[at] = this.#items?.neighborAt(start + at, id, distance) ?? neighborOf(id, distance);
    }
    // A range query has no use for order until now.
    return this.k < Infinity ? answer : sortNeighbors(answer);
  }

  /** Makes room in the columns for one answer, and returns where it starts. */
  #reserve(position: number, length: number): number {
    const start = this.#length;
    if (start + length > this.#distances.length)
      this.#grow(Math.max(2 * (start + length), Math.min(length * this.size, MOST_NEIGHBORS)));
    this.#spans[2 * position] = start;
    this.#spans[2 * position + 1] = this.#length = start + length;
    return start;
  }

  #grow(capacity: number): void {
    const distances = new Float64Array(capacity);
    distances.set(this.#distances);
    this.#distances = distances;
    const ids = new Array<Id>(capacity);
    for (let at = 0; at < this.#length; at++) ids[at] = this.#ids[at];
    this.#ids = ids;
  }
}

class JoinQuery<V> extends NeighborList<V> implements GroupQuery<V> {
  readonly home = undefined;
  readonly entry = -1;
  position = 0;
  probe!: PointProbe<V>;
  readonly #window: Window<V>;

  constructor(window: Window<V>, { k, ties, maxDistance, selection }: Question<V>) {
    super(k, ties, maxDistance, selection);
    this.#window = window;
  }

  from(position: number): this {
    this.position = position;
    this.probe = this.#window.probes[position];
    this.restart(this.#window.maxDistance);
    return this;
  }

  wants(distance: number): boolean {
    return distance <= this.cutoff;
  }

  override offer(leaf: Explored<V>, entry: number, lower: number, upper: number): boolean {
    // Without a k, nothing falls behind by waiting.
    if (this.k === Infinity && lower < upper)
      lower = upper = this.probe.distance(leaf.node, entry, this.cutoff);
    if (lower > this.cutoff) return false;
    const before = this.length;
    if (super.offer(leaf, entry, lower, upper)) this.settle(this);
    this.#window.hold(this.length - before);
    return false;
  }
}
