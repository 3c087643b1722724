/** `hinterland/node`: index files, and batches of queries on worker threads. */
import type { Metric } from '@hinterland/core';
import { existingFileStore } from '@hinterland/core/node';
import { openStore } from './open.ts';

export { fileStore, type FileStoreOptions } from '@hinterland/core/node';
export { openPool, type BatchOptions, type PoolOptions, type QueryPool } from './pool/pool.ts';

export function openIndex<V, D>(
  path: string | URL,
  options: { readOnly?: boolean; metric?: Metric<V>; cacheBytes?: number } = {},
) {
  return openStore<V, D>(existingFileStore(path, options), options);
}
