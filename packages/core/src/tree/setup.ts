/** From a constructor's options and a store, blank or not, to the working parts of a tree. */
import { HinterlandError, show } from '../errors.ts';
import { IdDirectory } from './ids/id-directory.ts';
import { IdPage } from './ids/id-page.ts';
import { type builtInMetric, coordinateMetric } from '../metrics/by-name.ts';
import type { breachOf } from '../metrics/laws.ts';
import type { Metric } from '../metrics/metric.ts';
import { type MetricTraits, toMetric, traitsOf } from '../metrics/traits.ts';
import type { Fit, NodeGeometry } from './nodes/geometry.ts';
import { type NodeAccess, NodeStore } from './nodes/node-store.ts';
import type { Precomputation, PrecomputePlugin } from './nodes/summaries.ts';
import { type ValueFormat, ValueStore } from './values/value-store.ts';
import { BufferPool } from '../pager/buffer-pool.ts';
import { GREATEST_PAGE_SIZE, isPageSize, LEAST_PAGE_SIZE } from '../pager/header.ts';
import { MemoryStore } from '../pager/memory-store.ts';
import { PageFile } from '../pager/page-file.ts';
import type { Store } from '../pager/store.ts';
import type { Pager } from '../pager/pager.ts';
import { assertKnownOptions, invalidOption } from '../search/options.ts';
import {
  assertMatch,
  catalogCodec,
  EMPTY_STATE,
  holdsNoIndex,
  type OpenedStore,
  openPager,
  readCatalog,
  type Settings,
} from './catalog.ts';
import { checkedFields, type FieldList, Fields } from './fields/fields.ts';
import { PayloadStore } from './payloads/payload-store.ts';
import { storedGeometry } from './fit.ts';
import type { TreeParts } from './state.ts';

export const DEFAULT_PAGE_SIZE = 4096;
const DEFAULT_CACHE_BYTES = 64 * 2 ** 20;

/** The options that every paged tree takes. */
export interface TreeOptions {
  /** A power of two from 256 to 2^20; 4,096 by default. An `ARTree` doubles the default until 8 boxes fit a page. */
  pageSize?: number | undefined;
  /** Where the pages live; in memory by default. The tree closes it. */
  store?: Store | undefined;
  /**
   * The size of the page cache: 64 MiB with a `store`, and else unlimited. Up to 2,048 pages, a page counts as
   * its size, and each further one as 2 KiB more. Pages of sets or objects count as what they take in memory.
   * The page table, 16 bytes a page, is extra.
   */
  cacheBytes?: number | undefined;
  /** Distances to keep for faster reverse queries: `knnDistance({ k })` or `knnBounds({ kMax })`. */
  precompute?: Precomputation | undefined;
  /**
   * Top-level keys of `data` to summarise, at most 64, so that `where` skips subtrees and aggregates take them
   * unread. Use `'number'` for ranges and sums, and `'category'` for equality. An existing file supplies its
   * own.
   */
  fields?: Readonly<Record<string, 'number' | 'category'>> | undefined;
}

/** What a kind of tree makes of its options. */
export interface Blueprint<V> {
  dimensions: number | undefined;
  pivots: number | undefined;
  pageSize: number;
  format: ValueFormat<V>;
  geometry(access: NodeAccess<V>, fit: Fit<V> | undefined): NodeGeometry<V>;
}

export interface TreeKind<V, K extends string = string> {
  name: K;
  defaultMetric?: Metric<V>;
  /** Both are given by the kinds that take any metric, so that a bundle of the others can do without them. */
  breachOf?: typeof breachOf;
  builtInMetric?: typeof builtInMetric;
  /** Dimensions and pivots that are left out follow the stored index, if there is one. */
  plan(given: {
    metric: Metric<V>;
    pageSize: number | undefined;
    /** The numbers that the precomputation adds to each entry, and its name. */
    summaries: number;
    precompute: string | undefined;
    stored: Settings | undefined;
  }): Blueprint<V>;
}

export interface TreeSetup<V> {
  parts: TreeParts<V>;
  settings: Settings;
  metric: Metric<V>;
  traits: MetricTraits<V>;
  plugin: PrecomputePlugin | undefined;
  breachOf: TreeKind<V>['breachOf'];
  /** The same tree at another commit, or in a file that has replaced its own. */
  moveTo(pager: Pager): TreeSetup<V>;
}

