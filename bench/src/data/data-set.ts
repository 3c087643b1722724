/** Items to index and queries to ask. The queries come from the same data, and are held out of the items. */
import type { Item, Metric, Vector } from 'hinterland';
import { seeded, shuffled } from './random.ts';

export interface DataSet<V> {
  name: string;
  metric: Metric<V>;
  /** In random order. An item's id is its position, which is how the peers name it too. */
  items: Item<V>[];
  queries: V[];
}

export type PointSet = DataSet<Vector>;

export interface Sample {
  /** At most this many items. The default is all that the queries leave. */
  size?: number | undefined;
  /** At most this many queries, and never more than a quarter of the data. */
  queries: number;
}

const SEED = 1;

export function holdOut<V>(
  name: string,
  metric: Metric<V>,
  values: readonly V[],
  sample: Sample,
): DataSet<V> {
  const order = shuffled(values, seeded(SEED));
  const queries = Math.min(sample.queries, Math.ceil(order.length / 4));
  const stored = order.slice(queries, queries + (sample.size ?? Infinity));
  // Copies made in their new order lie side by side in memory, as data read from a file would.
  const items = stored.map((value, id) => ({
    id,
    value: Array.isArray(value) ? (value.slice() as V) : value,
  }));
  return { name, metric, items, queries: order.slice(0, queries) };
}

export function dimensionsOf({ items }: PointSet): number {
  return items[0].value.length;
}

/** Such as `places (134,233)`. */
export function labelOf({ name, items }: { name: string; items: readonly unknown[] }): string {
  return `${name} (${items.length.toLocaleString('en-US')})`;
}
