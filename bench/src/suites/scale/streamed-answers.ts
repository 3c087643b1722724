/** Checks answers on streamed points, which are too many to hold, by streaming them once more. */
import {
  euclidean,
  nearest,
  reverseNearest,
  type Item,
  type Neighbor,
  type TreeIndex,
  type Vector,
} from 'hinterland';
import { scanNearest, scanReverse } from '../../baselines/scan.ts';
import { streamPoints } from '../../data/synthetic.ts';
import { checkAnswers } from '../../measure/answers.ts';

const K = 10;
/** The points kept round each query. A quarter of them lie within half the radius. */
const SURROUNDINGS = 2000;

export interface Sampled {
  query: number[];
  nearest: Neighbor[];
  reverse: Neighbor[];
}

export function askBoth(tree: TreeIndex<Vector>, query: number[]): Sampled {
  return { query, nearest: nearest(tree, query, { k: K }), reverse: reverseNearest(tree, query, { k: K }) };
}

/**
 * An item within half the radius has all its rivals in the surroundings, so the scan decides it exactly.
 * An item farther out would need a void of hundreds of points around it to be an answer.
 */
export function checkStreamedAnswers(samples: readonly Sampled[], count: number): void {
  const radius = Math.sqrt(SURROUNDINGS / (Math.PI * count));
  const surroundings = samples.map((): Item<Vector>[] => []);
  for (const item of streamPoints(count)) {
    for (let i = 0; i < samples.length; i++) {
      if (euclidean.distance(samples[i].query, item.value) <= radius) surroundings[i].push(item);
    }
  }
  const sets = surroundings.map((items) => ({ items, metric: euclidean }));
  checkAnswers(
    '10NN',
    samples.map((sample) => sample.nearest),
    samples.map(({ query }, i) => scanNearest(sets[i], query, K)),
  );
  checkAnswers(
    'reverse 10NN',
    samples.map((sample) => sample.reverse),
    samples.map(({ query }, i) =>
      scanReverse(sets[i], query, K).filter(({ distance }) => distance <= radius / 2),
    ),
  );
}
