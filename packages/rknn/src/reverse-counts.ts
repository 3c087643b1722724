import { HinterlandError, type Id, type ProgressOptions, type TreeIndex, within } from '@hinterland/core';
import {
  assertQuery,
  assertUnchanged,
  checkedK,
  checkedProgress,
  compareIds,
  ProgressCounter,
  UNMETERED,
} from '@hinterland/core/internal';
import { joinLeaf, leavesOf, requestAll } from './join/self-join.ts';
import { keyOf } from './join/value-key.ts';

export interface ReverseCountsOptions extends ProgressOptions {
  /** A positive integer or Infinity. */
  k: number;
}

/**
 * For every item, in the order of ids, how many other items have it among their k nearest, ties included.
 * Low counts mark outliers, and high ones hubs.
 */
export function reverseCounts<V>(tree: TreeIndex<V>, options: ReverseCountsOptions): Map<Id, number> {
  assertQuery(tree, options, '{ k: 5 }');
  for (const name of ['competitors', 'filter']) {
    if (Reflect.get(options, name) === undefined) continue;
    throw new HinterlandError('INVALID_OPTION', `reverseCounts takes no ${name}; use reverseNearest`);
  }
  const k = checkedK(options.k);
  const { revision, size } = tree;
  const progress = new ProgressCounter(checkedProgress(options), 'join', size);
  const everyoneCounts = k >= size - 1;
  const counts = new Map(idsOf(tree).map((id) => [id, everyoneCounts ? size - 1 : 0]));
  const credit = (id: Id, votes: number): void => void counts.set(id, (counts.get(id) ?? 0) + votes);

  // Items with k copies vote together, which keeps a large group of them linear.
  const copies = new Map<unknown, { value: V; voters: number }>();
  for (const leaf of leavesOf(tree)) {
    for (const { entry, found } of everyoneCounts ? [] : joinLeaf(tree, leaf, requestAll(leaf, k, true))) {
      if (found.reach > 0) {
        for (const id of found.ids()) credit(id, 1);
        continue;
      }
      const value = leaf.node.value(entry, UNMETERED);
      const key = keyOf(value) ?? {};
      copies.set(key, { value, voters: (copies.get(key)?.voters ?? 0) + 1 });
      credit(leaf.node.id(entry), -1);
    }
    progress.advance(leaf.node.length);
    assertUnchanged(tree, revision);
  }
  for (const { value, voters } of copies.values()) {
    for (const { id } of within(tree, value, { radius: 0 })) credit(id, voters);
  }
  progress.finish();
  return counts;
}

function idsOf<V>(tree: TreeIndex<V>): Id[] {
  const ids: Id[] = [];
  for (const { node } of leavesOf(tree))
    for (let entry = 0; entry < node.length; entry++) ids.push(node.id(entry));
  return ids.sort(compareIds);
}
