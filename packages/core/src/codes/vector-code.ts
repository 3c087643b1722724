/**
 * Vectors at one signed byte a coordinate, each with its own step and the length of what the rounding lost. By
 * the triangle inequality, the distance of two rounded vectors is within those two lengths of the true one.
 *
 * Embeddings share a large mean, which would use up the bytes' range, so a centre is taken off first. Any
 * centre is valid: after the data has drifted, the bounds are only looser. Under `angular` the vectors are unit
 * vectors, whose distance is the chord of the angle.
 */
import { ERROR, GAPS, SQUARE, SQUARES, STEP, VECTOR_HEADER, type VectorRule } from '@hinterland/kernels';
import type { Vector } from '../metrics/metric.ts';
import {
  type CloseCode,
  type CodeTable,
  type Coding,
  FLOAT_SLACK,
  type PrincipalAxes,
  type Scale,
} from './code.ts';
import { areSoundAxes, principalAxesOf } from './principal-axes.ts';
import { twoMeansProjector } from './two-means.ts';

/** Shorter vectors take no more room than their codes, and a tree prunes them well. */
const SHORTEST = 16;
/** Beyond this, a source whose dot products fit 32 bits would be coarser than a row. */
const LONGEST = 65_536;
const GREATEST_BYTE = 127;
const GREATEST_SHORT = 32_767;
/** In units of the data's spread. Between these, every product and square in the kernel is a normal float32. */
const TINIEST = 1e-14;
const HUGEST = 1e14;
/** Covers the rounding of unit vectors, and of the angle itself. */
const ANGLE_SLACK = 1e-11;
/** The squares of differences below this underflow in the metric. */
const UNDERFLOW = 1e-155;

interface Parameters {
  center: Float64Array;
  /** About how far a vector is from the centre. Codes are in this unit, so that any scale fits a float32. */
  unit: number;
  axes?: PrincipalAxes | undefined;
}

type MetricName = 'euclidean' | 'manhattan' | 'angular';

export function vectorCoding(metric: MetricName): Coding<Vector> {
  const isAngular = metric === 'angular';
  return {
    suits: (length) => length >= SHORTEST && length <= LONGEST,
    fit(sample, drawMore): Parameters {
      const points = sample.map((value) => placed(value, isAngular, new Float64Array(value.length)));
      // Medians, since one outlier would drag a mean far from all the rest.
      const center = points[0].map((_, axis) => medianOf(points.map((point) => point[axis])));
      const spreads = points.map((point) =>
        point.reduce((most, x, axis) => Math.max(most, Math.abs(x - center[axis])), 0),
      );
      const unit = medianOf(spreads) || Math.max(...spreads) || 1;
      const parameters = { center, unit: Math.max(unit, UNDERFLOW) };
      const code = new VectorCode(parameters, metric);
      const axes = code.rule === SQUARES ? drawMore && principalAxesOf(code, drawMore) : undefined;
      return axes === undefined ? parameters : { ...parameters, axes };
    },
    codeOf(parameters, length) {
      const { center, unit, axes } = parameters as Partial<Parameters>;
      const isSound =
        center instanceof Float64Array &&
        center.length === length &&
        center.every(Number.isFinite) &&
        (axes === undefined || (metric !== 'manhattan' && areSoundAxes(axes, 8 * Math.ceil(length / 8))));
      if (!isSound || typeof unit !== 'number' || !(unit > 0 && unit < Infinity))
        throw new Error('it is no code for vectors');
      return new VectorCode({ center, unit, axes }, metric);
    },
  };
}

class VectorCode implements CloseCode<Vector> {
  readonly bytes: number;
  readonly rule: VectorRule;
  readonly regions = undefined;
  readonly scale: Scale;
  readonly project: NonNullable<CloseCode<Vector>['project']>;
  readonly axes: PrincipalAxes | undefined;
  readonly #center: Float64Array;
  readonly #unit: number;
  readonly #isAngular: boolean;
  readonly #point: Float64Array;

