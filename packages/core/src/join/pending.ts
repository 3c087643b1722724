/** The values of `left` that have been read and not yet answered. */
import type { Vector } from '../metrics/metric.ts';
import { type MetricTraits, traitsOf } from '../metrics/traits.ts';
import { allRows, numbersAt, sortByWords } from '../rows.ts';
import type { PointProbe, TreeIndex } from '../search/contract.ts';
import type { Meter } from '../stats.ts';

/** So many probes, and all that their searches make, stay in the processor's cache. */
const POINTS_PER_GROUP = 256;
const MOST_AXES = 3;
/** A key has so many bits of the Z-order. */
const ORDER_BITS = 30;
export const LARGEST_WINDOW = 2 ** 16;

/** Some values that are searched together, with their positions in the window. */
export interface Group<V> {
  readonly positions: ArrayLike<number>;
  readonly probes: readonly PointProbe<V>[];
}

/**
 * Most values wait as probes, and the tree puts them in order. Points in few dimensions are searched so fast that
 * fetching their probes from memory would double the time, so they wait as coordinates and are sorted beforehand.
 */
export class Pending<V> {
  readonly #tree: TreeIndex<V>;
  readonly #meter: Meter;
  readonly #traits: MetricTraits<V>;
  readonly #probes: PointProbe<V>[] = [];
  readonly #coordinates: number[] = [];
  /** The length of the points; 0 if values wait as probes. */
  #axes: number | undefined;

  constructor(tree: TreeIndex<V>, meter: Meter) {
    this.#tree = tree;
    this.#meter = meter;
    this.#traits = traitsOf(tree.metric);
  }

  /** Throws if the tree cannot take the value. */
  add(value: V): void {
    const point = value as Vector;
    // Once the tree has taken one point, it need only see those that it may refuse.
    if (!this.#axes || value === undefined || this.#traits.faultOf(value, this.#axes) !== undefined) {
      const probe = this.#tree.probe(value, this.#meter);
      this.#axes ??= this.#axesOf(point);
      if (this.#axes === 0) this.#probes.push(probe);
    }
    for (let axis = 0; axis < this.#axes; axis++) this.#coordinates.push(point[axis]);
  }

  /** The values from `start` to `end`, in groups that lie close together. Positions count from `start`. */
  *groups(start: number, end: number): Generator<Group<V>> {
    const axes = this.#axes ?? 0;
    if (axes === 0) {
      const probes = this.#probes.slice(start, end);
      yield { probes, positions: probes.map((_, position) => position) };
      return;
    }
    const order = zOrder(this.#coordinates, axes, start, end);
    for (let first = 0; first < order.length; first += POINTS_PER_GROUP)
      yield this.#groupOf(order.subarray(first, first + POINTS_PER_GROUP), start, axes);
  }

  /** A tree with items takes vectors of one length only, except that a place may have an altitude. */
  #axesOf(point: Vector): number {
    const { isVector, onSphere } = this.#traits;
    if (!isVector || this.#tree.size === 0 || point.length > MOST_AXES) return 0;
    return onSphere ? 2 : point.length;
  }

  #groupOf(order: Uint32Array, start: number, axes: number): Group<V> {
    const all = this.#coordinates;
    // In a loop of their own, the processor waits for many scattered points at once.
    const points = new Array<number[]>(order.length);
    for (let i = 0; i < order.length; i++) points[i] = numbersAt(all, (start + order[i]) * axes, axes);
    return { positions: order, probes: points.map((point) => this.#tree.probe(point as V, this.#meter)) };
  }
}

/** The positions of the points, in Z-order. */
function zOrder(coordinates: number[], axes: number, start: number, end: number): Uint32Array {
  const bits = Math.min(ORDER_BITS / axes, 24);
  // Each byte, with its bits moved `axes` apart.
  const spread = new Int32Array(256);
  for (let byte = 1; byte < 256; byte++) spread[byte] = spread[byte >> 1] * (1 << axes) + (byte & 1);
  const byteStep = 1 << (8 * axes);
  const keys = new Uint32Array(end - start);
  for (let axis = 0; axis < axes; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let at = start * axes + axis; at < end * axes; at += axes) {
      low = Math.min(low, coordinates[at]);
      high = Math.max(high, coordinates[at]);
    }
    const scale = ((1 << bits) - 1) / (high - low);
    for (let position = 0; position < keys.length; position++) {
      const cell = ((coordinates[(start + position) * axes + axis] - low) * scale) | 0;
      const order =
        (spread[cell >> 16] * byteStep + spread[(cell >> 8) & 255]) * byteStep + spread[cell & 255];
      keys[position] |= order << axis;
    }
  }
  return sortByWords(keys, allRows(keys.length));
}
