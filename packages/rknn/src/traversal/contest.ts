/** What the parts of one reverse query share. */
import type { PointProbe } from '@hinterland/core';
import type { Explored } from '@hinterland/core/internal';

export interface Contest<V> {
  readonly k: number;
  /** The query itself. */
  readonly value: V;
  /** From the query to the items. */
  readonly query: PointProbe<V>;
  /** The root of the competitors; undefined if the items are each other's rivals. */
  readonly competitors: Explored<V> | undefined;
  /** From the query to the rivals. */
  readonly rivalQuery: PointProbe<V>;
}

/** On whose evidence an entry is dropped: that of its own items, or that of others. */
export type Drop = 'self' | 'mutual';

/** Rules out entries, each of whose items has k rivals strictly nearer than the query. It may miss any. */
export interface Pruner<V> {
  /** The leaf of rivals that is nearest to the query, if it has been read. Counts of competitors end soonest from there. */
  readonly nearestRivals?: Explored<V> | undefined;
  /** As for a `Visitor`, but NaN marks the entries that are dropped on their own evidence. */
  boundsOf(at: Explored<V>): Float64Array;
  dropOf(at: Explored<V>, entry: number, bounds: Float64Array): Drop | undefined;
  /** Whether it is worth trying to report the entry whole. */
  mayBeHit?(at: Explored<V>, entry: number, bounds: Float64Array): boolean;
  /** Hears of each leaf as it is opened. */
  meet(leaf: Explored<V>): void;
  /** Writes for each item a distance from the query beyond which it is dropped. */
  limitsOf(leaf: Explored<V>, out: Float64Array): void;
}
