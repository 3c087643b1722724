/** Cuts a bucket that outgrows memory into smaller buckets of nearby items, in one pass guided by a sample. */
import { allRows } from '../../rows.ts';
import { type Entries } from '../nodes/entries.ts';
import type { NodeGeometry, Projection } from '../nodes/geometry.ts';
import type { TreeParts } from '../state.ts';
import { partitionAt } from './select.ts';
import { Bucket } from './bucket.ts';

/** Each pass makes at most 2^6 buckets, since each needs a page of memory to fill. */
const MOST_CUTS = 6;
const SAMPLE_PER_BUCKET = 256;

interface Cut {
  projection: Projection;
  threshold: number;
  /** The share of the rows right at the threshold that go low, so that equal items are cut too. */
  tieShare: number;
  tieCredit: number;
}

/** Returns 2^n buckets, in the order of a binary tree of cuts. */
export function distribute<V>(
  bucket: Bucket<V>,
  parts: TreeParts<V>,
  geometry: NodeGeometry<V>,
  budget: number,
): Bucket<V>[] {
  const { nodes } = parts;
  // Aiming below the budget leaves room for the sample's error.
  const count = 2 ** Math.min(MOST_CUTS, Math.ceil(Math.log2(bucket.memory / (0.8 * budget))));
  const affordable = Math.floor((bucket.length * budget) / bucket.memory);
  const cuts = chooseCuts(
    nodes.recoded(
      bucket.sample(Math.max(2 * count, Math.min(affordable, SAMPLE_PER_BUCKET * count))),
      geometry,
    ),
    geometry,
    count,
  );
  const buckets = Array.from({ length: count }, () => new Bucket(parts, budget / (2 * count)));

  for (const table of bucket.drain()) {
    const coded = nodes.recoded(table, geometry);
    const order = allRows(table.length);
    const keys = new Float64Array(table.length);
    const route = (at: number, start: number, end: number): void => {
      if (at >= count) {
        for (let i = start; i < end; i++) buckets[at - count].take(table, order[i]);
      } else if (start < end) {
        const middle = applyCut(cuts[at], coded, order, start, end, keys);
        route(2 * at, start, middle);
        route(2 * at + 1, middle, end);
      }
    };
    route(1, 0, table.length);
    nodes.pool.trim();
  }
  bucket.release();
  return buckets;
}

/** The cuts as a heap: cut 1 is the first, and cut i is followed by 2i and 2i + 1. */
function chooseCuts<V>(sample: Entries, geometry: NodeGeometry<V>, buckets: number): Cut[] {
  const cuts: Cut[] = [];
  const order = allRows(sample.length);
  const keys = new Float64Array(sample.length);
  const choose = (at: number, start: number, end: number): void => {
    if (at >= buckets) return;
    const middle = (start + end) >> 1;
    const projection = geometry.project(sample, order, start, end);
    projection(sample, order, start, end, keys);
    partitionAt(keys, order, start, end, middle);
    const threshold = keys[middle];
    const tiesUpTo = (last: number): number =>
      keys.subarray(start, last).filter((key) => key === threshold).length;
    cuts[at] = { projection, threshold, tieShare: tiesUpTo(middle) / tiesUpTo(end), tieCredit: 0 };
    // A lone row serves both sides, so that no cut is chosen from nothing.
    choose(2 * at, start, Math.max(middle, start + 1));
    choose(2 * at + 1, middle, end);
  };
  choose(1, 0, sample.length);
  return cuts;
}

/** Moves the rows that go low to the front, and returns where they end. */
function applyCut(
  cut: Cut,
  table: Entries,
  order: Uint32Array,
  start: number,
  end: number,
  keys: Float64Array,
): number {
  cut.projection(table, order, start, end, keys);
  let middle = start;
  for (let i = start; i < end; i++) {
    if (keys[i] > cut.threshold) continue;
    if (keys[i] === cut.threshold) {
      cut.tieCredit += cut.tieShare;
      if (cut.tieCredit < 1) continue;
      cut.tieCredit--;
    }
    const row = order[i];
    order[i] = order[middle];
    order[middle++] = row;
  }
  return middle;
}
