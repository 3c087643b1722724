/** Runs one query and records what it decided about each entry that it met. */
import {
  QueryStats,
  type Id,
  type Item,
  type Meter,
  type Neighbor,
  type TreeIndex,
  type TreeNode,
} from 'hinterland';
import type { Query, Question } from './subject.ts';

/** `'far'` is the one rule of forward queries: the entry's least distance is beyond the answer's. */
export type Verdict = 'open' | 'self' | 'mutual' | 'hit' | 'far';

export interface Step<V = unknown> {
  kind: Verdict;
  node: TreeNode<V>;
  entry: number;
  tree: 'items' | 'competitors';
}

export interface Trace<V = unknown> {
  answer: Neighbor[];
  stats: QueryStats;
  steps: Step<V>[];
}

export type Unit = 'subtree' | 'leaf page' | 'block' | 'item';

/** What the entries of a node are. */
export function unitOf({ isLeaf, hasBlocks, level }: TreeNode<unknown>): Unit {
  return isLeaf ? 'item' : hasBlocks === true ? 'block' : level === 1 ? 'leaf page' : 'subtree';
}

/** Runs the query on the tree that it is given, and passes the observers on. */
type Runner<V> = (
  tree: TreeIndex<V>,
  observers: { stats: QueryStats; onStep?: (step: Step<V>) => void },
) => Neighbor[];

export function traceSearch<V>(
  tree: TreeIndex<V>,
  query: Query<V>,
  search: Question,
  run: Runner<V>,
): Trace<V> {
  const stats = new QueryStats();
  const steps: Step<V>[] = [];
  if (search.kind === 'reverse') {
    const onStep = ({ kind, node, entry, tree }: Step<V>): void =>
      void steps.push({ kind, node, entry, tree });
    return { answer: run(tree, { stats, onStep }), stats, steps };
  }
  const watched = watchTree(tree);
  const answer = run(watched, { stats });
  const spared = new Set<Id | undefined>([query.self, ...answer.map(({ id }) => id)]);
  if (watched.top !== undefined) listSteps(watched.top, spared, steps);
  return { answer, stats, steps };
}

function listSteps<V>(
  { inner: node, opened }: WatchedNode<V>,
  spared: Set<Id | undefined>,
  steps: Step<V>[],
): void {
  for (let entry = 0; entry < node.length; entry++) {
    const child = opened.get(entry);
    if (child === undefined) {
      if (!node.isLeaf || !spared.has(node.id(entry)))
        steps.push({ kind: 'far', node, entry, tree: 'items' });
      continue;
    }
    if (node.hasBlocks !== true) steps.push({ kind: 'open', node, entry, tree: 'items' });
    listSteps(child, spared, steps);
  }
}

interface WatchedNode<V> extends TreeNode<V> {
  readonly inner: TreeNode<V>;
  readonly opened: Map<number, WatchedNode<V>>;
}

/** Forward queries report no steps, so they run on a stand-in for the tree that notes what they open. */
function watchTree<V>(
  tree: TreeIndex<V>,
): TreeIndex<V> & { top?: WatchedNode<V>; get(id: Id): Item<V> | undefined } {
  const reader = tree.itemReader;
  const unwrap = (node: TreeNode<V>): TreeNode<V> => (node as WatchedNode<V>).inner;
  return {
    metric: tree.metric,
    size: tree.size,
    revision: tree.revision,
    get: (id) => (tree as { get?(id: Id): Item<V> | undefined }).get?.(id),
    ...(reader && {
      itemReader: {
        item: (leaf, entry, meter) => reader.item(unwrap(leaf), entry, meter),
        data: (leaf, entry, meter) => reader.data(unwrap(leaf), entry, meter),
        matcher(where) {
          const matcher = reader.matcher?.(where);
          return matcher && { match: (node, entry) => matcher.match(unwrap(node), entry) };
        },
      },
    }),
    root(meter) {
      return (this.top ??= watchNode(tree.root(meter)));
    },
    probeRegion: (node, entry, meter) => tree.probeRegion(unwrap(node), entry, meter),
    probe(value, meter) {
      const probe = tree.probe(value, meter);
      const sharpMinDist = probe.sharpMinDist?.bind(probe);
      return {
        isExact: probe.isExact === true,
        minDist: (node, out, cutoff) => probe.minDist(unwrap(node), out, cutoff),
        maxDist: (node, out, cutoff) => probe.maxDist(unwrap(node), out, cutoff),
        minMaxDist: (node, out, cutoff) => probe.minMaxDist(unwrap(node), out, cutoff),
        maxMinDist: (node, out) => probe.maxMinDist(unwrap(node), out),
        distance: (leaf, entry, cutoff) => probe.distance(unwrap(leaf), entry, cutoff),
        ...(sharpMinDist && { sharpMinDist: (node, entry) => sharpMinDist(unwrap(node), entry) }),
      };
    },
  };
}

function watchNode<V>(inner: TreeNode<V>): WatchedNode<V> {
  const { isLeaf, length, level, hasBlocks = false } = inner;
  const opened = new Map<number, WatchedNode<V>>();
  const child = (entry: number, meter: Meter): TreeNode<V> => {
    const node = opened.get(entry) ?? watchNode(inner.child(entry, meter));
    opened.set(entry, node);
    return node;
  };
  const [count, id, value] = [inner.count.bind(inner), inner.id.bind(inner), inner.value.bind(inner)];
  return { inner, opened, isLeaf, length, level, hasBlocks, count, child, id, value };
}

/** The nodes that a query read, roots included. Its other page reads were of what did not fit into them. */
export function nodesRead({ steps, stats }: Trace, trees: number): number {
  return Math.min(stats.pageReads, trees + steps.filter(({ kind }) => kind === 'open').length);
}
