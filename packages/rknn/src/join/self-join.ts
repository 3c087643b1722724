/**
 * The k nearest others of many items at once. The items of a leaf search together, from that leaf outward,
 * so each page is read once for the whole group, and every search starts with a tight reach.
 */
import type { PointProbe, TreeIndex, TreeNode } from '@hinterland/core';
import { borrow, giveBack, leastOf, UNMETERED } from '@hinterland/core/internal';
import { type Explored, probeOwnItem } from '../traversal/explored.ts';
import { NeighborList } from './neighbor-list.ts';

/** A node and the way back to the root. Unlike an `Explored`, it keeps no children alive. */
export type Trail<V> = Pick<Explored<V>, 'node' | 'slot'> & { readonly parent: Trail<V> | undefined };

interface Seeker<V> {
  /** The item's entry in its leaf. */
  readonly entry: number;
  readonly probe: PointProbe<V>;
  readonly found: NeighborList;
}

/** Every leaf of a tree. */
export function* leavesOf<V>(tree: TreeIndex<V>): Generator<Trail<V>> {
  const stack: Trail<V>[] = [{ node: tree.root(UNMETERED), parent: undefined, slot: -1 }];
  for (let trail = stack.pop(); trail !== undefined; trail = stack.pop()) {
    const { node } = trail;
    if (node.isLeaf) yield trail;
    else
      for (let slot = node.length - 1; slot >= 0; slot--)
        stack.push({ node: node.child(slot, UNMETERED), parent: trail, slot });
  }
}

/** An entry of a leaf, and the list for its neighbours. */
export type Request = Omit<Seeker<unknown>, 'probe'>;

export function requestAll<V>({ node }: Trail<V>, k: number, keepsIds: boolean): Request[] {
  return Array.from({ length: node.length }, (_, entry) => ({ entry, found: new NeighborList(k, keepsIds) }));
}

/** Fills the lists of some entries of one leaf with their nearest others. */
export function joinLeaf<V>(tree: TreeIndex<V>, leaf: Trail<V>, requests: Request[]): Request[] {
  const reading = { tree, meter: UNMETERED, report: undefined };
  const group = requests.map(({ entry, found }) => ({
    entry,
    found,
    probe: probeOwnItem(reading, leaf.node, entry),
  }));
  for (const seeker of group) searchLeaf(leaf.node, seeker, seeker.entry);
  for (let at = leaf; at.parent !== undefined; at = at.parent) searchInner(at.parent.node, group, at.slot);
  return group;
}

function searchLeaf<V>(leaf: TreeNode<V>, { probe, found }: Seeker<V>, skip: number): void {
  const bounds = borrow(leaf.length);
  probe.minDist(leaf, bounds, found.reach);
  for (let entry = 0; entry < leaf.length; entry++) {
    if (entry === skip || !found.wants(bounds[entry])) continue;
    const distance = probe.isExact === true ? bounds[entry] : probe.distance(leaf, entry, found.reach);
    if (found.wants(distance)) found.add(leaf.id(entry), distance);
  }
  giveBack(bounds);
}

function searchInner<V>(node: TreeNode<V>, group: Seeker<V>[], skip: number): void {
  // For each entry, the least bound of any seeker that wants it.
  const nearness = borrow(node.length).fill(Infinity, 0, node.length);
  const bounds = group.map(({ probe, found }) => {
    const own = borrow(node.length);
    probe.minDist(node, own, found.reach);
    for (let entry = 0; entry < node.length; entry++) {
      if (entry === skip || !found.wants(own[entry])) continue;
      const sharp = probe.sharpMinDist?.(node, entry) ?? own[entry];
      if (sharp > own[entry]) own[entry] = sharp;
      if (sharp < nearness[entry]) nearness[entry] = sharp;
    }
    return own;
  });
  for (
    let entry = leastOf(nearness, node.length);
    nearness[entry] < Infinity;
    entry = leastOf(nearness, node.length)
  ) {
    nearness[entry] = Infinity;
    const interested = group.filter(({ found }, i) => found.wants(bounds[i][entry]));
    if (interested.length === 0) continue;
    const child = node.child(entry, UNMETERED);
    if (child.isLeaf) for (const seeker of interested) searchLeaf(child, seeker, -1);
    else searchInner(child, interested, -1);
  }
  giveBack(nearness);
  bounds.forEach(giveBack);
}
