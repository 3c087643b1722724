/**
 * Vectors as bytes, in the narrowest form that loses nothing. This is a stored format.
 *
 * One byte gives the kind, and the coordinates follow without padding: 0 for unsigned bytes, 1 for
 * little-endian float32, 2 for little-endian float64.
 */
import type { Vector } from '../../metrics/metric.ts';
import type { ValueFormat } from './value-store.ts';

const UINT8 = 0;
const FLOAT32 = 1;
const FLOAT64 = 2;
/** The bytes of one coordinate, by kind. */
const WIDTHS = [1, 4, 8];

/** The array for each kind. */
export const VECTOR_KINDS = [Uint8Array, Float32Array, Float64Array] as const;
export type NarrowVector = Uint8Array | Float32Array | Float64Array;

export function narrowestKind(vector: ArrayLike<number>): number {
  let kind = UINT8;
  for (let axis = 0; axis < vector.length; axis++) {
    const coordinate = vector[axis];
    if (Math.fround(coordinate) !== coordinate) return FLOAT64;
    // A byte would lose the sign of -0.
    if (!Object.is(coordinate & 0xff, coordinate)) kind = FLOAT32;
  }
  return kind;
}

export function encodeVector(vector: Float64Array): Uint8Array {
  const kind = narrowestKind(vector);
  const bytes = new Uint8Array(1 + vector.length * WIDTHS[kind]);
  bytes[0] = kind;
  if (kind === UINT8) {
    bytes.set(vector, 1);
    return bytes;
  }
  const view = new DataView(bytes.buffer, 1);
  if (kind === FLOAT32) {
    for (let axis = 0; axis < vector.length; axis++) view.setFloat32(4 * axis, vector[axis], true);
  } else {
    for (let axis = 0; axis < vector.length; axis++) view.setFloat64(8 * axis, vector[axis], true);
  }
  return bytes;
}

/** `bytes` may start at any offset of their buffer. */
export function decodeVector(bytes: Uint8Array): Float64Array {
  const kind = bytes[0];
  const length = (bytes.length - 1) / WIDTHS[kind];
  if (!Number.isInteger(length)) throw new Error('the bytes are not a stored vector');
  if (kind === UINT8) return new Float64Array(bytes.subarray(1));
  const vector = new Float64Array(length);
  const view = new DataView(bytes.buffer, bytes.byteOffset + 1, bytes.length - 1);
  if (kind === FLOAT32) {
    for (let axis = 0; axis < length; axis++) vector[axis] = view.getFloat32(4 * axis, true);
  } else {
    for (let axis = 0; axis < length; axis++) vector[axis] = view.getFloat64(8 * axis, true);
  }
  return vector;
}

export const VECTOR_FORMAT: ValueFormat<Vector> = {
  encode: (value) => encodeVector(value instanceof Float64Array ? value : new Float64Array(value)),
  decode: decodeVector,
};
