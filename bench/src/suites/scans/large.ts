/** The races against scans at ten times the size, where no processor cache holds the codes. */
import { type Benchmark, combine, type Settings, sized } from '../../benchmark.ts';
import type { EmbeddingSet } from '../../data/embeddings.ts';
import { hashes } from './data.ts';
import { hashRaces } from './hashes.ts';
import { embeddingsOf, knnRace, reverseRace, WORDS } from './vectors.ts';

function manyWords(settings: Settings, queries: number): EmbeddingSet {
  return embeddingsOf(settings, { ...WORDS, size: sized(settings, 100_000, 1_000_000) }, queries);
}

export const largeScans: Benchmark = {
  name: 'large-scans',
  about: '10NN on 1 million embeddings, and searches on 2 million hashes',
  slow: true,
  run: (settings) =>
    combine([
      knnRace(settings, manyWords(settings, 8), 0.4),
      hashRaces(settings, hashes(sized(settings, 2000, 2_000_000), 10)),
    ]),
};

export const largeReverse: Benchmark = {
  name: 'large-reverse',
  about: 'Reverse 10NN on 1 million embeddings; checking the answers takes far longer than finding them',
  slow: true,
  run: (settings) => reverseRace(settings, manyWords(settings, 200), false),
};