type GivenOptions = TreeOptions & { metric?: unknown };

/** A tree owns its store from here on, so a failure closes it and frees its lock. */
export function setUp<V>(options: GivenOptions, kind: TreeKind<V>): TreeSetup<V> {
  const store = checkedStore(options.store) ?? new MemoryStore();
  try {
    checkOptions(options);
    return setUpOn(openPager(store), options, kind);
  } catch (error) {
    store.close();
    throw error;
  }
}

/** Those of either tree, so that one object can serve both. */
const TREE_OPTIONS = /* @__PURE__ */ new Set([
  'dimensions',
  'metric',
  'pivots',
  'pageSize',
  'store',
  'cacheBytes',
  'precompute',
  'fields',
]);

function checkOptions(options: GivenOptions): void {
  assertKnownOptions(options, TREE_OPTIONS);
  const { cacheBytes = 0 } = options;
  if (typeof cacheBytes !== 'number' || !(cacheBytes >= 0)) {
    throw invalidOption('cacheBytes', 'a number of at least 0', cacheBytes);
  }
  if (options.pageSize !== undefined && !isPageSize(options.pageSize)) {
    throw invalidOption(
      'pageSize',
      `a power of two from ${LEAST_PAGE_SIZE} to ${GREATEST_PAGE_SIZE}`,
      options.pageSize,
    );
  }
  checkedPlugin(options.precompute);
  if (options.fields !== undefined) checkedFields(options.fields);
}

function setUpOn<V>(opened: OpenedStore, options: GivenOptions, kind: TreeKind<V>): TreeSetup<V> {
  const { pager, file, catalog, precomputationNamed } = opened;
  const { store } = pager;
  const { cacheBytes = store instanceof MemoryStore ? Infinity : DEFAULT_CACHE_BYTES } = options;
  const stored = catalog?.settings;
  const storedName = stored?.precompute ?? undefined;
  const plugin = checkedPlugin(
    options.precompute ?? (storedName === undefined ? undefined : precomputationNamed?.(storedName)),
  );
  const aggregates = plugin?.aggregates ?? [];
  if (stored === undefined && store.readOnly) throw holdsNoIndex(store);
  if (stored !== undefined) assertMatch(store, 'the tree kind', stored.kind, kind.name);

  const metric = chooseMetric(store, options.metric, stored, kind);
  const traits = traitsOf(metric);
  const pageSize = options.pageSize ?? file?.pageSize;
  const blueprint = kind.plan({
    metric,
    pageSize,
    summaries: aggregates.length,
    precompute: plugin?.name,
    stored,
  });
  const settings: Settings = {
    kind: kind.name,
    metric: metric.name,
    builtInMetric: traits.builtIn,
    dimensions: blueprint.dimensions ?? null,
    pivots: blueprint.pivots ?? null,
    precompute: plugin?.name ?? null,
    fields: options.fields === undefined ? (stored?.fields ?? []) : checkedFields(options.fields),
  };
  if (stored === undefined) pager.format(blueprint.pageSize);
  for (const field of ['dimensions', 'pivots', 'precompute'] as const) {
    assertMatch(store, field, (stored ?? settings)[field], settings[field]);
  }
  assertMatch(store, 'the fields', labelOf((stored ?? settings).fields), labelOf(settings.fields));
  assertMatch(store, 'pageSize', pager.header.pageSize, blueprint.pageSize);

  const pool = new BufferPool(file ?? new PageFile(pager), cacheBytes);
  const state = { ...(catalog?.state ?? EMPTY_STATE) };
  const values = blueprint.format.newStore?.(pool, state) ?? new ValueStore(pool, blueprint.format);
  const nodes = new NodeStore(
    pool,
    state,
    values,
    { aggregates, fields: new Fields(settings.fields, state) },
    (access) => blueprint.geometry(access, undefined),
  );
  const directory = new IdDirectory(pool, state);
  const parts = {
    pool,
    nodes,
    directory,
    payloads: new PayloadStore(pool, state),
    state,
    geometryWith: (fit: Fit<V> | undefined) => blueprint.geometry(nodes, fit),
  };
  if (stored === undefined) createEmpty(parts, settings);
  else nodes.geometry = storedGeometry(parts);
  if (!traits.builtIn) assertSameDistances(store, parts);
  return {
    parts,
    settings,
    metric,
    traits,
    plugin,
    breachOf: kind.breachOf,
    moveTo: mover(
      { metric, pageSize: options.pageSize, cacheBytes, precompute: options.precompute },
      kind,
      precomputationNamed,
    ),
  };
}

