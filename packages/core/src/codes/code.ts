/**
 * A code is a few bytes that stand for a value. A kernel bounds the distances to all the codes of a leaf in one
 * call, and the metric measures only what is left. Bounds hold for the very numbers that the metric returns.
 */
import type { BitRule, VectorRule } from '@hinterland/kernels';

/** The codes of a node, side by side. */
export interface CodeTable {
  readonly codes: Uint8Array;
  readonly length: number;
}

/** Writes to `keys[i]` where the code of row `order[i]` lies along some line. */
export type CodeProjection = (
  table: CodeTable,
  order: Uint32Array,
  start: number,
  end: number,
  keys: Float64Array,
) => void;

/** A line along which some rows spread widely. */
export type CodeProjector = (
  table: CodeTable,
  order: Uint32Array,
  start: number,
  end: number,
) => CodeProjection;

interface AnyCode<V> {
  /** The size of one code, a multiple of 4. */
  readonly bytes: number;
  /** Which kernel reads it. */
  readonly rule: BitRule | VectorRule;
  readonly scale: Scale;
  /** `codes` must hold zeros there. */
  encode(value: V, codes: Uint8Array, at: number): void;
  /** A value in the form from which the kernel measures. */
  sourceOf(value: V): Uint8Array;
}

/** A code that bounds distances closely from both sides. */
export interface CloseCode<V> extends AnyCode<V> {
  readonly regions: undefined;
  /** True if the bounds are the distances themselves. */
  readonly isExact?: boolean;
  /** A source from a code alone. */
  sourceAt(table: CodeTable, row: number): Uint8Array;
  readonly project?: CodeProjector;
  /** Present where a prefix on these axes rules out most rows. */
  readonly axes?: PrincipalAxes | undefined;
  /** A value amid some others, which need not be one of them. Each of those lasts only until the next. */
  centerOf?(values: Iterable<V>): V | undefined;
}

/** Directions in which coded vectors spread most, widest first. Any directions are valid, and good ones are fast. */
export interface PrincipalAxes {
  /** One after the other, each as long as a code's padded coordinates. */
  readonly directions: Int16Array;
  /** How many of them the first stage takes. */
  readonly firstStage: number;
}

/** A code that gives only lower bounds, but also for whole subtrees. */
export interface LooseCode<V> extends AnyCode<V> {
  readonly regions: CodeRegions;
  /** Whether the bounds are so near the distances that the tree is better cut by the codes than by the metric. */
  readonly guidesCuts: boolean;
}

export type Code<V> = CloseCode<V> | LooseCode<V>;

/** What the codes of a subtree have in common. `isLeaf` says that a table holds codes, and not regions. */
export interface CodeRegions {
  readonly bytes: number;
  cover(child: CodeTable, isLeaf: boolean, regions: Uint8Array, at: number): void;
  /** Raises each number of `out` to the lower bound from a source to that region. */
  raiseBounds(source: Uint8Array, regions: CodeTable, out: Float64Array): void;
  /** The region that has to give up least to take in one row of `table`. */
  choose(regions: CodeTable, table: CodeTable, isLeaf: boolean, row: number): number;
  projector(isLeaf: boolean): CodeProjector;
}

/** Between the metric's distances and the kernel's floats. Each step errs towards keeping a row. */
export interface Scale {
  limitOf(cutoff: number): number;
  lowerOf(bound: number): number;
  upperOf(bound: number): number;
}

/** So many values from all over a large tree, each lasting until the next. */
export type Sampler<V> = (count: number) => Iterable<V>;

/** How one metric comes by its code. */
export interface Coding<V> {
  /** Present if values are vectors or bytes of one length: whether that length is worth a code. */
  readonly suits?: (length: number) => boolean;
  /** The parameters of a code for values like these; they are stored with the index. A large tree offers more. */
  fit(sample: readonly V[], drawMore?: Sampler<V>): unknown;
  /** Throws if `parameters` are not what `fit` gives for values of this length. */
  codeOf(parameters: unknown, length: number): Code<V>;
}

/** More than the rounding of a float32, and of a metric's own sums. */
export const FLOAT_SLACK = 1e-6;
