/** The multi-step benchmark: the experiments of Kriegel et al. (SSTD 2007), and time warping against a scan. */
import { QUICK_TIMING, ratioOf } from '../timing.ts';
import { countWork } from './counting.ts';
import {
  earlyOutputTable,
  type MultiStepTable,
  queueTable,
  refinementTable,
  shareOfLowerBound,
  unrefinedTable,
} from './tables.ts';
import { timeWarping, WARPING_K } from './warping-time.ts';
import { type MultiStepSettings, parts, proteins, roads, spokenDigits } from './workloads.ts';

const KS = [1, 10, 50, 100, 250, 500, 1000];
const QUICK_KS = [10, 250, 1000];

const threeDigits = (figure: number): number => Number(figure.toPrecision(3));

export function runMultiStep(settings: MultiStepSettings = {}): MultiStepTable[] {
  const { quick = false } = settings;
  const ks = quick ? QUICK_KS : KS;
  const series = spokenDigits(settings);
  const timings = timeWarping(series, quick ? QUICK_TIMING : {});
  const [plainScan, pruningScan, optimal] = timings;
  const onRoads = countWork(roads(settings), ks);
  const counts = [
    ...onRoads,
    ...countWork(proteins(settings), ks),
    ...countWork(parts(settings), ks),
    ...countWork(series, ks),
  ];
  const largest = onRoads[onRoads.length - 1];
  return [
    unrefinedTable(counts),
    refinementTable(counts),
    queueTable(counts),
    earlyOutputTable(counts),
    {
      title: `Multi-step kNN: ${WARPING_K}NN under time warping, ${series.name}`,
      note: "The first scan abandons when a whole row is above the cutoff. The second calls the index's own distance, which also skips the cells above it.",
      columns: ['search', 'ms a query', 'x the first scan', 'x the second scan'],
      rows: timings.map((timing) => [
        timing.name,
        ...[1000 * timing.seconds, ratioOf(timing, plainScan), ratioOf(timing, pruningScan)].map(threeDigits),
      ]),
    },
    {
      title: 'Multi-step kNN: targets',
      note: 'They are set for the real roads and spoken digits, which --data adds.',
      columns: ['work', 'unit', 'measured', 'at most'],
      rows: [
        [
          `${largest.workload}, k = ${largest.k}`,
          "% of lower-bound's refinements",
          shareOfLowerBound(largest),
          55,
        ],
        ...[plainScan, pruningScan].map((scan) => [
          `${series.name}, k = ${WARPING_K}`,
          `x the time of an ${scan.name}`,
          threeDigits(ratioOf(optimal, scan)),
          0.25,
        ]),
      ],
    },
  ];
}
