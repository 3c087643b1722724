/**
 * The depots nearest by road, when every road distance is a request to a routing service. The service here is
 * simulated. As the crow flies is a lower bound; the town's street grid gives an upper one.
 */
import { setTimeout as delay } from 'node:timers/promises';
import { euclidean, manhattan, MultiStepIndex, QueryStats } from 'hinterland';

/** Kilometres east and north of the town hall. */
type Position = [number, number];

/** Stands in for `fetch(url, { signal })`. Diagonal avenues save some of the way along the grid. */
async function requestRoute(from: Position, to: Position, signal?: AbortSignal): Promise<number> {
  await delay(20, undefined, { signal });
  const saved = Math.abs(Math.sin(from[0] * to[1] + from[1] * to[0]));
  return saved * euclidean.distance(from, to) + (1 - saved) * manhattan.distance(from, to);
}

const depots = new MultiStepIndex<Position>({
  distance: (customer, depot, _cutoff, signal) => requestRoute(customer, depot, signal),
  bounds: {
    embed: (position) => position,
    upper: (customer, depot) => manhattan.distance(customer, depot),
  },
});

// A sunflower spiral spreads the depots evenly.
depots.load(
  Array.from({ length: 2000 }, (_, i) => {
    const [radius, angle] = [0.5 * Math.sqrt(i), 2.39996 * i];
    return { id: `depot ${i}`, value: [radius * Math.cos(angle), radius * Math.sin(angle)] };
  }),
);

const stats = new QueryStats();
const search = depots.nearestAsync([3.2, -7.5], {
  k: 12,
  concurrency: 4,
  signal: AbortSignal.timeout(60_000),
  stats,
});
for await (const { id, lower, upper } of search) {
  const way = lower === upper ? lower.toFixed(2) : `${lower.toFixed(2)} to ${upper.toFixed(2)}`;
  console.log(`${id}: ${way} km, certain after ${stats.refinements} requests`);
}
console.log(`${stats.refinements} requests for ${depots.size} depots.`);
