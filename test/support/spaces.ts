/** Every metric, with values chosen to be awkward: ties, clusters, extreme scales and large sizes. */
import {
  angular,
  ARTree,
  chebyshev,
  euclidean,
  hamming,
  haversine,
  jaccard,
  levenshtein,
  manhattan,
  minkowski,
  MTree,
} from 'hinterland';
import { below, pick, times } from './random.ts';

export const KINDS = ['artree', 'mtree'];

const grid = (dimensions, side) => (random) => times(dimensions, () => below(side, random));
const uniform = (dimensions, extent) => (random) => times(dimensions, () => (random() - 0.5) * extent);

/** Tenths are not doubles, so distances that should tie differ in their last bit. */
const tenths = (dimensions, side) => (random) => times(dimensions, () => below(side, random) * 0.1);

function clustered(random) {
  const spread = pick([1e-9, 1e-3, 1], random);
  return [1e6 * below(2, random) + spread * random(), 10 * below(3, random) + spread * random()];
}

const anyScale = (random) =>
  times(2, () => (below(7, random) - 3) * pick([5e-324, 1e-162, 1e-45, 1, 2e38, 3e149], random));

function place(random) {
  const nudge = () => pick([0, 1e-9, 0.01, 5], random) * random();
  const side = () => pick([-1, 1], random);
  return pick(
    [
      () => [360 * random() - 180, 180 * random() - 90],
      () => [side() * (180 - nudge()), side() * nudge()],
      () => [360 * random() - 180, side() * (90 - nudge())],
      () => [45 * below(9, random) - 180, 30 * below(7, random) - 90],
      () => [side() * nudge(), side() * nudge()],
    ],
    random,
  )();
}

function direction(random) {
  const scale = pick([1, 0.1, 3, 1e-200, 1e140], random);
  return [below(5, random) - 2, below(5, random) - 2, pick([-1, 1, 2], random)].map((x) => x * scale);
}

function word(random) {
  const letters = times(below(7, random), () => pick(['a', 'b', 'c', 'a', 'b', 'é', '😀', '\ud800'], random));
  return (random() < 0.03 ? '語'.repeat(100 + below(20, random)) : '') + letters.join('');
}

const bits = (random) => Uint8Array.from(times(3, () => below(256, random) & below(256, random) & 0x3f));
const tags = (random) =>
  new Set(times(below(6, random), () => pick([0, 1, 2, 3, 4, '1', 'a', null], random)));

/** A custom metric on objects, with a fast path, where some values are larger than a small page. */
const clock = {
  name: 'clock',
  integer: true,
  distance: (a, b) => Math.min(Math.abs(a.minute - b.minute), 60 - Math.abs(a.minute - b.minute)),
  distanceWithin(a, b, cutoff) {
    return this.distance(a, b) > cutoff ? Infinity : this.distance(a, b);
  },
};
const moment = (random) => ({
  minute: below(60, random),
  note: 'n'.repeat(pick([0, 0, 9, 60, 1500], random)),
});
const coarse = {
  name: 'coarse',
  tolerance: 0.05,
  distance: (a, b) => Math.round(10 * Math.abs(a - b)) / 10,
};
const root = { name: 'root', distance: (a, b) => Math.sqrt(Math.abs(a - b)) };

export const PLANE = { name: 'the plane', metric: euclidean, dimensions: 2, draw: uniform(2, 100) };
export const GRID = { name: 'a euclidean grid', metric: euclidean, dimensions: 2, draw: grid(2, 12) };
export const WORDS = { name: 'words', metric: levenshtein, draw: word };

/** Those with `dimensions` suit both trees. */
export const SPACES = [
  PLANE,
  GRID,
  { name: 'tenths on a line', metric: euclidean, dimensions: 1, draw: tenths(1, 90) },
  { name: 'tight clusters', metric: euclidean, dimensions: 2, draw: clustered },
  { name: 'all scales', metric: euclidean, dimensions: 2, draw: anyScale },
  { name: 'five dimensions', metric: euclidean, dimensions: 5, draw: uniform(5, 1) },
  { name: 'manhattan tenths', metric: manhattan, dimensions: 3, draw: tenths(3, 7) },
  { name: 'a chebyshev grid', metric: chebyshev, dimensions: 2, draw: grid(2, 15) },
  { name: 'a minkowski(3) grid', metric: minkowski(3), dimensions: 2, draw: grid(2, 12) },
  { name: 'minkowski(7.5) at all scales', metric: minkowski(7.5), dimensions: 2, draw: anyScale },
  { name: 'the globe', metric: haversine, dimensions: 2, draw: place },
  { name: 'directions', metric: angular, draw: direction },
  { name: 'long vectors', metric: euclidean, draw: uniform(70, 1) },
  WORDS,
  { name: 'bits', metric: hamming, draw: bits },
  { name: 'sets', metric: jaccard, draw: tags },
  { name: 'a clock', metric: clock, draw: moment },
  { name: 'coarsely rounded gaps', metric: coarse, draw: (random) => 8 * random() },
  { name: 'roots of gaps', metric: root, draw: (random) => below(200, random) / 3 },
];

export const kindsFor = (space) => (space.dimensions === undefined ? ['mtree'] : KINDS);

/** Each space with each tree that takes it. */
export const PAIRINGS = SPACES.flatMap((space) => kindsFor(space).map((kind) => [kind, space.name, space]));

/** The smallest page that the space's boxes fit, for the deepest tree. */
export const smallPage = ({ dimensions = 0 }) => (dimensions > 3 ? 512 : 256);

export function createTree(kind, { metric, dimensions }, { pivots, ...options } = {}) {
  return kind === 'artree'
    ? new ARTree({ dimensions, metric, ...options })
    : new MTree({ metric, pivots, ...options });
}

export const numbered = (values) => values.map((value, id) => ({ id, value }));

export const drawItems = (space, count, random) => numbered(times(count, () => space.draw(random)));

export const FILLS = ['loaded', 'inserted'];

export function filledTree(kind, space, items, { fill = 'loaded', ...options } = {}) {
  const tree = createTree(kind, space, options);
  if (fill === 'loaded') tree.load(items);
  else for (const item of items) tree.insert(item);
  return tree;
}
