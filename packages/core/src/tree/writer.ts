/** Every change to a tree, each all or nothing, with its precomputed distances kept exact. */
import type { TreeIndex } from '../search/contract.ts';
import { HinterlandError, show } from '../errors.ts';
import { duplicateId } from './ids/id-directory.ts';
import type { Payload } from './ids/id-page.ts';
import { mergeRuns, type Run } from './ids/id-runs.ts';
import type { Id, Item, ItemBatch } from '../items.ts';
import { Bucket } from './load/bucket.ts';
import { loadBudget, rebuild, type Repacking } from './rebuild.ts';
import type { MetricTraits } from '../metrics/traits.ts';
import { type Entries } from './nodes/entries.ts';
import type { Annotate, PrecomputePlugin } from './nodes/summaries.ts';
import { bytesCodec } from './values/column-codec.ts';
import { FORMAT_VERSION } from '../pager/header.ts';
import { ProgressCounter, type ProgressOptions } from '../progress.ts';
import { allRows, sortByWords } from '../rows.ts';
import { annotating } from './annotator.ts';
import { Editor, rowOf } from './editor.ts';
import { storeFit } from './fit.ts';
import { encodeMetadata, idOf, Intake } from './intake.ts';
import { MetricWatch } from './metric-watch.ts';
import { readItems, readUpgraded } from './load/read-items.ts';
import type { TreeSetup } from './setup.ts';
import type { TreeParts } from './state.ts';

/** A load that adds less than this share of the tree inserts its items; a larger one repacks everything. */
const REPACK_FROM = 1 / 8;
/** The pages of cache that a packed leaf comes to take, decoded and split. */
const NODE_MEMORY = 4;

export class Writer<V> {
  /** Differs after every change, and after one is undone. */
  revision = 0;
  /** False while items have come or gone and the precomputed distances do not know yet. */
  isAnnotated = true;
  readonly metricWatch: MetricWatch<V>;
  readonly intake: Intake<V>;
  readonly #parts: TreeParts<V>;
  readonly #tree: TreeIndex<V>;
  readonly #traits: MetricTraits<V>;
  readonly #plugin: PrecomputePlugin | undefined;
  readonly #editor: Editor<V>;
  #stagedRow: Entries;

  constructor(setup: TreeSetup<V>, tree: TreeIndex<V>) {
    const { parts, metric, traits, plugin, breachOf } = setup;
    this.intake = new Intake(setup);
    this.metricWatch = new MetricWatch(metric, parts, breachOf);
    this.#parts = parts;
    this.#tree = tree;
    this.#traits = traits;
    this.#plugin = plugin;
    this.#editor = new Editor(parts);
    this.#stagedRow = parts.nodes.newTable(0, 1);
  }

  insert(item: Item<V>): void {
    const { nodes, pool, payloads, state } = this.#parts;
    const staged = this.#staged;
    // Values and regions of varying size may need pages of their own, and then a savepoint.
    if (
      nodes.geometry.leafShape.hasValues ||
      nodes.geometry.innerShape.hasValues ||
      this.#plugin !== undefined ||
      this.metricWatch.isDueAt(state.size + 1)
    ) {
      this.#atomically(() => this.#insertStaged(this.#stage(item)));
      return;
    }
    const bytes = this.#stage(item);
    nodes.geometry.encode?.(staged);
    nodes.geometry.locate?.(staged);
    const isDone =
      !payloads.isLarge(bytes) &&
      pool.pinned(() => this.#editor.appendIfRoom(this.#editor.descend(staged, 0), staged, 0, bytes));
    if (isDone) this.revision++;
    else this.#atomically(() => this.#insertStaged(bytes));
  }

  upsert(item: Item<V>): void {
    const { nodes, pool, directory } = this.#parts;
    const mayMove = nodes.geometry.surrounds !== undefined && this.#plugin === undefined;
    const record = mayMove ? directory.find(idOf(item)) : undefined;
    if (record !== undefined && record.payload === undefined) {
      const bytes = this.#stage(item);
      if (pool.pinned(() => this.#editor.replaceInPlace(record.leaf, this.#staged, bytes))) {
        this.revision++;
        return;
      }
    }
    this.#atomically(() => {
      this.delete(idOf(item));
      this.insert(item);
    });
  }

