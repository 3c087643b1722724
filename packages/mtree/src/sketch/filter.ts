/**
 * In many dimensions the tree prunes little, and a query measures most items only to find them too far.
 * Sketches tell that several times faster. They only filter: every distance that counts comes from the metric.
 */
import { angular, euclidean, type Metric } from '@hinterland/core';
import { type MetricTraits, traitsOf } from '@hinterland/core/internal';
import { type ByteDot, compileByteDot, LONGEST_DOT } from './byte-dot.ts';
import { Sketch } from './sketch.ts';

/** Shorter vectors are measured as fast as their sketches are fetched. */
const SHORTEST_SKETCHED = 128;
/** Covers the rounding of unit vectors. */
const ANGLE_SLACK = 1e-9;

let compiled: { dot: ByteDot | undefined } | undefined;

/** The traits of a metric, with sketches in its fast path if it has a use for them. */
export function traitsWithSketches<V>(metric: Metric<V>): MetricTraits<V> {
  const traits = traitsOf(metric);
  const isAngular = (metric as unknown) === angular;
  if (!isAngular && (metric as unknown) !== euclidean) return traits;

  // The tree's vectors and its copies of queries never change, and a sketch leaves memory with its vector.
  const sketches = new WeakMap<Float64Array, Sketch>();
  const sketchOf = (vector: Float64Array): Sketch => {
    let sketch = sketches.get(vector);
    if (sketch === undefined) sketches.set(vector, (sketch = new Sketch(isAngular ? unit(vector) : vector)));
    return sketch;
  };
  const isSurelyBeyond = (a: Float64Array, b: Float64Array, cutoff: number): boolean => {
    if (a.length < SHORTEST_SKETCHED || a.length > LONGEST_DOT || cutoff === Infinity) return false;
    const { dot } = (compiled ??= { dot: compileByteDot() });
    if (dot === undefined) return false;
    const least = sketchOf(a).leastDistance(sketchOf(b), dot);
    return (isAngular ? 2 * Math.asin(Math.min(1, (least - ANGLE_SLACK) / 2)) : least) > cutoff;
  };
  return {
    ...traits,
    distanceWithin: (a, b, cutoff) =>
      isSurelyBeyond(a as Float64Array, b as Float64Array, cutoff)
        ? Infinity
        : traits.distanceWithin(a, b, cutoff),
  };
}

/** Scaling by the greatest coordinate first keeps the squares from overflowing or vanishing. */
function unit(vector: Float64Array): Float64Array {
  const greatest = vector.reduce((most, coordinate) => Math.max(most, Math.abs(coordinate)), 0);
  const scaled = vector.map((coordinate) => coordinate / greatest);
  const length = Math.sqrt(scaled.reduce((sum, coordinate) => sum + coordinate * coordinate, 0));
  return scaled.map((coordinate) => coordinate / length);
}
