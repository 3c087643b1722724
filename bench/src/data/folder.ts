/** The real data sets that `--data` adds. Each is `undefined` where the folder lacks its file. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { euclidean, hamming, type Vector } from 'hinterland';
import { holdOut, type DataSet, type PointSet, type Sample } from './data-set.ts';
import { pickColumns, readRows, readVectors } from './files.ts';

interface PointFile {
  name: string;
  file: string;
  /** The default is every column of numbers. */
  columns?: string[];
  /** The size of the paper's set for which this one stands in. */
  size?: number;
}

export const GENES: PointFile = {
  name: 'genes 5-D',
  file: 'yeast-genes.csv',
  columns: ['t40', 't50', 't60', 't70', 't80'],
  size: 1100,
};

export const CLOUDS: PointFile = {
  name: 'clouds 9-D',
  file: 'nasa-clouds.csv.gz',
  columns: ['lat', 'long', 'surftemp', 'temp', 'pressure', 'ozone', 'cloudlow', 'cloudmid', 'cloudhigh'],
  size: 17_100,
};

export const OTHER_POINT_FILES: PointFile[] = [
  { name: 'road nodes 2-D', file: 'osm-roads-nodes.csv' },
  { name: 'weather 8-D', file: 'nyc-weather.csv.gz' },
  { name: 'genes 23-D', file: 'yeast-genes.csv' },
  {
    name: 'parts 64-D',
    file: 'ldraw-parts-64d.csv.gz',
    columns: Array.from({ length: 64 }, (_, i) => `c${i}`),
  },
];

export function pointsFrom(
  folder: string | undefined,
  source: PointFile,
  sample: Sample,
): PointSet | undefined {
  const path = pathIn(folder, source.file);
  if (path === undefined) return undefined;
  const size = Math.min(source.size ?? Infinity, sample.size ?? Infinity);
  return holdOut<Vector>(source.name, euclidean, readVectors(path, source.columns), { ...sample, size });
}

/** CAD parts as grids of 4,096 bits, under Hamming distance. */
export function voxelsFrom(folder: string | undefined, sample: Sample): DataSet<Uint8Array> | undefined {
  const path = pathIn(folder, 'ldraw-parts-voxels.csv.gz');
  if (path === undefined) return undefined;
  const grids = pickColumns(path, readRows(path), ['voxels']).map(([hex]) =>
    Uint8Array.from(Buffer.from(hex, 'hex')),
  );
  return holdOut<Uint8Array>('parts as voxels', hamming, grids, sample);
}

function pathIn(folder: string | undefined, file: string): string | undefined {
  return folder !== undefined && existsSync(join(folder, file)) ? join(folder, file) : undefined;
}