  delete(id: Id): boolean {
    const { nodes, pool, directory, state } = this.#parts;
    const record = directory.find(id);
    if (record === undefined) return false;
    this.#atomically(() => {
      const leaf = nodes.read(record.leaf);
      const value = this.#plugin && nodes.geometry.readValue(leaf, rowOf(leaf, id));
      pool.pinned(() => this.#editor.remove(id, record.leaf));
      this.revision++;
      if (state.size === 0) this.#forgetData();
      else this.#annotate((plugin, annotate) => plugin.repairAfterDelete(this.#tree, annotate, value as V));
    });
    return true;
  }

  load(items: Iterable<Item<V> | ItemBatch<V>>, options: ProgressOptions): void {
    if (typeof (items as Partial<Iterable<unknown>> | undefined)?.[Symbol.iterator] !== 'function') {
      throw new HinterlandError('INVALID_OPTION', `load() takes an iterable of items, got ${show(items)}`);
    }
    this.#atomically(() => {
      // From one item in k, the repairs would search more often than a rebuild does.
      const listed = Math.min(REPACK_FROM, 1 / (this.#plugin?.k ?? 1)) * this.#parts.state.size;
      const { bucket, runs } = readItems(this.#parts, items, { intake: this.intake, listed }, options);
      if (bucket.length === 0) return;
      if (bucket.length < listed) {
        this.#insertAll(bucket, runs, options);
      } else {
        this.#rebuild({ bucket, payloadRuns: runs }, options);
        this.#annotate((plugin, annotate) => plugin.build(this.#tree, annotate, options));
      }
      this.metricWatch.afterGrowth();
    });
  }

  setMetadata(metadata: unknown): void {
    const { pool, state } = this.#parts;
    const bytes = encodeMetadata(metadata);
    this.#atomically(() => {
      if (state.metadataPage !== 0) pool.free(state.metadataPage);
      state.metadataPage = bytes === undefined ? 0 : pool.create(bytes, bytesCodec);
    });
    this.revision++;
  }

  /** Packs the same items afresh, in the current format. Their precomputed distances move with them. */
  compact(options: ProgressOptions): void {
    const { state } = this.#parts;
    this.#atomically(() => {
      state.format = FORMAT_VERSION;
      const upgrade = state.payloads > 0 ? { bucket: readUpgraded(this.#parts), dropsOld: true } : {};
      this.#rebuild({ ...upgrade, movesValues: true }, options);
    });
  }

  clear(): void {
    if (this.#parts.state.size === 0) return;
    this.#atomically(() => {
      this.#rebuild({ movesValues: true, dropsOld: true }, {});
      this.#forgetData();
    });
  }

  /** Gives an empty tree the geometry that `code` describes. */
  fitTo(code: unknown): void {
    this.#atomically(() => this.#forgetData({ pivots: [], code }));
    this.revision++;
  }

  /** The table for the row that is being inserted, in the layout of the present geometry. */
  get #staged(): Entries {
    const { nodes } = this.#parts;
    if (this.#stagedRow.layout !== nodes.layoutAt(0)) this.#stagedRow = nodes.newTable(0, 1);
    return this.#stagedRow;
  }

  #stage(item: Item<V>): Uint8Array | undefined {
    this.#staged.clear();
    const bytes = this.intake.take(item, this.#staged);
    return bytes && new Uint8Array(bytes);
  }

  #insertStaged(bytes: Uint8Array | undefined): void {
    this.#insertRow(this.#parts.payloads.spill(bytes));
    this.#refitIfOutgrown();
    this.metricWatch.afterGrowth();
  }

  #insertRow(payload: Payload): void {
    const { nodes, pool } = this.#parts;
    const staged = this.#staged;
    nodes.geometry.encode?.(staged);
    nodes.geometry.locate?.(staged);
    pool.pinned(() => this.#editor.insert(this.#editor.descend(staged, 0), staged, 0, payload));
    this.revision++;
    this.#annotate((plugin, annotate) => {
      plugin.repairAfterInsert(this.#tree, annotate, nodes.geometry.readValue(staged, 0));
    });
  }

  /** The ids go in first, in their own order, so no item is ever seen without its payload. */
  #insertAll(bucket: Bucket<V>, runs: Run[], options: ProgressOptions): void {
    const { pool, directory } = this.#parts;
    const progress = new ProgressCounter(options, 'index', bucket.length);
    mergeRuns(runs, (id, _, payload, rows) => {
      if (rows > 1) throw duplicateId(id);
      pool.pinned(() => directory.reserve(id, payload));
      pool.trim();
    });
    directory.filling(() => {
      for (const table of this.#batchesOf(bucket)) {
        for (const row of this.#insertionOrder(table)) {
          this.#staged.clear();
          this.#staged.append(table, row);
          this.#insertRow(this.#unstagePayload());
          pool.trim();
          directory.settleIfFull();
          progress.advance(1);
        }
      }
    });
    bucket.freePayloads();
    progress.finish();
    this.#refitIfOutgrown();
  }

  /** Takes the staged row's payload out of its scratch page. A large one stays where it is. */
  #unstagePayload(): Uint8Array | undefined {
    const { payloads } = this.#parts;
    const address = this.#staged.addressAt(0);
    return payloads.isSlot(address) ? payloads.pageAt(address).at(payloads.slotOf(address)) : undefined;
  }

  *#batchesOf(bucket: Bucket<V>): Generator<Entries> {
    const { nodes, pool } = this.#parts;
    const most = (bucket.length * loadBudget(pool.capacity)) / bucket.memory;
    const batch = nodes.newTable(0);
    for (const table of bucket.drain()) {
      for (let row = 0; row < table.length; row++) batch.append(table, row);
      if (batch.length < most) continue;
      yield batch;
      batch.clear();
    }
    yield batch;
  }

  /** Leaf by leaf if the leaves outgrow the cache. That takes a second descent, too much under an unknown metric. */
  #insertionOrder(table: Entries): Uint32Array {
    const { nodes, pool, state } = this.#parts;
    const order = allRows(table.length);
    if (!this.#traits.builtIn || NODE_MEMORY * state.nodes * pool.file.pageSize <= pool.capacity)
      return order;
    nodes.geometry.encode?.(table);
    nodes.geometry.locate?.(table);
    return sortByWords(
      order.map((row) => this.#editor.leafFor(table, row)),
      order,
    );
  }

  #rebuild(repacking: Partial<Repacking<V>>, options: ProgressOptions): void {
    const {
      bucket = new Bucket(this.#parts, 0),
      payloadRuns = [],
      movesValues = false,
      dropsOld = false,
    } = repacking;
    rebuild(this.#parts, { bucket, payloadRuns, movesValues, dropsOld }, options);
    this.#parts.directory.moves.clear();
    this.revision++;
  }

  #refitIfOutgrown(): void {
    const { nodes, state } = this.#parts;
    if (nodes.geometry.fitting?.isOutgrown(state.size, state.fittedSize) === true) this.#rebuild({}, {});
  }

  /** An emptied tree takes values of any length again, which its old pivots could not measure. */
  #forgetData(fit = this.#parts.nodes.geometry.givenFit): void {
    const parts = this.#parts;
    const { nodes, state } = parts;
    const root = nodes.edit(state.root);
    storeFit(parts, fit);
    nodes.values.abandonPages?.()();
    state.valueLength = -1;
    state.keyLists = [];
    state.categories = nodes.fields.list.map(() => []);
    nodes.geometry = parts.geometryWith(fit);
    root.adopt(nodes.newTable(0));
  }

  #annotate(work: (plugin: PrecomputePlugin, annotate: Annotate) => void): void {
    const plugin = this.#plugin;
    if (plugin === undefined) return;
    this.isAnnotated = false;
    try {
      annotating(this.#parts, (annotate) => work(plugin, annotate));
    } finally {
      this.isAnnotated = true;
    }
  }

  #atomically(change: () => void): void {
    const { nodes, pool, directory, state } = this.#parts;
    const before = { ...state };
    const { geometry } = nodes;
    const { changes } = pool;
    try {
      directory.moves.atomically(() => pool.atomically(change));
    } catch (error) {
      Object.assign(state, before);
      nodes.geometry = geometry;
      // A change that was refused outright leaves open iterators alone.
      if (pool.changes !== changes) this.revision++;
      throw error;
    }
  }
}
