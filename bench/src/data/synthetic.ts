/** Seeded synthetic points, after the sets DS1 and DS2 of the reverse kNN paper. */
import { euclidean, type Item } from 'hinterland';
import { holdOut, type PointSet } from './data-set.ts';
import { normal, seeded } from './random.ts';

interface Size {
  size: number;
  queries: number;
}

const CLUSTERS = 12;
const NOISE_SHARE = 0.05;

/** Points spread evenly over the unit cube. */
export function uniform(sample: Size, dimensions = 2): PointSet {
  const random = seeded(2);
  const points = Array.from({ length: sample.size + sample.queries }, () =>
    Array.from({ length: dimensions }, random),
  );
  return holdOut(`uniform ${dimensions}-D`, euclidean, points, sample);
}

/** Gaussian clusters of different widths in the unit square, over a little even noise. */
export function clustered(sample: Size): PointSet {
  const random = seeded(3);
  const clusters = Array.from({ length: CLUSTERS }, () => ({
    center: [0.1 + 0.8 * random(), 0.1 + 0.8 * random()],
    width: 0.005 + 0.035 * random(),
  }));
  const points = Array.from({ length: sample.size + sample.queries }, () => {
    if (random() < NOISE_SHARE) return [random(), random()];
    const { center, width } = clusters[Math.floor(random() * CLUSTERS)];
    return center.map((middle) => middle + width * normal(random));
  });
  return holdOut('clustered 2-D', euclidean, points, sample);
}

/** Points in the unit square, made one at a time so that the input itself takes no memory. */
export function* streamPoints(count: number, seed = 4): Generator<Item<number[]>> {
  const random = seeded(seed);
  for (let id = 0; id < count; id++) yield { id, value: [random(), random()] };
}

/** Queries to go with {@link streamPoints}. */
export function streamQueries(count: number): number[][] {
  return Array.from(streamPoints(count, 5), ({ value }) => value);
}
