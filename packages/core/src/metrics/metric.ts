/** A distance that is 0 from a value to itself, symmetric, and obeys the triangle inequality. */
export interface Metric<V> {
  /** Stored with an index, and compared when the index is opened again. */
  readonly name: string;
  distance(a: V, b: V): number;
  /** A fast path: the same number as `distance`, or any number above `cutoff` if the distance is. */
  distanceWithin?(a: V, b: V, cutoff: number): number;
  /** True if every distance is a whole number, which lets bounds be rounded inward. */
  readonly integer?: boolean;
  /** The largest absolute rounding error of a distance. Relative errors up to 1e-7 are always allowed for. */
  readonly tolerance?: number;
}

/** Coordinates, as a plain or typed array. */
export type Vector = ArrayLike<number> & Iterable<number>;
