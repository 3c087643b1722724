/** The RdNN-tree (Yang and Lin, ICDE 2001), on either kind of tree. */
import type { Precomputation } from '@hinterland/core';
import { assertOptions, invalidOption } from '@hinterland/core/internal';
import { type KnnJudge, KnnPlugin, REACH } from './plugin.ts';

class KnnDistance extends KnnPlugin {
  constructor(k: number) {
    super(`knnDistance({ k: ${k} })`, k, ['max']);
  }

  protected summarize(distances: number[]): number[] {
    return [distances.at(this.k - 1) ?? Infinity];
  }

  /** For a smaller k, the reach is still an upper bound. */
  judge(k: number): KnnJudge {
    return k === this.k ? EXACT : UPPER_BOUND;
  }
}

const isBeyond: KnnJudge['isBeyond'] = (summaries, at, distance) => distance > summaries[at + REACH];
const EXACT: KnnJudge = {
  isBeyond,
  isWithin: (summaries, at, distance) => distance <= summaries[at + REACH],
};
const UPPER_BOUND: KnnJudge = { isBeyond, isWithin: () => false };

/**
 * Keeps each item's exact distance to its k-th nearest other. A reverse query with that k is then a single
 * descent, and one with a smaller k is faster too.
 */
export function knnDistance(options: { k: number }): Precomputation {
  assertOptions(options, '{ k: 10 }');
  return new KnnDistance(checkedCover('k', options.k));
}

export function checkedCover(name: string, k: unknown): number {
  if (typeof k === 'number' && Number.isSafeInteger(k) && k >= 1) return k;
  throw invalidOption(name, 'a positive integer', k);
}
