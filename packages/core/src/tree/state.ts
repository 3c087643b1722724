/** The parts that every operation on a paged tree works with. */
import type { CategoryState } from './fields/category.ts';
import type { IdDirectory } from './ids/id-directory.ts';
import type { Fit, NodeGeometry } from './nodes/geometry.ts';
import type { NodeStore } from './nodes/node-store.ts';
import type { PayloadState, PayloadStore } from './payloads/payload-store.ts';
import type { ValuePageState } from './values/value-store.ts';
import type { BufferPool } from '../pager/buffer-pool.ts';

/** The numbers that a commit stores beside the pages. */
export interface TreeState extends ValuePageState, PayloadState, CategoryState {
  /** The format whose layout the nodes have. */
  format: number;
  root: number;
  height: number;
  size: number;
  nodes: number;
  idRoot: number;
  /** How many payloads the id directory holds, which it does only in formats 1 and 2. */
  payloads: number;
  /** The length that all values share under some metrics, or -1. */
  valueLength: number;
  /** The records of the geometry's pivots and of its code, or 0; and the size at which they were chosen. */
  pivotPage: number;
  codePage: number;
  fittedSize: number;
  /** The record of the user's metadata, or 0. */
  metadataPage: number;
}

export interface TreeParts<V> {
  readonly pool: BufferPool;
  readonly nodes: NodeStore<V>;
  readonly directory: IdDirectory;
  readonly payloads: PayloadStore;
  /** Changed in place, never replaced. */
  readonly state: TreeState;
  /** The tree's geometry, fitted to other data or to none. */
  geometryWith(fit: Fit<V> | undefined): NodeGeometry<V>;
}
