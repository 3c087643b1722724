/** One step of the large-file benchmark. It has a process to itself, whose peak memory is then the step's. */
import { ARTree, type Store } from 'hinterland';
import { fileStore } from 'hinterland/node';
import { PAGE_SIZE } from '../../baselines/page-buffer.ts';
import { streamPoints, streamQueries } from '../../data/synthetic.ts';
import { serve } from '../../processes.ts';
import { timeOnce } from '../../timing.ts';
import { askBoth, type Sampled } from './streamed-answers.ts';

export type Step =
  { kind: 'load'; path: string; points: number } | { kind: 'query'; path: string; queries: number };

export interface Loaded {
  seconds: number;
  peakBytes: number;
}

export interface Queried extends Loaded {
  pagesToOpen: number;
  cacheMisses: number;
  samples: Sampled[];
}

const CACHE_BYTES = 64 * 2 ** 20;

function load(path: string, points: number): Loaded {
  const { seconds } = timeOnce(() => {
    const tree = new ARTree({ dimensions: 2, store: fileStore(path) });
    tree.load(streamPoints(points));
    tree.close();
  });
  return { seconds, peakBytes: peakBytes() };
}

function query(path: string, count: number): Queried {
  const store = fileStore(path);
  const pagesRead = countReads(store);
  const tree = new ARTree({ dimensions: 2, store, cacheBytes: CACHE_BYTES });
  const pagesToOpen = pagesRead();
  const queries = streamQueries(count);
  const { seconds } = timeOnce(() => queries.forEach((point) => askBoth(tree, point)));
  const { cacheMisses } = tree.io;
  const samples = queries.slice(0, 10).map((point) => askBoth(tree, point));
  tree.close();
  return { seconds, peakBytes: peakBytes(), pagesToOpen, cacheMisses, samples };
}

/** Counts at the store, where the reads of the headers show too. Part of a page counts as a page. */
function countReads(store: Store): () => number {
  const read = store.read.bind(store);
  let pages = 0;
  store.read = (offset, length) => {
    pages += Math.ceil(length / PAGE_SIZE);
    return read(offset, length);
  };
  return () => pages;
}

function peakBytes(): number {
  return process.resourceUsage().maxRSS * 1024;
}

serve((step: Step) => (step.kind === 'load' ? load(step.path, step.points) : query(step.path, step.queries)));
