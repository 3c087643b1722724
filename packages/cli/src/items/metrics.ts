/** The metrics that the command knows by name, and the kind of value that each measures. */
import {
  angular,
  chebyshev,
  euclidean,
  hamming,
  haversine,
  jaccard,
  levenshtein,
  manhattan,
  minkowski,
  type Metric,
} from 'hinterland';

export type Value = number[] | string | Uint8Array | Set<string>;
export type ValueKind = 'place' | 'vector' | 'text' | 'bits' | 'set';

export interface Measure {
  metric: Metric<Value>;
  kind: ValueKind;
  /** Whether an `ARTree` can use it. */
  hasBoxes: boolean;
}

export const PLACES: Measure = { metric: haversine, kind: 'place', hasBoxes: true };
export const VECTORS: Measure = { metric: euclidean, kind: 'vector', hasBoxes: true };
export const TEXTS: Measure = { metric: levenshtein, kind: 'text', hasBoxes: false };

const MEASURES: Measure[] = [
  PLACES,
  VECTORS,
  { metric: manhattan, kind: 'vector', hasBoxes: true },
  { metric: chebyshev, kind: 'vector', hasBoxes: true },
  { metric: angular, kind: 'vector', hasBoxes: false },
  TEXTS,
  { metric: hamming, kind: 'bits', hasBoxes: false },
  { metric: jaccard, kind: 'set', hasBoxes: false },
];

export const METRIC_NAMES = [...MEASURES.map(({ metric }) => metric.name), 'minkowski:P'].join(', ');

/** Takes the library's names, and `minkowski:3` as well, since a shell would trip over the brackets. */
export function measureNamed(name: string): Measure | undefined {
  const power = /^minkowski[:(]([^)]+)\)?$/.exec(name)?.[1];
  if (power === undefined) return MEASURES.find(({ metric }) => metric.name === name);
  return Number(power) >= 1 ? { ...VECTORS, metric: minkowski(Number(power)) } : undefined;
}

export function hasCoordinates({ kind }: Measure): boolean {
  return kind === 'place' || kind === 'vector';
}
