/** The four experiments of Kriegel et al. (SSTD 2007, figures 6 to 9), as tables of means over the queries. */
import type { MultiStepStrategy } from 'hinterland';
import type { Counts, Trial } from './counting.ts';
import { PIVOTS } from './workloads.ts';

export interface MultiStepTable {
  title: string;
  note?: string;
  columns: string[];
  rows: (string | number)[][];
}

type Figure = (trial: Trial) => number;

const EARLY_OUTPUT_KS = [250, 1000];
const EARLY_OUTPUT_STEPS = [0, 10, 25, 50, 100, 250, 500];

function total({ trials }: Counts, figure: Figure): number {
  return trials.reduce((sum, trial) => sum + figure(trial), 0);
}

function mean(counts: Counts, figure: Figure): number {
  return Math.round((10 * total(counts, figure)) / counts.trials.length) / 10;
}

function percent(counts: Counts, part: Figure, whole: Figure): number {
  return Math.round((1000 * total(counts, part)) / Math.max(total(counts, whole), 1)) / 10;
}

function refinementsOf(strategy: MultiStepStrategy): Figure {
  return ({ runs }) => runs[strategy].refinements;
}

/** The optimal strategy's refinements, in per cent of those with lower bounds only. */
export function shareOfLowerBound(counts: Counts): number {
  return percent(counts, refinementsOf('optimal'), refinementsOf('lower-bound'));
}

function tabulate(
  all: readonly Counts[],
  columns: Record<string, (counts: Counts) => number>,
): Pick<MultiStepTable, 'columns' | 'rows'> {
  return {
    columns: ['data', 'k', ...Object.keys(columns)],
    rows: all.map((counts) => [
      counts.workload,
      counts.k,
      ...Object.values(columns).map((cell) => cell(counts)),
    ]),
  };
}

const meanOf = (figure: Figure) => (counts: Counts) => mean(counts, figure);
const percentOf = (part: Figure, whole: Figure) => (counts: Counts) => percent(counts, part, whole);

export function unrefinedTable(all: readonly Counts[]): MultiStepTable {
  const hits: Figure = (trial) => trial.hits;
  const fetched: Figure = (trial) => trial.fetched;
  return {
    title: 'Multi-step kNN: candidates that need no refinement',
    note: 'Hits include ties. A search with lower bounds only refines every hit.',
    ...tabulate(all, {
      hits: meanOf(hits),
      'hits unrefined, %': percentOf((trial) => trial.unrefinedHits, hits),
      fetched: meanOf(fetched),
      'fetched unrefined, %': percentOf((trial) => trial.fetched - trial.runs.optimal.refinements, fetched),
    }),
  };
}

export function refinementTable(all: readonly Counts[]): MultiStepTable {
  return {
    title: 'Multi-step kNN: refinements a query',
    note:
      'The least possible are those that stay undecided even if all other distances are known; Lemma 1 counts ' +
      'all whose bounds enclose the kNN distance. Every query is checked to refine a set between the two. ' +
      `Pivot bounds cost every strategy ${PIVOTS} more distances a query.`,
    ...tabulate(all, {
      'least possible': meanOf((trial) => trial.leastPossible),
      optimal: meanOf(refinementsOf('optimal')),
      'Lemma 1': meanOf((trial) => trial.lemma),
      'lower-bound': meanOf(refinementsOf('lower-bound')),
      'optimal / lower-bound, %': shareOfLowerBound,
      range: meanOf(refinementsOf('range')),
      immediate: meanOf(refinementsOf('immediate')),
    }),
  };
}

export function queueTable(all: readonly Counts[]): MultiStepTable {
  const uncut: Figure = (trial) => trial.peakUncutQueue;
  return {
    title: "Multi-step kNN: the size of the ranking's queue",
    note: 'The most items and subtrees that wait at any fetch, without and with the cut at the k-th upper bound.',
    ...tabulate(all, {
      uncut: meanOf(uncut),
      cut: meanOf((trial) => trial.peakQueue),
      'saved, %': percentOf((trial) => trial.peakUncutQueue - trial.peakQueue, uncut),
    }),
  };
}

export function earlyOutputTable(all: readonly Counts[]): MultiStepTable {
  const strategies: MultiStepStrategy[] = ['optimal', 'lower-bound'];
  const rowsOf = (counts: Counts): (string | number)[][] =>
    strategies.map((strategy) => [
      counts.workload,
      counts.k,
      strategy,
      ...EARLY_OUTPUT_STEPS.map((step) =>
        mean(counts, ({ runs }) => runs[strategy].reportedAfter.filter((before) => before <= step).length),
      ),
    ]);
  return {
    title: 'Multi-step kNN: early output',
    note: 'Hits reported after so many refinements.',
    columns: ['data', 'k', 'strategy', ...EARLY_OUTPUT_STEPS.map((step) => `after ${step}`)],
    rows: all.filter(({ k }) => EARLY_OUTPUT_KS.includes(k)).flatMap(rowsOf),
  };
}
