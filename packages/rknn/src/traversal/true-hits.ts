/**
 * Reports a subtree whole, by the paper's test `k-MMDist(E) >= MaxDist(E, q)` on the pages already read. Counting the
 * items that may be rivals can stop at k and skip far subtrees, where the paper's sort cannot.
 */
import { borrow, type Explored, giveBack } from '@hinterland/core/internal';
import type { Contest } from './contest.ts';
import { probeRegionIn } from '../probes.ts';

/** Whether no item below an entry can have k rivals that are strictly nearer than the query. */
export function isTrueHit<V>({ k, query, competitors }: Contest<V>, at: Explored<V>, entry: number): boolean {
  const home = competitors ?? at;
  const isOwn = competitors === undefined;
  if (k > home.context.tree.size - Number(isOwn)) return true;
  const probe = probeRegionIn(home.context, at, entry);
  if (probe === undefined) return false;
  const bounds = borrow(at.node.length);
  query.maxDist(at.node, bounds, Infinity);
  const maxDist = bounds[entry];
  giveBack(bounds);
  if (maxDist === 0) return true;
  let needed = isOwn ? k - (at.node.count(entry) - 1) : k;
  const countPossibleRivals = (below: Explored<V>, skip: number): void => {
    const { node } = below;
    const least = borrow(node.length);
    let farthest: Float64Array | undefined;
    probe.minDist(node, least, maxDist);
    for (let other = 0; other < node.length && needed > 0; other++) {
      if (other === skip || least[other] >= maxDist) continue;
      if (node.isLeaf) needed--;
      else if (below.isFree(other)) countPossibleRivals(below.open(other), -1);
      else if ((probe.sharpMinDist?.(node, other) ?? 0) < maxDist) {
        needed -= node.count(other);
        // MaxMinDist rules out one item, which cannot save a subtree that is larger than that.
        if (needed >= 0 && farthest === undefined) probe.maxMinDist(node, (farthest = borrow(node.length)));
        if (farthest !== undefined && farthest[other] >= maxDist) needed++;
      }
    }
    giveBack(least);
    if (farthest !== undefined) giveBack(farthest);
  };
  countPossibleRivals(home, isOwn ? entry : -1);
  for (let done = home; done.parent !== undefined && needed > 0; done = done.parent)
    countPossibleRivals(done.parent, done.slot);
  return needed > 0;
}
