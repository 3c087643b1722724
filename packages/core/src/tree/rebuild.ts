/** Replaces a tree by a freshly packed one. The old tree stays whole, and open to queries, until the end. */
import { buildDirectory, payloadRun, type Run } from './ids/id-runs.ts';
import type { Entries } from './nodes/entries.ts';
import type { NodeStore } from './nodes/node-store.ts';
import { ProgressCounter, type ProgressOptions } from '../progress.ts';
import { storeFit } from './fit.ts';
import type { TreeParts } from './state.ts';
import { Packer } from './load/packer.ts';
import type { Bucket } from './load/bucket.ts';

const LEAST_BUDGET = 1 << 20;
const FITTING_SAMPLE = 256;

/** The memory that a load may use for rows, on top of the cache. */
export function loadBudget(cacheBytes: number): number {
  return Math.max(cacheBytes / 2, LEAST_BUDGET);
}

/** Every node, parents first. */
export function* walkNodes<V>(nodes: NodeStore<V>, node: Entries): Generator<Entries> {
  // A visitor may free the node or have it rearranged.
  const parent = node.level > 0 ? node.clone() : undefined;
  yield node;
  for (let row = 0; parent !== undefined && row < parent.length; row++) {
    yield* walkNodes(nodes, nodes.countedChild(parent, row));
  }
}

export interface Repacking<V> {
  /** Items to add, and those of their payloads that are bound for the id directory. */
  bucket: Bucket<V>;
  payloadRuns: Run[];
  /** Whether to store every value anew. Paged ones always move, into the order of the leaves. */
  movesValues: boolean;
  /** Whether the old items go, with their payloads. It implies `movesValues`. */
  dropsOld: boolean;
}

export function rebuild<V>(
  parts: TreeParts<V>,
  { bucket, payloadRuns, movesValues, dropsOld }: Repacking<V>,
  options: ProgressOptions,
): void {
  const { pool, nodes, directory, state } = parts;
  for (const node of dropsOld ? [] : walkNodes(nodes, nodes.read(state.root))) {
    if (node.level === 0 && node.length > 0) bucket.include(node);
  }
  const size = bucket.length;
  const fit =
    nodes.geometry.givenFit ??
    nodes.geometry.fitting?.choose(bucket.sample(FITTING_SAMPLE), size, (count) => bucket.sample(count));
  const geometry = parts.geometryWith(fit);
  const freeOldValuePages = nodes.values.abandonPages?.();
  // No old item needs them, so their space can go to the new ones.
  const wasEmpty = state.size === 0 && size > 0;
  if (wasEmpty) bucket.freeValuePages = freeOldValuePages;

  const progress = new ProgressCounter(options, 'index', size);
  const packer = new Packer(parts, geometry, { budget: loadBudget(pool.capacity), progress, movesValues });
  const root = packer.pack(bucket);
  const oldPayloads = state.payloads > 0 && !dropsOld ? [payloadRun(directory)] : [];
  const ids = buildDirectory(directory, [...packer.runs, ...payloadRuns, ...oldPayloads]);
  progress.finish();

  freeTree(parts, movesValues, dropsOld);
  if (!wasEmpty) freeOldValuePages?.();
  Object.assign(state, ids, {
    root: root.page,
    height: root.level + 1,
    size,
    nodes: packer.nodeCount,
    openPayloadPage: 0,
  });
  storeFit(parts, fit);
  nodes.geometry = geometry;
}

/** Unless they were copied or dropped, the large values and payloads of the items belong to the new leaves. */
function freeTree<V>(
  { pool, nodes, directory, payloads, state }: TreeParts<V>,
  movesValues: boolean,
  dropsOld: boolean,
): void {
  const payloadPages = new Set<number>();
  for (const node of walkNodes(nodes, nodes.read(state.root))) {
    for (let row = 0; row < node.length; row++) {
      if (node.layout.hasValues && (movesValues || node.level > 0)) nodes.values.releaseOwnPages(node, row);
      const address = node.addressAt(row);
      if (address !== 0 && (dropsOld || payloads.isSlot(address))) payloadPages.add(payloads.pageOf(address));
    }
    pool.free(node.page);
  }
  for (const { page, content } of directory.walk()) {
    for (let row = 0; dropsOld && content.payloads !== undefined && row < content.length; row++) {
      const cell = content.payloadAt(row);
      if (typeof cell === 'number') payloadPages.add(cell);
    }
    pool.free(page);
  }
  for (const page of payloadPages) pool.free(page);
}
