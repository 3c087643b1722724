/** The part of a tree that one TPL query has read. It is held until the query ends, so no page is read twice. */
import type { BoxNode } from '@hinterland/artree/internal';
import type { Meter } from 'hinterland';

export class ReadNode {
  readonly node: BoxNode;
  readonly #children: (ReadNode | undefined)[] = [];

  constructor(node: BoxNode) {
    this.node = node;
  }

  /** Whether opening an entry costs no page read. */
  isAtHand(entry: number): boolean {
    return this.node.hasBlocks === true || this.#children[entry] !== undefined;
  }

  open(entry: number, meter: Meter): ReadNode {
    return (this.#children[entry] ??= new ReadNode(this.node.child(entry, meter) as BoxNode));
  }
}

export interface Entry {
  parent: ReadNode;
  entry: number;
}
