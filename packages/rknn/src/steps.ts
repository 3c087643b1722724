/** What a reverse query tells about its course. */
import type { QueryStats, TreeNode } from '@hinterland/core';

/** One step of a reverse query. */
export interface ReverseStep<V> {
  /**
   * `'open'`: the page below the entry was read. `'self'`: the entry was dropped on its own evidence.
   * `'mutual'`: it was dropped because of other entries. `'hit'`: all its items are in the answer.
   */
  kind: 'open' | 'self' | 'mutual' | 'hit';
  /** The level of the page that holds the entry; 0 for the leaves. */
  level: number;
  /** The items at or below the entry. */
  count: number;
  node: TreeNode<V>;
  entry: number;
  /** Which tree the node belongs to. */
  tree: 'items' | 'competitors';
}

const COUNTERS = { self: 'selfPruned', mutual: 'mutuallyPruned', hit: 'trueHits' } as const;

/** Tells `stats` and `onStep` of one step. */
export type Reporter<V> = (kind: ReverseStep<V>['kind'], node: TreeNode<V>, entry: number) => void;

/** Undefined if nobody listens. */
export function reporterFor<V>(
  tree: ReverseStep<V>['tree'],
  stats: QueryStats | undefined,
  onStep: ((step: ReverseStep<V>) => void) | undefined,
): Reporter<V> | undefined {
  if (stats === undefined && onStep === undefined) return undefined;
  return (kind, node, entry) => {
    const { level } = node;
    if (stats !== undefined && kind !== 'open') {
      const byLevel = stats[COUNTERS[kind]];
      while (byLevel.length <= level) byLevel.push(0);
      byLevel[level]++;
    }
    onStep?.({ kind, level, count: node.count(entry), node, entry, tree });
  };
}
