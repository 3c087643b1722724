// Indexes whose checksums are right and whose content is not, and a full workout to put them through.
import { Packr } from 'msgpackr';
import { Forgery, HEADER_FIELDS } from './forgery.js';

const EXTREME_WORDS = [0, 1, 2, 3, 255, 0x7fff_ffff, 0x8000_0001, 0xffff_ffff, 0x7ff0_0000, 0x7ff8_0000];
const EXTREME_COUNTS = [-2, 0, 1, 3, 2 ** 31, 2 ** 52];
const NEXT_PAGE = 8;
const CHILDREN_FIELD = 3;
const packer = new Packr({ useRecords: false, variableMapSize: true });

/** Yields `[description, bytes]`. */
export function* forgeriesOf(bytes, random, randomCases) {
  const original = new Forgery(bytes);
  const forge = (description, change) => {
    const forgery = new Forgery(bytes);
    change(forgery);
    return [description, forgery.seal()];
  };
  const pick = (list) => list[Math.floor(random() * list.length)];

  for (const field of HEADER_FIELDS.filter((name) => !name.endsWith('Checksum'))) {
    for (const value of [0, 1, 8, 2 ** 20, 2 ** 32 - 1]) {
      yield forge(`header ${field} = ${value}`, (forgery) => forgery.set(field, value));
    }
  }

  const { settings, state } = readCatalog(original);
  for (const field of [...Object.keys(state), 'dimensions', 'pivots']) {
    for (const value of EXTREME_COUNTS) {
      const changed =
        field in state
          ? { settings, state: { ...state, [field]: value } }
          : { settings: { ...settings, [field]: value }, state };
      yield forge(`catalog ${field} = ${value}`, (forgery) => writeCatalog(forgery, changed));
    }
  }
  for (const keyLists of [[], [[]], [['__proto__', 'number']], [[1, 2]]]) {
    yield forge(`catalog keyLists = ${JSON.stringify(keyLists)}`, (forgery) =>
      writeCatalog(forgery, { settings, state: { ...state, keyLists } }),
    );
  }
  for (const categories of [[], [[1]], [['twice', 'twice']], 'text']) {
    yield forge(`catalog categories = ${JSON.stringify(categories)}`, (forgery) =>
      writeCatalog(forgery, { settings, state: { ...state, categories } }),
    );
  }
  const swapped = [
    ['note', 'number'],
    ['number', 'category'],
  ];
  for (const fields of [[], [['note', 'number']], swapped, [['note', 'text']], 7]) {
    yield forge(`catalog fields = ${JSON.stringify(fields)}`, (forgery) =>
      writeCatalog(forgery, { settings: { ...settings, fields }, state }),
    );
  }
  if (settings.precompute !== null) {
    const precompute = settings.precompute.replace(/\d+/, '9'.repeat(14));
    yield forge(precompute, (forgery) =>
      writeCatalog(forgery, { settings: { ...settings, precompute }, state }),
    );
  }

  for (const [name, childOf] of [
    ['itself', () => state.root],
    ['its first child', (children) => children.readUInt32LE(0)],
  ]) {
    yield forge(`every child of the root is ${name}`, (forgery) => {
      const children = childrenOf(forgery.pages().find(({ page }) => page === state.root).record);
      const child = childOf(children);
      for (let at = 0; at < children.length; at += 4) children.writeUInt32LE(child, at);
    });
  }

  for (let trial = 0; trial < randomCases; trial++) {
    const index = Math.floor(random() * original.slots().length);
    const filled = original.slots()[index].findLastIndex((byte) => byte !== 0);
    const at = 4 * Math.floor((random() * filled) / 4);
    const value = random() < 0.5 ? pick(EXTREME_WORDS) : Math.floor(random() * original.get('pageCount'));
    yield forge(`slot ${index}, byte ${at} = ${value}`, (forgery) =>
      forgery.slots()[index].writeUInt32LE(value, at),
    );
  }
}

/** Each record but the catalog claims the length of the whole file, and its chain of pages runs in a circle. */
export function withEndlessRecords(bytes) {
  const forgery = new Forgery(bytes);
  const length = (forgery.get('livePages') - 1) * (forgery.get('pageSize') - 8);
  for (const { page, entry, slot } of forgery.pages().slice(1)) {
    slot.writeUInt32LE(length, 0);
    slot.writeUInt32LE(page, 4);
    forgery.bytes.writeUInt32LE(page, entry + NEXT_PAGE);
  }
  return forgery.seal();
}

/** Yields every kind of use as a step of its own, since one that fails must not hide the next. */
export function* workout(hinterland, tree, items) {
  const [{ value: query }] = items;
  yield () => tree.check();
  yield () => [...tree];
  yield () => items.slice(0, 10).map(({ id }) => tree.get(id));
  yield () => [...hinterland.ranking(tree, query)];
  yield () => hinterland.countWithin(tree, query, { radius: 5 });
  yield () => hinterland.reverseNearest(tree, query, { k: 2 });
  yield () => hinterland.nearest(tree, query, { k: 9, where: { note: { ne: null } }, withItems: true });
  yield () => hinterland.aggregateWithin(tree, query, { radius: 50, field: 'number' });
  yield () => tree.toBytes();
  yield () => tree.insert({ id: 'new', value: query, data: { number: 1 } });
  yield () => items.slice(4, 8).map((item) => tree.upsert({ ...item, data: { note: 'changed' } }));
  yield () => items.slice(0, 4).map(({ id }) => tree.delete(id));
  yield () => tree.commit();
  yield () => tree.compact();
}

function readCatalog(forgery) {
  const { slot, record } = forgery.pages()[0];
  return packer.unpack(record.subarray(1, slot.readUInt32LE(0)));
}

function writeCatalog(forgery, catalog) {
  const { slot, record } = forgery.pages()[0];
  const packed = packer.pack(catalog);
  slot.writeUInt32LE(1 + packed.length, 0);
  record.set(packed, 1);
}

/** Follows FlatBuffers' offsets to the `children` column of a node. */
function childrenOf(record) {
  const table = record.readUInt32LE(0);
  const field = table + record.readUInt16LE(table - record.readInt32LE(table) + 4 + 2 * CHILDREN_FIELD);
  const vector = field + record.readUInt32LE(field);
  return record.subarray(vector + 4, vector + 4 + 4 * record.readUInt32LE(vector));
}
