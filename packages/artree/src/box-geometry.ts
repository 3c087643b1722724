/** Regions as boxes. Invariant: an entry's box is exactly the least one around its subtree's items. */
import type { Meter, TreeNode } from '@hinterland/core';
import {
  type Entries,
  type EntryAt,
  type NodeAccess,
  partitionAt,
  type Projection,
  type NodeShape,
} from '@hinterland/core/internal';
import { blockCount, blockStart, type BoxItems, BoxNode } from './box-node.ts';
import { coverRows, widen } from './boxes.ts';
import { CHORD_SLACK, type Space } from './space.ts';
import { splitNode } from './split.ts';
import { SubtreeChooser } from './subtree-choice.ts';

/** So many rows tell well enough along which axis a set is widest. */
const EXTENT_SAMPLE = 48;

export function innerShapeOf(space: Space): NodeShape {
  return {
    coordinates: 2 * space.axes,
    derived: 0,
    distances: 0,
    codes: 0,
    hasValues: false,
    pages: 1,
    leastCapacity: 3,
  };
}

/** The R*-tree itself. What an item is, and how far from a query, is left to the kinds of tree that build on it. */
export abstract class BoxGeometry<V> implements BoxItems<V> {
  readonly space: Space;
  readonly access: NodeAccess<V>;
  readonly #chooser: SubtreeChooser;

  constructor(space: Space, access: NodeAccess<V>) {
    this.space = space;
    this.access = access;
    this.#chooser = new SubtreeChooser(space);
  }

  abstract readValue(leaf: Entries, row: number, meter?: Meter): V;

  chooseSubtree(node: Entries, table: Entries, row: number): number {
    return this.#chooser.choose(node, table, row);
  }

  project(table: Entries, order: Uint32Array, start: number, end: number): Projection {
    const axis = this.#widestAxis(table, order, start, end);
    return (rows, rowOrder, from, to, keys) => this.#centers(rows, rowOrder, from, to, axis, keys);
  }

  split(node: Entries, order: Uint32Array): number {
    return splitNode(node, order, this.space);
  }

  arrange(table: Entries, order: Uint32Array, start: number, end: number, keys: Float64Array): void {
    const blocks = blockCount(end - start, table.level);
    const rowOf = (block: number): number => start + blockStart(block, blocks, end - start);
    const cut = (firstBlock: number, endBlock: number): void => {
      if (endBlock - firstBlock < 2) return;
      const middle = (firstBlock + endBlock) >> 1;
      const from = rowOf(firstBlock);
      const to = rowOf(endBlock);
      this.#centers(table, order, from, to, this.#widestAxis(table, order, from, to), keys);
      partitionAt(keys, order, from, to, rowOf(middle));
      cut(firstBlock, middle);
      cut(middle, endBlock);
    };
    cut(0, blocks);
  }

  cover(child: Entries, parent: Entries, row: number): void {
    this.#coverInto(child, parent.coordinates, row);
  }

  enlarge(parent: Entries, row: number, table: Entries, added: number): void {
    const { axes } = this.space;
    const highShift = this.space.highShiftOf(table);
    const from = (axes + highShift) * added;
    widen(parent.coordinates, 2 * axes * row, this.space.boxesOf(table), from, highShift, axes);
  }

  faultOf(node: Entries, parent: EntryAt | undefined): string | undefined {
    if (!node.coordinates.every(Number.isFinite)) return 'it holds a coordinate that is no number';
    if (parent === undefined) return undefined;
    const box = new Float64Array(2 * this.space.axes);
    this.#coverInto(node, box, 0);
    // Another JavaScript engine may round a sine differently.
    const tolerance = this.space.onSphere ? CHORD_SLACK / 10 : 0;
    const isTight = box.every(
      (side, i) => Math.abs(side - parent.node.coordinates[parent.row * box.length + i]) <= tolerance,
    );
    return isTight ? undefined : 'its box in its parent is not the least one around it';
  }

  view(node: Entries): TreeNode<V> {
    return BoxNode.of(node, this);
  }

  #coverInto(child: Entries, target: Float64Array, row: number): void {
    const space = this.space;
    coverRows(space.boxesOf(child), space.highShiftOf(child), space.axes, 0, child.length, target, row);
  }

  /** Each point, or twice the centre of each box, on one axis. */
  #centers(
    table: Entries,
    order: Uint32Array,
    start: number,
    end: number,
    axis: number,
    keys: Float64Array,
  ): void {
    const boxes = this.space.boxesOf(table);
    const highShift = this.space.highShiftOf(table);
    const stride = this.space.axes + highShift;
    for (let i = start; i < end; i++) keys[i] = boxes[order[i] * stride + axis];
    if (highShift === 0) return;
    for (let i = start; i < end; i++) keys[i] += boxes[order[i] * stride + axis + highShift];
  }

  #widestAxis(table: Entries, order: Uint32Array, start: number, end: number): number {
    const { axes } = this.space;
    const boxes = this.space.boxesOf(table);
    const stride = axes + this.space.highShiftOf(table);
    const step = Math.ceil((end - start) / EXTENT_SAMPLE);
    let widest = 0;
    let greatestSpread = 0;
    for (let axis = 0; axis < axes; axis++) {
      const first = boxes[order[start] * stride + axis];
      let sum = 0;
      let squares = 0;
      let count = 0;
      for (let i = start; i < end; i += step, count++) {
        const offset = boxes[order[i] * stride + axis] - first;
        sum += offset;
        squares += offset * offset;
      }
      const spread = squares - sum * (sum / count);
      if (spread > greatestSpread) {
        greatestSpread = spread;
        widest = axis;
      }
    }
    return widest;
  }
}
