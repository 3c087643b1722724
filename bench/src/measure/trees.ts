/** The built-in trees over a data set, bulk-loaded with default options. */
import { ARTree, MTree, type knnDistance } from 'hinterland';
import { dimensionsOf, type DataSet, type PointSet } from '../data/data-set.ts';

export type Precompute = ReturnType<typeof knnDistance>;

export function artreeOf(set: PointSet, precompute?: Precompute): ARTree {
  const tree = new ARTree({ dimensions: dimensionsOf(set), metric: set.metric, precompute });
  tree.load(set.items);
  return tree;
}

export function mtreeOf<V>(set: DataSet<V>, precompute?: Precompute): MTree<V> {
  const tree = new MTree<V>({ metric: set.metric, precompute });
  tree.load(set.items);
  return tree;
}
