/** Every benchmark, by suite, and how names on the command line choose among them. */
import type { Benchmark, Settings } from './benchmark.ts';
import { dragging } from './suites/explorer/dragging.ts';
import { wholeJobs } from './suites/jobs/whole-jobs.ts';
import { loadPayloads, whereEmbeddings, wherePlaces } from './suites/jobs/conditions.ts';
import { liveAnswers } from './suites/live/ticks.ts';
import { paperMetric, paperOverK, paperOverSize, paperSetsAtOne } from './suites/paper/comparisons.ts';
import { knnOrder } from './suites/paper/knn-order.ts';
import { multistep } from './suites/paper/multistep.ts';
import { pageCharts } from './suites/paper/page-charts.ts';
import { mtreePages, reversePages, tplPages } from './suites/paper/pages.ts';
import { paperPruning } from './suites/paper/pruning.ts';
import { bulkLoad, insert, moves } from './suites/peers/building.ts';
import { mtreePlaces, mtreeWords, reverseWords } from './suites/peers/distance-calls.ts';
import { joinGlobe, joinPlaces } from './suites/peers/joins.ts';
import { knnHaversine, knnMnist, knnPlaces } from './suites/peers/queries.ts';
import { reverseMtree, reversePlaces } from './suites/peers/reverse.ts';
import { threads } from './suites/peers/threads.ts';
import { competitors } from './suites/precompute/competitors.ts';
import { precomputeMnist, precomputePlaces, precomputeWords } from './suites/precompute/precomputed.ts';
import { churn } from './suites/scale/churn.ts';
import { commands } from './suites/scale/commands.ts';
import { growth } from './suites/scale/growth.ts';
import { largeFile } from './suites/scale/large-file.ts';
import { memory } from './suites/scale/memory.ts';
import { pastCache } from './suites/scale/past-cache.ts';
import { hashesBenchmark } from './suites/scans/hashes.ts';
import { largeReverse, largeScans } from './suites/scans/large.ts';
import { joinEmbeddings, nativePeers } from './suites/scans/native.ts';
import { textsBenchmark } from './suites/scans/texts.ts';
import { changedCodes, embeddingsRoom } from './suites/scans/upkeep.ts';
import { graphEmbeddings, knnEmbeddings, knnUniform, reverseEmbeddings } from './suites/scans/vectors.ts';
import { cluster } from './suites/serve/cluster.ts';
import { remoteLarge, remotePlaces } from './suites/serve/remote.ts';
import { joinInside } from './suites/shapes/inside.ts';
import { pointsInCounties, rectangles } from './suites/shapes/queries.ts';
import { storedSeries } from './suites/shapes/stored-series.ts';
import { bestSite } from './suites/sites/best-site.ts';
import { boxes } from './suites/sites/boxes.ts';
import { own, ownData } from './suites/trees/own.ts';
import { chooseTree } from './suites/trees/samples.ts';

/** These run on the user's file, if there is one, in place of their own data. */
const PAPERS = [
  paperSetsAtOne,
  paperOverSize,
  paperOverK,
  paperMetric,
  paperPruning,
  knnOrder,
  multistep,
].map((benchmark): Benchmark => ({
  ...benchmark,
  run: async (settings) =>
    benchmark.run({ ...settings, own: settings.file === undefined ? undefined : await ownData(settings) }),
}));

export const SUITES = new Map<string, readonly Benchmark[]>([
  ['pages', [reversePages, tplPages, mtreePages, competitors]],
  [
    'peers',
    [
      knnPlaces,
      knnHaversine,
      joinPlaces,
      joinGlobe,
      reversePlaces,
      reverseMtree,
      bulkLoad,
      insert,
      moves,
      mtreePlaces,
      mtreeWords,
      knnMnist,
      reverseWords,
      threads,
    ],
  ],
  [
    'scans',
    [
      knnEmbeddings,
      reverseEmbeddings,
      graphEmbeddings,
      joinEmbeddings,
      knnUniform,
      textsBenchmark,
      hashesBenchmark,
      embeddingsRoom,
      changedCodes,
      largeScans,
      largeReverse,
      nativePeers,
    ],
  ],
  ['jobs', [wholeJobs]],
  ['precompute', [precomputePlaces, precomputeWords, precomputeMnist]],
  ['scale', [growth, memory, largeFile, churn, commands, pastCache]],
  ['conditions', [wherePlaces, whereEmbeddings, loadPayloads]],
  ['papers', PAPERS],
  ['trees', [chooseTree]],
  ['sites', [boxes, bestSite]],
  ['shapes', [pointsInCounties, rectangles, joinInside, storedSeries]],
  ['serve', [remotePlaces, remoteLarge, cluster]],
  ['live', [liveAnswers]],
  ['explorer', [dragging]],
]);

const ALL = [...SUITES.values()].flat();

export function benchmarkNamed(name: string): Benchmark {
  const benchmark = [...ALL, own, pageCharts].find((candidate) => candidate.name === name);
  if (benchmark === undefined)
    throw new Error(`no suite or benchmark is called "${name}"; --list shows them`);
  return benchmark;
}

/** Slow benchmarks are chosen by their own name, or else in the quick and full modes. */
export function select(
  names: readonly string[],
  { mode, file, index, metric, chartsDir }: Settings,
): Benchmark[] {
  const inMode = (suite: readonly Benchmark[]): Benchmark[] =>
    suite.filter(({ slow }) => !slow || mode !== 'default');
  const chosen = names.flatMap((name) => {
    const suite = SUITES.get(name);
    return suite === undefined ? [benchmarkNamed(name)] : inMode(suite);
  });
  const isForPapers = file !== undefined && index === undefined && chosen.some((one) => PAPERS.includes(one));
  if ((file ?? index ?? metric) !== undefined && !isForPapers) chosen.push(own);
  if (chartsDir !== undefined) chosen.push(pageCharts);
  return chosen.length === 0 ? inMode(ALL) : [...new Set(chosen)];
}
