/** How the entries of a node lie to the box of a query. */
import type { Meter, Vector } from '@hinterland/core';
import type { BoxNode } from './box-node.ts';

export const OUTSIDE = 0;
export const INSIDE = 1;
/** Never said of an item. It is also the answer where rounding leaves a doubt. */
export const ON_EDGE = 2;
export type Placement = typeof OUTSIDE | typeof INSIDE | typeof ON_EDGE;

export interface Window {
  /** Writes where each entry lies. */
  place(node: BoxNode, out: Float64Array): void;
  /** Lists from `out[start]` on the rows of a block of a leaf page that lie inside, and returns where they end. */
  listInside?(page: BoxNode, block: number, out: Float64Array, start: number): number;
}

/** The geometry of items that are more than points makes its own windows. */
export interface WindowMaker {
  windowOf(low: Vector, high: Vector, meter: Meter): Window;
}