function labelOf(fields: FieldList): string | null {
  return fields.length === 0 ? null : JSON.stringify(Object.fromEntries(fields));
}

function mover<V>(
  options: GivenOptions,
  kind: TreeKind<V>,
  precomputationNamed: OpenedStore['precomputationNamed'],
): TreeSetup<V>['moveTo'] {
  return (pager) => setUpOn({ ...readCatalog(pager), precomputationNamed }, options, kind);
}

/** Names prove little: every function written inline as the option is called `metric`. */
function assertSameDistances<V>(store: Store, { nodes, state }: TreeParts<V>): void {
  if (state.size === 0) return;
  const root = nodes.read(state.root);
  const parent = root.level === 0 ? undefined : { node: root, row: 0 };
  if (nodes.geometry.agreesWithMetric?.(parent ? nodes.child(root, 0) : root, parent) !== false) return;
  throw new HinterlandError(
    'MISMATCH',
    `${store.name} was built with another metric of the same name: its distances differ`,
  );
}

function createEmpty<V>({ pool, nodes, directory, state }: TreeParts<V>, settings: Settings): void {
  const catalog = { settings, state };
  state.categories = settings.fields.map(() => []);
  pool.create(catalog, catalogCodec);
  state.root = nodes.create(nodes.newTable(0)).page;
  state.idRoot = pool.create(new IdPage(0), directory.codec);
  catalog.state = { ...state };
  pool.flush();
  pool.file.commit();
}

function chooseMetric<V>(
  store: Store,
  given: unknown,
  stored: Settings | undefined,
  kind: TreeKind<V>,
): Metric<V> {
  if (stored === undefined) return toMetric(given ?? kind.defaultMetric);
  if (given === undefined) {
    const { builtInMetric = coordinateMetric } = kind;
    const builtIn = stored.builtInMetric ? builtInMetric(stored.metric) : undefined;
    if (builtIn !== undefined) return builtIn;
    const message = `${store.name} uses the custom metric ${show(stored.metric)}: pass it again as the metric option`;
    throw new HinterlandError('MISMATCH', message);
  }
  const metric = toMetric<V>(given);
  const label = (name: string, builtIn: boolean): string => (builtIn ? name : `${show(name)} (custom)`);
  assertMatch(
    store,
    'the metric',
    label(stored.metric, stored.builtInMetric),
    label(metric.name, traitsOf(metric).builtIn),
  );
  return metric;
}

/** A store with its own copy of what `toBytes()` returned. */
export function storeOfBytes(bytes: Uint8Array | ArrayBuffer): Store {
  const view = bytes instanceof ArrayBuffer ? new Uint8Array(bytes) : bytes;
  if (!ArrayBuffer.isView(view)) throw invalidOption('bytes', 'a Uint8Array or an ArrayBuffer', bytes);
  return new MemoryStore(new Uint8Array(view.buffer, view.byteOffset, view.byteLength).slice());
}

function checkedStore(store: unknown): Store | undefined {
  const methods = ['size', 'read', 'write', 'sync', 'truncate', 'close'];
  const isStore = methods.every(
    (name) => typeof (store as Record<string, unknown> | null)?.[name] === 'function',
  );
  if (store === undefined || isStore) return store as Store | undefined;
  throw invalidOption('store', 'a Store, such as fileStore(path)', store);
}

function checkedPlugin(precompute: unknown): PrecomputePlugin | undefined {
  const isPlugin = typeof precompute === 'object' && precompute !== null && 'repairAfterInsert' in precompute;
  if (precompute === undefined || isPlugin) return precompute as PrecomputePlugin | undefined;
  throw invalidOption('precompute', 'knnDistance({ k }) or knnBounds({ kMax })', precompute);
}
