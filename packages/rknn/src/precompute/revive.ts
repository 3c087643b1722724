import { HinterlandError, type Precomputation } from '@hinterland/core';
import { show } from '@hinterland/core/internal';
import { knnBounds } from './knn-bounds.ts';
import { knnDistance } from './knn-distance.ts';

/** The precomputation whose `name` an index has stored. */
export function precomputationNamed(name: string): Precomputation {
  const k = Number(/: ([1-9]\d{0,3}) }\)$/.exec(name)?.[1] ?? 1);
  const found = [knnDistance({ k }), knnBounds({ kMax: k })].find((candidate) => candidate.name === name);
  if (found !== undefined) return found;
  throw new HinterlandError('NEWER_FORMAT', `this release does not know the precomputation ${show(name)}`);
}
