/** The multi-step experiments as one benchmark. */
import type { Benchmark, Table } from '../../benchmark.ts';
import { runMultiStep } from '../../multistep/index.ts';

export const multistep: Benchmark = {
  name: 'multistep',
  about: 'Refinements in multi-step kNN search, and time warping against a scan',
  run({ dataDir, mode }) {
    const tables = runMultiStep({ dataDir, quick: mode === 'quick' });
    // The targets are set for the real data. Without it their table stays a table, and gets no verdicts.
    const isJudged = ({ columns }: Table): boolean => dataDir !== undefined && columns.includes('at most');
    return {
      tables: tables.filter((table) => !isJudged(table)),
      targets: tables
        .filter(isJudged)
        .flatMap(({ rows }) => rows)
        .map(([work, unit, measured, atMost]) => ({
          work: `Multi-step kNN, ${work}`,
          unit: String(unit),
          measured: Number(measured),
          atMost: Number(atMost),
        })),
    };
  },
};
