/** Both trees and a scan on data of every kind, from two dimensions to where pruning fails. */
import { combine, sized, type Benchmark, type Report } from '../../benchmark.ts';
import { OTHER_POINT_FILES, pointsFrom, voxelsFrom } from '../../data/folder.ts';
import { mnist, places, words } from '../../data/packaged.ts';
import { uniform } from '../../data/synthetic.ts';
import { compareTrees } from './comparison.ts';

export const chooseTree: Benchmark = {
  name: 'choose-tree',
  about: 'ARTree, MTree and a scan on data of every kind',
  async run(settings) {
    const sample = sized(
      settings,
      { size: 500, queries: 10 },
      { size: 5000, queries: 50 },
      { size: 10_000, queries: 100 },
    );
    const pointSets = [
      () => places({ ...sample, size: 10 * sample.size }),
      () => uniform(sample, 8),
      () => uniform(sample, 32),
      () => mnist({ ...sample, size: sample.size / 2 }),
      ...OTHER_POINT_FILES.map((source) => () => pointsFrom(settings.dataDir, source, sample)),
    ];
    const reports: Report[] = [];
    for (const make of pointSets) {
      const set = make();
      if (set !== undefined) reports.push(await compareTrees(settings, set));
    }
    reports.push(await compareTrees(settings, words(sample)));
    const voxels = voxelsFrom(settings.dataDir, sample);
    if (voxels !== undefined) reports.push(await compareTrees(settings, voxels));
    return combine(reports);
  },
};
