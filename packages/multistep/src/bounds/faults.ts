/** How bounds refuse a value. They do not know whose it is, so the index adds the item's id, or "query". */
import { euclidean, HinterlandError } from '@hinterland/core';
import { traitsOf } from '@hinterland/core/internal';

/** A value that the bounds cannot take. */
export class UnfitValue extends HinterlandError {
  constructor(fault: string) {
    super('INVALID_ITEM', fault);
  }
}

export function rejectIf(fault: string | undefined): void {
  if (fault !== undefined) throw new UnfitValue(fault);
}

/** Why a tree would refuse `value` as a point with `length` coordinates, if it would. */
export function vectorFault(value: unknown, length: number | undefined): string | undefined {
  return traitsOf(euclidean).faultOf(value, length);
}
