/**
 * An item's distance to its k-th nearest within its own leaf bounds its kNN distance from above. Such bounds depend
 * on the leaf alone, so they are noted on its node, and serve every query until it changes or leaves the cache. A count
 * that ends within the leaf tightens one, and then only a query that is nearer than all before it needs another.
 */
import type { PointProbe, TreeNode } from '@hinterland/core';

type Note = Readonly<{ k: number; bounds: Float64Array }>;

/** A program may ask with a few k in turn. */
const MOST_NOTES = 3;

export function notedBounds<V>({ queryNotes }: TreeNode<V>, k: number): Float64Array | undefined {
  return (queryNotes as Note[] | undefined)?.find((note) => note.k === k)?.bounds;
}

/** Writes an upper bound on the kNN distances below each entry. `probe` is any probe of the node's tree. */
export function selfBounds<V>(probe: PointProbe<V>, node: TreeNode<V>, k: number, out: Float64Array): void {
  const noted = notedBounds(node, k);
  if (noted !== undefined) out.set(noted);
  else if (probe.selfBounds === undefined) out.fill(Infinity, 0, node.length);
  else probe.selfBounds(node, k, out);
  const notes = node.isLeaf && noted === undefined ? node.queryNotes : undefined;
  if (notes !== undefined && notes.push({ k, bounds: out.slice(0, node.length) }) > MOST_NOTES) notes.shift();
}
