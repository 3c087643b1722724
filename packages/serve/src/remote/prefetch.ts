/**
 * A stopped query knows of one missing page. A prefetch goes on where it could not, and touches the other pages
 * that it will need, so that they all come in one round trip. A prefetch decides no answer.
 */
import { asBoxNode, windowOf } from '@hinterland/artree/internal';
import type { Meter, PointProbe, TreeIndex, TreeNode, Vector, Where } from '@hinterland/core';
import { Candidates, listCandidates, MinHeap } from '@hinterland/core/internal';
import { completes } from './query-context.ts';
import { guessesAfter } from './read-ahead.ts';

/** What a matcher writes of a condition, and a window of a box. */
const [NONE, ALL, SOME] = [0, 1, 2];
/** Bounds the work of a prefetch and the requests of a round trip. */
const MOST_MISSES = 1024;

/** What a query over a ball or a box can leave unread. */
interface Skipping {
  where?: Where | undefined;
  /** Whether it reads no subtree that wholly qualifies. */
  takesWhole: boolean;
}

/** Touches all that lies within `radius`. */
export function prefetchRange<V>(
  tree: TreeIndex<V>,
  query: V,
  options: Skipping & { radius: number },
  meter: Meter,
): void {
  const { radius, takesWhole } = options;
  const probe = tree.probe(query, meter);
  const place = (node: TreeNode<V>): Float64Array | undefined => {
    if (node.isLeaf && probe.isExact === true) return undefined;
    const most = new Float64Array(node.length).fill(Infinity);
    if (takesWhole) probe.maxDist(node, most, radius);
    return boundsOf(probe, node, radius).map((least, entry) =>
      least > radius ? NONE : most[entry] <= radius ? ALL : SOME,
    );
  };
  walk(tree, options, meter, place, (node, entry) => {
    if (node.isLeaf) probe.distance(node, entry, radius);
    return !node.isLeaf && (probe.sharpMinDist?.(node, entry) ?? 0) <= radius;
  });
}

/** Touches all that lies in a box of an `ARTree`. */
export function prefetchBox(
  tree: TreeIndex<Vector>,
  options: Skipping & { low: Vector; high: Vector },
  meter: Meter,
): void {
  const window = windowOf(tree.metric, asBoxNode(tree.root(meter)), options.low, options.high, meter);
  const place = (node: TreeNode<Vector>): Float64Array | undefined => {
    if (node.isLeaf) return undefined;
    const places = new Float64Array(node.length);
    window.place(asBoxNode(node), places);
    return places;
  };
  walk(tree, options, meter, place, () => true);
}

/** `place` tells how a node's entries lie to the region, unless they need no page. `opens` may read an entry's own. */
function walk<V>(
  tree: TreeIndex<V>,
  { where, takesWhole }: Skipping,
  meter: Meter,
  place: (node: TreeNode<V>) => Float64Array | undefined,
  opens: (node: TreeNode<V>, entry: number) => boolean,
): void {
  const verdictsOf = judgeOf(tree, where);
  let misses = 0;
  const visit = (node: TreeNode<V>): void => {
    const places = place(node);
    if (places === undefined) return;
    const verdicts = verdictsOf(node);
    for (let entry = 0; entry < node.length && misses < MOST_MISSES; entry++) {
      if (places[entry] === NONE || verdicts[entry] === NONE) continue;
      if (takesWhole && places[entry] === ALL && verdicts[entry] === ALL) continue;
      const isHere = completes(() => {
        if (opens(node, entry)) visit(node.child(entry, meter));
      });
      if (!isHere) misses++;
    }
  };
  visit(tree.root(meter));
}

export interface NearestPrefetch {
  k: number;
  maxDistance?: number | undefined;
  where?: Where | undefined;
  /** How many blocks the query has needed so far. */
  blocks: number;
  /** Whether the query needs nothing beyond its k nearest items. */
  endsAtK: boolean;
}

/** Touches the nearest pages until they hold `k` items, and then guesses. */
export function prefetchNearest<V>(
  tree: TreeIndex<V>,
  query: V,
  { k, maxDistance: radius = Infinity, where, blocks, endsAtK }: NearestPrefetch,
  meter: Meter,
): void {
  const probe = tree.probe(query, meter);
  const verdictsOf = judgeOf(tree, where);
  const guesses = guessesAfter(blocks);
  /** Undefined stands for an item that is known to be no farther. */
  const queue = new MinHeap<{ node: TreeNode<V>; entry: number; upper: number } | undefined>();
  const enqueue = (node: TreeNode<V>): void => {
    const verdicts = verdictsOf(node);
    if (!node.isLeaf) {
      boundsOf(probe, node, radius).forEach((bound, entry) => {
        if (bound <= radius && verdicts[entry] !== NONE) queue.push(bound, { node, entry, upper: Infinity });
      });
      return;
    }
    const list = Candidates.borrow();
    listCandidates(probe, node, radius, list);
    for (let at = 0; at < list.length; at++) {
      if (verdicts[list.entries[at]] === NONE) continue;
      const [lower, upper] = [list.lowers[at], list.uppers[at]];
      queue.push(lower, lower === upper ? undefined : { node, entry: list.entries[at], upper });
    }
    list.giveBack();
  };
  enqueue(tree.root(meter));
  for (let known = 0, unread = 0, misses = 0; queue.size > 0 && misses < MOST_MISSES;) {
    if ((endsAtK && known >= k) || (known + unread >= k && (guesses === 0 || misses > guesses))) return;
    const place = queue.pop();
    if (place === undefined) {
      known++;
      continue;
    }
    const { node, entry, upper } = place;
    const isHere = completes(() => {
      if (node.isLeaf) queue.push(probe.distance(node, entry, Infinity), undefined);
      else enqueue(node.child(entry, meter));
    });
    if (isHere) continue;
    if (upper < Infinity) queue.push(upper, undefined);
    else unread += node.count(entry);
    misses++;
  }
}

/** How the entries of a node stand to a condition, as far as the tree's fields tell. */
function judgeOf<V>(tree: TreeIndex<V>, where: Where | undefined): (node: TreeNode<V>) => Float64Array {
  const matcher = where && tree.itemReader?.matcher?.(where);
  const unknown = where === undefined ? ALL : SOME;
  return (node) =>
    Float64Array.from({ length: node.length }, (_, entry) => matcher?.match(node, entry) ?? unknown);
}

function boundsOf<V>(probe: PointProbe<V>, node: TreeNode<V>, cutoff: number): Float64Array {
  const bounds = new Float64Array(node.length);
  probe.minDist(node, bounds, cutoff);
  return bounds;
}
