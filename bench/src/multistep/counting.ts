/** Runs every strategy on a workload, checks it against a scan, and counts its work. */
import {
  type BoundedNeighbor,
  type Id,
  multiStepNearest,
  type MultiStepStrategy,
  QueryStats,
} from 'hinterland';
import type { Workload } from './workloads.ts';

/** What one strategy did for one query. */
export interface Run {
  refinements: number;
  /** For each hit, how many refinements came before it. */
  reportedAfter: number[];
}

/** What one query cost at one k. */
export interface Trial {
  runs: Record<MultiStepStrategy, Run>;
  hits: number;
  unrefinedHits: number;
  fetched: number;
  /** The candidates that no correct search can leave unrefined. */
  leastPossible: number;
  /** The candidates whose bounds enclose the kNN distance. */
  lemma: number;
  peakQueue: number;
  peakUncutQueue: number;
}

export interface Counts {
  workload: string;
  k: number;
  /** One a query. */
  trials: Trial[];
}

/** All that there is to know about a query: each item's distance, by id, and its bounds. */
interface Truth {
  exact: Float64Array;
  ascending: Float64Array;
  bounds: BoundedNeighbor[];
}

export function countWork<V>(workload: Workload<V>, ks: readonly number[]): Counts[] {
  const counts = ks
    .filter((k) => k < workload.values.length)
    .map((k): Counts => ({ workload: workload.name, k, trials: [] }));
  for (const query of workload.queries) {
    const exact = Float64Array.from(workload.values, (value) => workload.distance(query, value));
    const truth = { exact, ascending: exact.toSorted(), bounds: [...workload.index.candidates(query)] };
    for (const { k, trials } of counts) trials.push(runTrial(workload, query, k, truth));
  }
  return counts;
}

function runTrial<V>(workload: Workload<V>, query: V, k: number, truth: Truth): Trial {
  const answer = new Set<Id>(
    Array.from(truth.exact.keys()).filter((id) => truth.exact[id] <= truth.ascending[k - 1]),
  );
  const run = (strategy: MultiStepStrategy): Run => {
    const stats = new QueryStats();
    const missing = new Set(answer);
    const reportedAfter: number[] = [];
    for (const { id } of workload.index.nearest(query, { k, strategy, stats })) {
      missing.delete(id);
      reportedAfter.push(stats.refinements);
    }
    if (missing.size > 0 || reportedAfter.length !== answer.size) {
      throw new Error(`${workload.name}, k = ${k}: the ${strategy} strategy disagrees with a scan`);
    }
    return { refinements: stats.refinements, reportedAfter };
  };

  const { refined, fetched, peakQueue } = observe(workload, query, k, truth, true);
  const { needed, allowed } = refinementSets(truth, k);
  if (needed.some((id) => !refined.has(id)) || [...refined].some((id) => !allowed.has(id))) {
    throw new Error(`${workload.name}, k = ${k}: the refinements are not the optimal ones`);
  }
  return {
    runs: {
      optimal: run('optimal'),
      'lower-bound': run('lower-bound'),
      range: run('range'),
      immediate: run('immediate'),
    },
    hits: answer.size,
    unrefinedHits: [...answer].filter((id) => !refined.has(id)).length,
    fetched,
    leastPossible: needed.length,
    lemma: allowed.size,
    peakQueue,
    peakUncutQueue: observe(workload, query, k, truth, false).peakQueue,
  };
}

/**
 * An item is needed if it stays undecided even when all other distances are known: a non-member whose lower
 * bound reaches the kNN distance, or a member whose upper bound passes the next distance after that.
 */
function refinementSets({ exact, ascending, bounds }: Truth, k: number): { needed: Id[]; allowed: Set<Id> } {
  const [kth, next] = [ascending[k - 1], ascending[k]];
  const enclosing = bounds.filter(({ lower, upper }) => lower <= kth && kth <= upper && lower < upper);
  return {
    needed: enclosing
      .filter(({ id, upper }) => exact[id as number] > kth || upper > next)
      .map(({ id }) => id),
    allowed: new Set(enclosing.map(({ id }) => id)),
  };
}

/** The optimal search, watched from between the filter and the refinement. */
function observe<V>(
  { index }: Workload<V>,
  query: V,
  k: number,
  { exact }: Truth,
  cutsQueue: boolean,
): { refined: Set<Id>; fetched: number; peakQueue: number } {
  const seen = { refined: new Set<Id>(), fetched: 0, peakQueue: 0 };
  const queue = index.candidates(query);
  const next = (cutoff?: number): IteratorResult<BoundedNeighbor> => {
    const step = queue.next(cutsQueue ? cutoff : Infinity);
    if (step.done !== true) seen.fetched++;
    seen.peakQueue = Math.max(seen.peakQueue, queue.queueSize);
    return step;
  };
  const distance = (id: Id): number => {
    seen.refined.add(id);
    return exact[id as number];
  };
  Array.from(multiStepNearest({ [Symbol.iterator]: () => ({ next }) }, distance, { k }));
  return seen;
}
