/**
 * The part of a tree that one query has opened. Its unopened entries are the paper's frontier: they
 * partition the items, whether or not they have been decided, so counting over them counts no item twice.
 */
import type { Meter, PointProbe, TreeIndex, TreeNode } from '@hinterland/core';
import type { Reporter } from '../steps.ts';

/** A tree as one query reads it. */
export interface Reading<V> {
  readonly tree: TreeIndex<V>;
  readonly meter: Meter;
  readonly report: Reporter<V> | undefined;
}

export class Explored<V> {
  readonly reading: Reading<V>;
  readonly node: TreeNode<V>;
  readonly parent: Explored<V> | undefined;
  /** The entry of the parent that leads here. */
  readonly slot: number;
  #children: (Explored<V> | undefined)[] | undefined;

  constructor(reading: Reading<V>, node: TreeNode<V>, parent: Explored<V> | undefined, slot: number) {
    this.reading = reading;
    this.node = node;
    this.parent = parent;
    this.slot = slot;
  }

  static root<V>(reading: Reading<V>): Explored<V> {
    return new Explored(reading, reading.tree.root(reading.meter), undefined, -1);
  }

  /** Whether opening an entry costs no page read. */
  isFree(entry: number): boolean {
    return this.node.hasBlocks === true || this.#children?.[entry] !== undefined;
  }

  open(entry: number): Explored<V> {
    const { reading, node } = this;
    const children = (this.#children ??= new Array<Explored<V> | undefined>(node.length));
    let child = children[entry];
    if (child === undefined) {
      child = children[entry] = new Explored(reading, node.child(entry, reading.meter), this, entry);
      if (node.hasBlocks !== true) reading.report?.('open', node, entry);
    }
    return child;
  }
}

/** An entry of an explored node. */
export interface Place<V> {
  readonly at: Explored<V>;
  readonly entry: number;
}

/** A probe from one of a tree's own items. */
export function probeOwnItem<V>(
  { tree, meter }: Reading<V>,
  leaf: TreeNode<V>,
  entry: number,
): PointProbe<V> {
  return tree.probeItem?.(leaf, entry, meter) ?? tree.probe(leaf.value(entry, meter), meter);
}
