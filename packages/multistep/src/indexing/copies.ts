/** Private copies of the caller's values, under the same rules as the values of a tree. */
import { type ErrorCode, HinterlandError } from '@hinterland/core';
import { decodeValue, encodeValue, UnstorableValue } from '@hinterland/core/internal';

/** A deep copy. If there can be none, the error has `code` and begins with `subject`. */
export function copyOf<T>(value: T, code: ErrorCode, subject: string): T {
  if (typeof value === 'number' || typeof value === 'string' || value === undefined) return value;
  try {
    return decodeValue(encodeValue(value)) as T;
  } catch (error) {
    if (error instanceof UnstorableValue) throw new HinterlandError(code, `${subject}: ${error.message}`);
    throw error;
  }
}