  constructor({ center, unit, axes }: Parameters, metric: MetricName) {
    const isAngular = metric === 'angular';
    this.rule = metric === 'manhattan' ? GAPS : SQUARES;
    this.bytes = VECTOR_HEADER + 8 * Math.ceil(center.length / 8);
    this.scale = isAngular ? new ChordScale(unit) : new LengthScale(unit);
    this.project = twoMeansProjector(this.bytes);
    this.axes = axes;
    this.#center = center;
    this.#unit = unit;
    this.#isAngular = isAngular;
    this.#point = new Float64Array(center.length);
  }

  encode(value: Vector, codes: Uint8Array, at: number): void {
    const { buffer, byteOffset } = codes;
    const steps = new Int8Array(buffer, byteOffset + at + VECTOR_HEADER, this.#center.length);
    this.#round(value, GREATEST_BYTE, new Float32Array(buffer, byteOffset + at, 3), steps);
  }

  sourceOf(value: Vector): Uint8Array {
    const source = this.#newSource();
    const greatest = Math.min(
      GREATEST_SHORT,
      Math.floor(2 ** 31 / (GREATEST_BYTE + 1) / this.#center.length),
    );
    this.#round(
      value,
      greatest,
      new Float32Array(source.buffer, 0, 3),
      new Int16Array(source.buffer, VECTOR_HEADER),
    );
    return source;
  }

  sourceAt({ codes }: CodeTable, row: number): Uint8Array {
    const source = this.#newSource();
    const at = row * this.bytes;
    for (let byte = 0; byte < VECTOR_HEADER; byte++) source[byte] = codes[at + byte];
    const steps = new Int16Array(source.buffer, VECTOR_HEADER);
    for (let axis = 0; axis < steps.length; axis++)
      steps[axis] = (codes[at + VECTOR_HEADER + axis] << 24) >> 24;
    return source;
  }

  /** The mean, which in many dimensions is far nearer to its vectors than any one of them is. */
  centerOf(values: Iterable<Vector>): Vector | undefined {
    const mean = new Float64Array(this.#center.length);
    let count = 0;
    for (const value of values) {
      const point = placed(value, this.#isAngular, this.#point);
      for (let axis = 0; axis < mean.length; axis++) mean[axis] += point[axis];
      count++;
    }
    // As float32 it takes half the room, unless that loses its place among the vectors.
    const fitsFloats = mean.every(
      (sum) => Math.abs(Math.fround(sum / count) - sum / count) <= this.#unit / 1024,
    );
    const center = mean.map((sum) => (fitsFloats ? Math.fround(sum / count) : sum / count));
    return center.some((coordinate) => coordinate !== 0) ? center : undefined;
  }

  #newSource(): Uint8Array {
    return new Uint8Array(2 * this.bytes - VECTOR_HEADER);
  }

  #round(value: Vector, greatest: number, header: Float32Array, steps: Int8Array | Int16Array): void {
    const center = this.#center;
    const point = placed(value, this.#isAngular, this.#point);
    const perUnit = 1 / this.#unit;
    let widest = 0;
    for (let axis = 0; axis < point.length; axis++) {
      const size = Math.abs((point[axis] = (point[axis] - center[axis]) * perUnit));
      if (size > widest) widest = size;
    }
    if (!(widest >= TINIEST && widest <= HUGEST)) {
      // It stands at the centre, with an error that says the rest.
      header[ERROR] = widest < TINIEST ? 2 * TINIEST * point.length : Infinity;
      return;
    }
    const step = Math.fround(widest / greatest);
    const perStep = 1 / step;
    let squares = 0;
    for (let axis = 0; axis < point.length; axis++) {
      // Truncating a positive number rounds without a call or a branch.
      const count = ((point[axis] * perStep + (greatest + 0.5)) | 0) - greatest;
      point[axis] -= count * step;
      steps[axis] = count;
      squares += count * count;
    }
    header[STEP] = step;
    header[SQUARE] = squares * step * step;
    header[ERROR] =
      this.rule === SQUARES
        ? Math.sqrt(squaredLength(point)) + FLOAT_SLACK * Math.sqrt(header[SQUARE])
        : sumOfSizes(point) + FLOAT_SLACK * Math.sqrt(header[SQUARE] * point.length);
  }
}

/** Writes to `point` where a value lies: as it is, or on the unit sphere. */
function placed(value: Vector, isAngular: boolean, point: Float64Array): Float64Array {
  point.set(value);
  if (!isAngular) return point;
  let squares = squaredLength(point);
  if (!(squares > 1e-280 && squares < 1e280)) {
    const widest = point.reduce((most, coordinate) => Math.max(most, Math.abs(coordinate)), 0);
    for (let axis = 0; axis < point.length; axis++) point[axis] /= widest;
    squares = squaredLength(point);
  }
  const perLength = 1 / Math.sqrt(squares);
  for (let axis = 0; axis < point.length; axis++) point[axis] *= perLength;
  return point;
}

function squaredLength(point: Float64Array): number {
  let squares = 0;
  for (let axis = 0; axis < point.length; axis++) squares += point[axis] * point[axis];
  return squares;
}

function sumOfSizes(point: Float64Array): number {
  let sum = 0;
  for (let axis = 0; axis < point.length; axis++) sum += Math.abs(point[axis]);
  return sum;
}

function medianOf(numbers: number[]): number {
  return Float64Array.from(numbers).sort()[numbers.length >> 1];
}

class LengthScale implements Scale {
  readonly #unit: number;
  readonly #perUnit: number;

  constructor(unit: number) {
    this.#unit = unit;
    this.#perUnit = (1 + FLOAT_SLACK) / unit;
  }

  limitOf(cutoff: number): number {
    return cutoff > 0 ? (cutoff + UNDERFLOW) * this.#perUnit : UNDERFLOW * this.#perUnit;
  }

  lowerOf(bound: number): number {
    const lower = bound * this.#unit * (1 - FLOAT_SLACK) - UNDERFLOW;
    return lower > 0 ? lower : 0;
  }

  upperOf(bound: number): number {
    return bound * this.#unit * (1 + FLOAT_SLACK) + UNDERFLOW;
  }
}

class ChordScale implements Scale {
  readonly #halfUnit: number;
  readonly #perUnit: number;

  constructor(unit: number) {
    this.#halfUnit = unit / 2;
    this.#perUnit = (1 + FLOAT_SLACK) / unit;
  }

  /** The series of the chord, cut off after a positive term, is never below it. */
  limitOf(cutoff: number): number {
    const angle = cutoff > 0 ? cutoff : 0;
    if (angle >= Math.PI) return Infinity;
    const square = angle * angle;
    return (angle * (1 - square * (1 / 24 - square * (1 / 1920))) + ANGLE_SLACK) * this.#perUnit;
  }

  lowerOf(bound: number): number {
    const sine = bound * this.#halfUnit * (1 - FLOAT_SLACK) - ANGLE_SLACK;
    return sine > 0 ? 2 * arcsine(sine, 0) : 0;
  }

  upperOf(bound: number): number {
    return 2 * arcsine(bound * this.#halfUnit * (1 + FLOAT_SLACK) + ANGLE_SLACK, SERIES_REST) + ANGLE_SLACK;
  }
}

/** Up to this sine, the terms that the series leaves out add up to less than `SERIES_REST` times its 13th power. */
const LARGEST_SERIES_SINE = 0.75;
const SERIES_REST = 0.04;

/** With a `rest` of 0 it is at most the arcsine, and with `SERIES_REST` at least. */
function arcsine(sine: number, rest: number): number {
  if (!(sine <= LARGEST_SERIES_SINE)) return Math.asin(Math.min(sine, 1));
  const x = sine * sine;
  return (
    sine * (1 + x * (1 / 6 + x * (3 / 40 + x * (5 / 112 + x * (35 / 1152 + x * (63 / 2816 + x * rest))))))
  );
}
