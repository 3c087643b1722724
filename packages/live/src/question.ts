/** A standing question, its answer, and the ball outside which no item's change can matter to it. */
import {
  type Id,
  type Item,
  nearest,
  type Neighbor,
  type TreeIndex,
  type Where,
  within,
} from '@hinterland/core';
import { conditionOf, compareIds, compareNeighbors, copyIfStorable } from '@hinterland/core/internal';
import { reverseNearest } from '@hinterland/rknn';

export type Asked =
  | { kind: 'nearest'; k: number; maxDistance?: number | undefined; where?: Where | undefined }
  | { kind: 'within'; radius: number; where?: Where | undefined }
  | { kind: 'reverse'; k: number; where?: Where | undefined };

export interface Trees<V> {
  readonly items: TreeIndex<V>;
  readonly competitors: TreeIndex<V> | undefined;
}

export class Question<V> {
  readonly key: Id;
  readonly value: V;
  readonly isReverse: boolean;
  /** Infinity in a range question. */
  readonly k: number;
  answer: Neighbor[] = [];
  /** In a reverse question, the value of each member. */
  memberValues: V[] = [];
  /** Whether the answer must be asked for again. */
  isStale = false;
  /** The answer when its members were last reported. Answers are replaced, never changed. */
  reported: Neighbor[];
  readonly #trees: Trees<V>;
  readonly #maxDistance: number;
  readonly #where: Where | undefined;
  readonly #condition: ((data: unknown) => boolean) | undefined;

  /** Throws whatever the plain query throws. */
  constructor(trees: Trees<V>, key: Id, value: V, asked: Asked) {
    this.key = key;
    this.value = copyIfStorable(value);
    this.isReverse = asked.kind === 'reverse';
    this.k = asked.kind === 'within' ? Infinity : asked.k;
    this.#trees = trees;
    this.#maxDistance =
      asked.kind === 'within'
        ? asked.radius
        : asked.kind === 'nearest'
          ? (asked.maxDistance ?? Infinity)
          : Infinity;
    this.#condition = conditionOf(asked.where);
    this.#where = copyIfStorable(asked.where);
    this.ask();
    this.reported = this.answer;
  }

  /** No item farther than this is in the answer. In a kNN or range question, none can enter it either. */
  get radius(): number {
    const last = this.answer.at(-1)?.distance ?? 0;
    return this.isReverse || this.answer.length === this.k ? last : this.#maxDistance;
  }

  ask(): void {
    const { items, competitors } = this.#trees;
    const { value, k } = this;
    const where = this.#where;
    if (this.isReverse) {
      const members = reverseNearest(items, value, { k, competitors, where, withItems: true });
      this.answer = members.map(({ id, distance }) => ({ id, distance }));
      this.memberValues = members.map((member) => member.value);
    } else if (k === Infinity) {
      this.answer = within(items, value, { radius: this.#maxDistance, where });
    } else {
      this.answer = nearest(items, value, { k, maxDistance: this.#maxDistance, where });
    }
    this.isStale = false;
  }

  admits({ data }: Item<V>): boolean {
    return this.#condition?.(data) !== false;
  }

  /**
   * Mends a kNN or range answer, given the changed items that were or are in its ball, as they are now. Every
   * unchanged item up to the old last member is in the answer, so it is whole if it still reaches that far.
   */
  mend(changed: ReadonlyMap<Id, Item<V> | undefined>, distanceTo: (value: V) => number): void {
    const last = this.answer.length === this.k ? this.answer[this.k - 1] : undefined;
    const answer = this.answer.filter(({ id }) => !changed.has(id));
    for (const item of changed.values()) {
      if (item === undefined || !this.admits(item)) continue;
      const neighbor = { id: item.id, distance: distanceTo(item.value) };
      if (last === undefined ? neighbor.distance <= this.#maxDistance : compareNeighbors(neighbor, last) <= 0)
        answer.push(neighbor);
    }
    if (last !== undefined && answer.length < this.k) this.isStale = true;
    else this.answer = answer.sort(compareNeighbors).slice(0, this.k);
  }

  /** Who has come and gone since the last report, each in id order. */
  report(): { entered: Id[]; left: Id[] } {
    const { answer, reported } = this;
    this.reported = answer;
    return { entered: missingFrom(reported, answer), left: missingFrom(answer, reported) };
  }
}

/** Beyond this length, a set is faster than a search. */
const SHORT_ANSWER = 16;

function missingFrom(known: Neighbor[], neighbors: Neighbor[]): Id[] {
  const ids = known.length > SHORT_ANSWER ? new Set(known.map(({ id }) => id)) : undefined;
  const missing: Id[] = [];
  for (const { id } of neighbors)
    if (!(ids?.has(id) ?? known.some((other) => other.id === id))) missing.push(id);
  return missing.sort(compareIds);
}
