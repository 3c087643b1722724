/** The time of a kNN query under time warping, against a scan that abandons early. */
import type { MultiStepStrategy, Vector } from 'hinterland';
import { type Competitor, type Timing, type TimingOptions, timeSideBySide } from '../timing.ts';
import type { Workload } from './workloads.ts';

export const WARPING_K = 10;

/** The ids of the k nearest and their ties. It calls the index's own distance, cut off at the k-th best so far. */
export function earlyAbandoningScan(workload: Workload<Vector>, query: Vector, k: number): number[] {
  const best: { id: number; distance: number }[] = [];
  let cutoff = Infinity;
  for (let id = 0; id < workload.values.length; id++) {
    const distance = workload.distance(query, workload.values[id], cutoff);
    if (distance > cutoff) continue;
    best.splice(best.findLastIndex((other) => other.distance <= distance) + 1, 0, { id, distance });
    if (best.length >= k) cutoff = best[k - 1].distance;
    while (best[best.length - 1].distance > cutoff) best.pop();
  }
  return best.map(({ id }) => id);
}

/** The scan, then the optimal strategy, then lower bounds only. */
export function timeWarping(workload: Workload<Vector>, options: TimingOptions): Timing[] {
  const { index, queries } = workload;
  const competitor = (name: string, search: (query: Vector) => unknown[]): Competitor<string> => ({
    name,
    run: () => queries.map((query) => search(query).sort().join()).join(' '),
    operations: queries.length,
  });
  const indexed = (strategy: MultiStepStrategy): Competitor<string> =>
    competitor(`MultiStepIndex, ${strategy}`, (query) =>
      Array.from(index.nearest(query, { k: WARPING_K, strategy }), ({ id }) => id),
    );
  const competitors = [
    competitor('early-abandoning scan', (query) => earlyAbandoningScan(workload, query, WARPING_K)),
    indexed('optimal'),
    indexed('lower-bound'),
  ];
  if (new Set(competitors.map((one) => one.run())).size > 1) {
    throw new Error(`${workload.name}: the index and the scan disagree`);
  }
  return timeSideBySide(competitors, options);
}
