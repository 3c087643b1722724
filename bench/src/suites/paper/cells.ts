/** The data sets, sizes and values of k in the experiments of the reverse kNN paper (Achtert et al., EDBT 2009). */
import { manhattan } from 'hinterland';
import { sized, type Settings } from '../../benchmark.ts';
import type { PointSet } from '../../data/data-set.ts';
import { CLOUDS, GENES, pointsFrom } from '../../data/folder.ts';
import { places } from '../../data/packaged.ts';
import { clustered, uniform } from '../../data/synthetic.ts';

const SYNTHETIC = [uniform, clustered];

export function queryCount(settings: Settings): number {
  return sized(settings, 10, 200, 1000);
}

export function valuesOfK(settings: Settings): number[] {
  return sized(settings, [1, 10], [1, 10, 50], [1, 10, 25, 50]);
}

/** Uniform and clustered 2-D points. */
export function syntheticSets(settings: Settings): PointSet[] {
  const size = sized(settings, 2000, 20_000, 50_000);
  return SYNTHETIC.map((make) => make({ size, queries: queryCount(settings) }));
}

/** The same under L1, for the M-tree. */
export function metricSets(settings: Settings): PointSet[] {
  return syntheticSets(settings).map((set) => ({ ...set, metric: manhattan }));
}

/** The paper's four sets, of which genes and clouds need `--data`. */
export function paperSets(settings: Settings): PointSet[] {
  const size = sized(settings, 1000, undefined);
  const real = [
    pointsFrom(settings.dataDir, GENES, { size, queries: queryCount(settings) }),
    // Queries in nine dimensions are too slow to ask as many.
    pointsFrom(settings.dataDir, CLOUDS, { size, queries: sized(settings, 5, 30, 100) }),
  ];
  return [...syntheticSets(settings), ...real.filter((set) => set !== undefined)];
}

export function placesSet(settings: Settings): PointSet {
  return places(
    sized(
      settings,
      { size: 5000, queries: 20 },
      { size: Infinity, queries: 500 },
      { size: Infinity, queries: 1000 },
    ),
  );
}

/** For each synthetic distribution, the same set at growing sizes. */
export function growingSets(settings: Settings): PointSet[][] {
  const sizes = sized(settings, [1000, 3000], [1000, 10_000, 30_000], [1000, 10_000, 30_000, 100_000]);
  return SYNTHETIC.map((make) => sizes.map((size) => make({ size, queries: queryCount(settings) })));
}

export function missingDataNote({ dataDir }: Settings): string {
  return dataDir === undefined ? ' Genes and clouds are left out; add them with --data.' : '';
}
