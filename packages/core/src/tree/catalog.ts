/** The first record of every index: its settings, which never change, and the state of its last commit. */
import { HinterlandError, show } from '../errors.ts';
import { BufferPool, type Codec } from '../pager/buffer-pool.ts';
import { FORMAT_VERSION } from '../pager/header.ts';
import { PageFile } from '../pager/page-file.ts';
import type { Store } from '../pager/store.ts';
import { Pager } from '../pager/pager.ts';
import { type FieldList, isFieldList } from './fields/fields.ts';
import { isKeyList } from './payloads/payload-codec.ts';
import { NO_PAYLOADS } from './payloads/payload-store.ts';
import { decodeValue, encodeValue } from './values/codec.ts';
import { NO_VALUE_PAGES } from './values/value-pages.ts';
import type { TreeState } from './state.ts';

export const CATALOG_PAGE = 1;

/** Starts the kind of a tree from `defineTree`, so that no author's name can be that of a built-in tree. */
export const KIT_PREFIX = 'kit:';

/** The kinds of tree that can be opened only where their entry has been imported, so that others do not pay for them. */
export const addedKinds: Map<string, new (options: never) => unknown> = /* @__PURE__ */ new Map();

export interface Settings {
  kind: string;
  metric: string;
  /** Tells a built-in metric from a custom one of the same name. */
  builtInMetric: boolean;
  /** Each is null where it does not apply. */
  dimensions: number | null;
  pivots: number | null;
  precompute: string | null;
  fields: FieldList;
}

export interface Catalog {
  settings: Settings;
  state: TreeState;
}

/** What a catalog of an earlier format leaves out. */
const FORMAT_1_STATE = { format: 1, codePage: 0, categories: [], ...NO_VALUE_PAGES, ...NO_PAYLOADS };

export const EMPTY_STATE: Readonly<TreeState> = {
  ...FORMAT_1_STATE,
  format: FORMAT_VERSION,
  root: 0,
  height: 1,
  size: 0,
  nodes: 1,
  idRoot: 0,
  payloads: 0,
  valueLength: -1,
  pivotPage: 0,
  fittedSize: 0,
  metadataPage: 0,
};

function isCatalog(content: unknown): content is Catalog {
  const { settings, state } = content as Partial<Record<string, Partial<Record<string, unknown>>>>;
  const isCount = (value: unknown): boolean => value === null || Number.isSafeInteger(value);
  const areLists = (lists: unknown, isList: (list: unknown) => boolean): boolean =>
    Array.isArray(lists) && lists.every(isList);
  return (
    Object.entries(EMPTY_STATE).every(
      ([key, empty]) => empty instanceof Array || Number.isSafeInteger(state?.[key]),
    ) &&
    areLists(state?.keyLists, isKeyList) &&
    areLists(state?.categories, (list) => areLists(list, (text) => typeof text === 'string')) &&
    typeof settings?.kind === 'string' &&
    typeof settings.metric === 'string' &&
    typeof settings.builtInMetric === 'boolean' &&
    isCount(settings.dimensions) &&
    isCount(settings.pivots) &&
    isFieldList(settings.fields) &&
    (settings.precompute === null || typeof settings.precompute === 'string')
  );
}

export const catalogCodec: Codec<Catalog> = {
  encode: (catalog) => encodeValue(catalog),
  decode(bytes) {
    const stored = decodeValue(bytes) as { settings?: object; state?: object };
    const content = {
      settings: { fields: [], ...stored.settings },
      state: { ...FORMAT_1_STATE, ...stored.state },
    };
    if (!isCatalog(content)) throw new Error('it is no catalog');
    return content;
  },
  sizeOf: (catalog) => encodeValue(catalog).length,
};

/** A store whose header has been read, and its catalog unless it is blank. */
export interface OpenedStore {
  pager: Pager;
  file: PageFile | undefined;
  catalog: Catalog | undefined;
  /** Makes the precomputation that a catalog names, where the caller has left that to the store. */
  precomputationNamed?: ((name: string) => unknown) | undefined;
}

/** Lets a caller look at the settings before choosing a tree class, without reading the header twice. */
const peeked = /* @__PURE__ */ new WeakMap<Store, OpenedStore>();

export function openPager(store: Store): OpenedStore {
  const earlier = peeked.get(store);
  if (peeked.delete(store)) return earlier as OpenedStore;
  return readCatalog(new Pager(store));
}

export function readCatalog(pager: Pager): OpenedStore {
  const { store } = pager;
  if (pager.isBlank) return { pager, file: undefined, catalog: undefined };
  const file = new PageFile(pager);
  const catalog = new BufferPool(file, 0).read(CATALOG_PAGE, catalogCodec);
  // An item takes at least 8 bytes, so the size of the store bounds every walk over the tree.
  if (catalog.state.size < 0 || catalog.state.size > (file.allocation.livePages * file.pageSize) / 8) {
    throw new HinterlandError(
      'CORRUPT',
      `page ${CATALOG_PAGE} of ${store.name} is damaged: its size is impossible`,
    );
  }
  return { pager, file, catalog };
}

/** The settings of the index in a store. The next tree to be made on that store takes it over. */
export function peekSettings(store: Store, precomputationNamed?: (name: string) => unknown): Settings {
  const opened = openPager(store);
  if (opened.catalog === undefined) throw holdsNoIndex(store);
  peeked.set(store, { ...opened, precomputationNamed });
  return opened.catalog.settings;
}

export function holdsNoIndex(store: Store): HinterlandError {
  return new HinterlandError('NOT_AN_INDEX', `${store.name} is empty, and not a Hinterland index`);
}

/** Throws unless the stored index is what the options ask for. */
export function assertMatch(store: Store, field: string, stored: unknown, wanted: unknown): void {
  if (stored === wanted) return;
  const named = (value: unknown): string =>
    value === null ? 'none' : typeof value === 'string' ? value : show(value);
  throw new HinterlandError(
    'MISMATCH',
    `${store.name} has ${field} ${named(stored)}, but was opened with ${named(wanted)}`,
  );
}
