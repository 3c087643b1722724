/** Walks a whole tree, checks its nodes against the items that it was given, and notes what lies where. */
import type { TreeIndex, TreeNode } from '../search/contract.ts';
import { show } from '../errors.ts';
import { meterFor, QueryStats } from '../stats.ts';
import type { Faults } from './faults.ts';
import type { Sample } from './sample.ts';

/** Room for a tree that halves a cell down to the last bit of a double; past it, nodes must form a cycle. */
const DEEPEST = 2200;

export interface SurveyedNode<V> {
  readonly node: TreeNode<V>;
  /** The entries that lead here from the root, such as `root/2/0`. */
  readonly path: string;
  /** By entry, the positions in the sample of the items at or below it. */
  readonly below: number[][];
}

/** A tree whose structure is sound, and all its nodes. */
export interface Survey<V> {
  readonly tree: TreeIndex<V>;
  readonly sample: Sample<V>;
  readonly nodes: readonly SurveyedNode<V>[];
}

/** Nothing if the structure is broken, since no bound or query can then be judged. */
export function survey<V>(tree: TreeIndex<V>, sample: Sample<V>, faults: Faults): Survey<V> | undefined {
  const { revision } = tree;
  const { count: earlierFaults } = faults;
  const isSound = (): boolean => faults.count === earlierFaults;
  const nodes: SurveyedNode<V>[] = [];
  const found = new Set<number>();
  const stats = new QueryStats();
  const meter = meterFor(stats);

  /** The positions of the items below `node`. The walk ends at the first fault. */
  function visit(node: TreeNode<V>, path: string, depth: number): number[] {
    const { isLeaf, length, level, queryNotes } = node;
    if (depth > DEEPEST) faults.report('child', `the tree is over ${DEEPEST} nodes deep; is there a cycle?`);
    if (!Number.isInteger(level) || level < 0)
      faults.report('level', `${path} has level ${show(level)}; expected a whole number from 0`);
    if (!Number.isInteger(length) || length < (depth === 0 && isLeaf ? 0 : 1))
      faults.report('length', `${path} has ${show(length)} entries; only a root leaf may have none`);
    // The suite leaves such notes before it removes items.
    if (isLeaf && queryNotes?.some((note) => Number((note as { length?: number }).length) > length))
      faults.report('queryNotes', `${path} has kept its notes through a change`);
    const below: number[][] = [];
    for (let entry = 0; entry < length && isSound(); entry++) {
      const place = `${path}/${entry}`;
      const items = isLeaf
        ? itemAt(node, entry, place)
        : visit(childAt(node, entry, place), place, depth + 1);
      below.push(items);
      if (isSound() && node.count(entry) !== items.length)
        faults.report('count', `${place} claims ${show(node.count(entry))} items, but holds ${items.length}`);
    }
    nodes.push({ node, path, below });
    const { asLeaf } = node;
    if (asLeaf !== undefined && isSound()) {
      const ids = Array.from({ length: asLeaf.length }, (_, entry) => sample.positionOf(asLeaf.id(entry)));
      if (asLeaf.isLeaf && ids.join() === below.join())
        nodes.push({ node: asLeaf, path: `${path} as a leaf`, below: below.flat().map((item) => [item]) });
      else faults.report('asLeaf', `is no leaf of just the items below ${path}, in their order`);
    }
    return below.flat();
  }

  function childAt(node: TreeNode<V>, entry: number, place: string): TreeNode<V> {
    const { pageReads } = stats;
    const child = node.child(entry, meter);
    if (node.hasBlocks === true && stats.pageReads > pageReads)
      faults.report('hasBlocks', `opening ${place} read another page`);
    return child;
  }

  function itemAt(leaf: TreeNode<V>, entry: number, place: string): number[] {
    const id = leaf.id(entry);
    const position = sample.positionOf(id);
    if (position === undefined || found.has(position)) {
      const why = position === undefined ? 'should not be in the tree' : 'is in the tree twice';
      faults.report('id', `item ${show(id)} at ${place} ${why}`);
      return [];
    }
    found.add(position);
    const drift = sample.metric.distance(sample.items[position].value, leaf.value(entry, meter));
    if (drift !== 0) faults.report('value', `item ${show(id)} lies ${drift} from the value it was given`);
    return [position];
  }

  faults.attempt('structure', () => visit(tree.root(meter), 'root', 0));
  const missing = sample.items.find((_, position) => !found.has(position));
  if (isSound() && missing !== undefined) faults.report('id', `item ${show(missing.id)} is in no leaf`);
  if (tree.size !== sample.items.length) {
    faults.report('size', `is ${show(tree.size)}; expected ${sample.items.length}`);
  }
  if (typeof revision !== 'number' || tree.revision !== revision) {
    faults.report('revision', 'must be a number that reading the tree leaves as it is');
  }
  return isSound() ? { tree, sample, nodes } : undefined;
}
