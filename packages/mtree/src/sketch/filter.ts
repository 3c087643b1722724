/**
 * In many dimensions the tree prunes little, and a query measures most items only to find them too far.
 * Sketches tell that several times faster. They only filter: every distance that counts comes from the metric.
 */
import { angular, euclidean, type Meter } from '@hinterland/core';
import { UNMETERED } from '@hinterland/core/internal';
import type { BallNode } from '../ball-node.ts';
import { type ByteDot, compileByteDot, LONGEST_DOT } from './byte-dot.ts';
import { Sketches } from './sketches.ts';

/** Shorter vectors are measured as fast as their sketches are compared. */
const SHORTEST_SKETCHED = 128;
/** Covers the rounding of unit vectors. */
const ANGLE_SLACK = 1e-9;
/** About what a sketch takes beside its codes. */
const SKETCH_OVERHEAD = 160;

let compiled: { dot: ByteDot | undefined } | undefined;

/** How one metric uses sketches. */
export interface Sketching {
  /** Undefined for a vector that is too short or too long, and where WebAssembly is not to be had. */
  filterFrom(center: unknown): SketchFilter | undefined;
  /** The memory of the sketch of a vector of this length. */
  bytesFor(length: number): number;
}

export function sketchingFor(metric: object): Sketching | undefined {
  if (metric !== angular && metric !== euclidean) return undefined;
  const suits = (length: number): boolean => length >= SHORTEST_SKETCHED && length <= LONGEST_DOT;
  return {
    filterFrom(center) {
      if (!(center instanceof Float64Array) || !suits(center.length)) return undefined;
      const { dot } = (compiled ??= { dot: compileByteDot() });
      return dot && new SketchFilter(center, metric === angular, dot);
    },
    bytesFor: (length) => (suits(length) ? length + SKETCH_OVERHEAD : 0),
  };
}

export class SketchFilter {
  readonly #center: Float64Array;
  readonly #isAngular: boolean;
  readonly #dot: ByteDot;
  #own: Sketches | undefined;

  constructor(center: Float64Array, isAngular: boolean, dot: ByteDot) {
    this.#center = center;
    this.#isAngular = isAngular;
    this.#dot = dot;
  }

  /** Whether a leaf's entry is surely farther from the centre than `cutoff`. */
  rulesOut<V>(leaf: BallNode<V>, entry: number, cutoff: number, meter: Meter): boolean {
    if (cutoff === Infinity) return false;
    const { length } = this.#center;
    const own = (this.#own ??= this.#filled(new Sketches(1, length), 0, this.#center));
    const sketches = (leaf.sketches ??= new Sketches(leaf.length, length));
    // A measured query reads the value in any case, so that its count does not depend on earlier queries.
    if (meter !== UNMETERED) leaf.value(entry, meter);
    if (!sketches.has(entry)) this.#filled(sketches, entry, leaf.value(entry, meter) as Float64Array);
    const least = own.leastDistance(sketches, entry, this.#dot);
    return (this.#isAngular ? 2 * Math.asin(Math.min(1, (least - ANGLE_SLACK) / 2)) : least) > cutoff;
  }

  #filled(sketches: Sketches, row: number, vector: Float64Array): Sketches {
    sketches.set(row, this.#isAngular ? unit(vector) : vector);
    return sketches;
  }
}

/** Scaling by the greatest coordinate first keeps the squares from overflowing or vanishing. */
function unit(vector: Float64Array): Float64Array {
  let greatest = 0;
  for (let axis = 0; axis < vector.length; axis++) greatest = Math.max(greatest, Math.abs(vector[axis]));
  const scaled = new Float64Array(vector.length);
  let squares = 0;
  for (let axis = 0; axis < vector.length; axis++) {
    scaled[axis] = vector[axis] / greatest;
    squares += scaled[axis] * scaled[axis];
  }
  const length = Math.sqrt(squares);
  for (let axis = 0; axis < vector.length; axis++) scaled[axis] /= length;
  return scaled;
}
