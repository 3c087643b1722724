/** Batches of queries on a pool of two threads, against one. */
import { existsSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { nearest, reverseNearest, type Vector } from 'hinterland';
import type * as NodeEntry from 'hinterland/node';
import { combine, sized, timingFor, type Benchmark } from '../../benchmark.ts';
import { labelOf } from '../../data/data-set.ts';
import { places } from '../../data/packaged.ts';
import { checkAnswers } from '../../measure/answers.ts';
import { Referee } from '../../measure/referee.ts';
import { scratchPath } from '../../measure/scratch.ts';
import { artreeOf } from '../../measure/trees.ts';
import { timeSideBySideAsync } from '../../timing.ts';
import { K, reportRace } from './libraries.ts';
import { placesSample } from './queries.ts';

/** Relative to `bench/dist`, where this module runs. A pool starts its workers from the built package. */
const BUILT_NODE_ENTRY = '../../dist/node.js';

const QUERIES = [
  { kind: 'nearest', label: '10NN', search: nearest, repeats: 20 },
  { kind: 'reverseNearest', label: 'reverse 10NN', search: reverseNearest, repeats: 4 },
] as const;

export const threads: Benchmark = {
  name: 'threads',
  about: 'Batches of 10NN and reverse 10NN queries on 2 threads, against 1',
  async run(settings) {
    const entry = new URL(BUILT_NODE_ENTRY, import.meta.url);
    if (!existsSync(entry)) throw new Error('the package is not built; run `npm run setup` first');
    const { openPool } = (await import(entry.href)) as typeof NodeEntry;

    const set = places(placesSample(settings));
    const referee = new Referee(set);
    const tree = artreeOf(set);
    const path = scratchPath();
    writeFileSync(path, tree.toBytes());
    const one = await openPool(path, { threads: 1 });
    const two = await openPool(path, { threads: 2 });

    const reports = [];
    for (const { kind, label, search, repeats } of QUERIES) {
      const repeated = <T>(list: T[]): T[] =>
        Array.from({ length: sized(settings, 2, repeats) }, () => list).flat();
      const queries = repeated<Vector>(set.queries);
      const expected = repeated(set.queries.map((query) => referee[kind](query, K)));
      const competitors = [
        { name: 'a pool of 2 threads', run: () => two[kind](queries, { k: K }) },
        { name: 'a pool of 1 thread', run: () => one[kind](queries, { k: K }) },
        {
          name: 'no pool',
          run: () => Promise.resolve(queries.map((query) => search(tree, query, { k: K }))),
        },
      ].map((competitor) => ({ ...competitor, operations: queries.length }));
      for (const { name, run } of competitors) checkAnswers(name, await run(), expected);

      const timings = await timeSideBySideAsync(competitors, timingFor(settings));
      const [ours, rival] = timings;
      const title = `Batches of ${label} on ${labelOf(set)}, ${availableParallelism()} cores`;
      const target = { work: `A batch of ${label} queries on 2 threads`, atMost: 0.65 };
      reports.push(reportRace({ title, operation: 'query', timings, ours, rival, target }));
    }
    await Promise.all([one.close(), two.close()]);
    return combine(reports);
  },
};
