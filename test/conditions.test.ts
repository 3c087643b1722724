import {
  aggregateWithin,
  aggregateWithinBox,
  ARTree,
  boxBounds,
  countWithin,
  countWithinBox,
  euclidean,
  fromBytes,
  knnDistance,
  knnJoin,
  MTree,
  MultiStepIndex,
  nearest,
  QueryStats,
  ranking,
  reverseNearest,
  within,
  withinBox,
  withinJoin,
} from 'hinterland';
import { describe, expect, test } from 'vitest';
import { SSTree } from '../examples/ss-tree.ts';
import { failure } from './support/compare.ts';
import { drawData, drawWhere, expectAggregate, FIELDS, meets } from './support/conditions.ts';
import { lineTree } from './support/line-tree.ts';
import { below, pick, randomFor, runs, times } from './support/random.ts';
import { Scan } from './support/scan.ts';
import { createTree, SPACES } from './support/spaces.ts';

const spaceNamed = (name) => SPACES.find((space) => space.name === name);
const builtIn = (kind, name, options) => [
  `${kind} on ${name}${options === undefined ? '' : ` with ${Object.keys(options)}`}`,
  spaceNamed(name),
  (given) => createTree(kind, spaceNamed(name), { pageSize: 512, ...given, ...options }),
  fromBytes,
];

const SUBJECTS = [
  builtIn('artree', 'a euclidean grid', { pageSize: 2048 }),
  builtIn('artree', 'the plane', { cacheBytes: 2048 }),
  builtIn('artree', 'the globe'),
  builtIn('artree', 'the plane', { precompute: knnDistance({ k: 2 }) }),
  builtIn('artree', 'the plane', { fields: undefined }),
  builtIn('mtree', 'words'),
  builtIn('mtree', 'long vectors', { pageSize: 4096, cacheBytes: 32_768 }),
  builtIn('mtree', 'a clock'),
  [
    'a tree from the kit',
    spaceNamed('the plane'),
    (given) => new SSTree({ dimensions: 2, pageSize: 512, ...given }),
    (bytes) => SSTree.fromBytes(bytes),
  ],
];

function expectAnswers(tree, items, space, random) {
  const scan = new Scan(space.metric, items.values());
  const where = drawWhere(random);
  const filter = (id) => meets(items.get(id).data, where);
  const query = space.draw(random);
  const k = 1 + below(4, random);
  const radius = pick(scan.ranking(query), random)?.distance ?? 1;
  const withItems = (neighbors) => neighbors.map((neighbor) => ({ ...neighbor, ...tree.get(neighbor.id) }));
  const options = { k, radius, where, withItems: true };
  const inside = scan.within(query, { radius, filter });
  const context = JSON.stringify(where);

  const best = withItems(scan.nearest(query, { k, filter }));
  expect(nearest(tree, query, options), context).toEqual(best);
  expect(within(tree, query, options), context).toEqual(withItems(inside));
  expect([...ranking(tree, query, { where })], context).toEqual(scan.ranking(query, { filter }));
  expect(reverseNearest(tree, query, options), context).toEqual(
    withItems(scan.reverseNearest(query, { k, filter })),
  );
  expect([...knnJoin([{ id: 1, value: query }], tree, options)], context).toEqual([
    { id: 1, neighbors: best },
  ]);
  expect([...withinJoin([{ id: 1, value: query }], tree, { radius, where })], context).toEqual([
    { id: 1, neighbors: inside },
  ]);
  expect(countWithin(tree, query, { radius, where }), context).toBe(inside.length);
  const field = pick(['size', 'mixed', 'tag', 'free'], random);
  const itemsOf = (ids) => ids.map((id) => items.get(id));
  expectAggregate(
    aggregateWithin(tree, query, { radius, where, field }),
    itemsOf(inside.map(({ id }) => id)),
    field,
  );
  if (!(tree instanceof ARTree)) return;

  const corner = space.draw(random);
  const [low, high] = [Math.min, Math.max].map((end) => query.map((x, axis) => end(x, corner[axis])));
  const boxed = withinBox(tree, { low, high }).filter(filter);
  expect(withinBox(tree, { low, high, where }), context).toEqual(boxed);
  expect(countWithinBox(tree, { low, high, where }), context).toBe(boxed.length);
  expectAggregate(aggregateWithinBox(tree, { low, high, where, field }), itemsOf(boxed), field);
}

test.each(SUBJECTS)(
  '%s answers as a scan does, through changes, rollbacks and reopening',
  (name, space, create, open) => {
    const random = randomFor(name);
    const origin = space.draw(random);
    const unit = Math.max(...times(9, () => space.metric.distance(origin, space.draw(random)))) / 8;
    const drawItem = () => {
      const [value, number] = [space.draw(random), below(2000, random)];
      const id = pick(
        [number, number, -number - 1, 2 ** 52 + number, `item ${number}`, `é${number}`],
        random,
      );
      const data = drawData(random, Math.floor(space.metric.distance(origin, value) / unit));
      return data === undefined ? { id, value } : { id, value, data };
    };
    let tree = create({ fields: FIELDS });
    let items = new Map();
    let committed = new Map();
    const load = (count) => {
      const added = new Map(
        times(count, drawItem)
          .filter(({ id }) => !items.has(id))
          .map((item) => [item.id, item]),
      );
      tree.load(added.values());
      items = new Map([...items, ...added]);
    };
    const changes = {
      load: () => load(pick([5, 150], random)),
      upsert() {
        for (const item of times(60, drawItem)) {
          if (items.has(item.id)) tree.upsert(item);
          else tree.insert(item);
          items.set(item.id, item);
        }
      },
      move() {
        for (const old of [...items.values()].filter(() => random() < 0.4)) {
          const shrink = 1 - pick([0, 0.002, 0.02], random);
          const value = space.dimensions === undefined ? old.value : old.value.map((x) => x * shrink);
          const item = { ...pick([old, drawItem()], random), id: old.id, value };
          tree.upsert(item);
          items.set(item.id, item);
        }
      },
      delete() {
        for (const id of [...items.keys()].filter(() => random() < 0.3))
          expect(tree.delete(id) && items.delete(id)).toBe(true);
      },
      fail() {
        const taken = [...items.values()].slice(0, 1);
        const bad = { ...drawItem(), id: 'bad', data: { unheardOf: () => 1 } };
        expect(() =>
          tree.load([
            ...times(30, (at) => ({ ...drawItem(), id: `new ${at}` })),
            ...(taken.length > 0 ? taken : [bad]),
          ]),
        ).toThrow();
        expect(() => tree.insert(bad)).toThrow(failure('INVALID_ITEM', /a function at \.unheardOf/));
      },
      commit: () => (tree.commit(), (committed = new Map(items))),
      compact: () => (tree.compact(), (committed = new Map(items))),
      rollback: () => (tree.rollback(), (items = new Map(committed))),
      clear: () => (tree.clear(), items.clear()),
      reopen() {
        if (space.name !== 'a clock') [tree, committed] = [open(tree.toBytes()), new Map(items)];
      },
    };
    const script = [
      'upsert',
      'load',
      'commit',
      'upsert',
      'move',
      'delete',
      'fail',
      'rollback',
      'upsert',
      'load',
      'clear',
      'rollback',
      'load',
      'upsert',
      'reopen',
      'move',
      'delete',
      'upsert',
      'compact',
    ];
    load(200);
    for (const change of [...script, ...times(runs(3), () => pick(Object.keys(changes), random))]) {
      changes[change]();
      expect(tree.check(), change).toEqual([]);
      const stored = new Map(Array.from(tree, ({ id, data }) => [id, data]));
      expect(stored, change).toEqual(new Map(Array.from(items.values(), ({ id, data }) => [id, data])));
      for (let query = 0; query < runs(4); query++) expectAnswers(tree, items, space, random);
    }
  },
);

describe('on a grid of places', () => {
  const places = times(40_000, (id) => {
    const [x, y] = [id % 200, Math.floor(id / 200)];
    return { id, value: [x, y], data: { people: x, region: `region number ${y >> 4}`, code: `c${y >> 4}` } };
  });
  const fields = { people: 'number', region: 'category', code: 'category' };
  const loaded = (items, options) => {
    const tree = new ARTree({ dimensions: 2, ...options });
    tree.load(items);
    return tree;
  };
  const tree = loaded(places, { fields });
  const everywhere = { low: [-1, -1], high: [200, 200] };
  const pagesOf = (query) => {
    const stats = new QueryStats();
    query(stats);
    return stats.pageReads;
  };

  test('a condition skips subtrees, and a sum takes them unread', () => {
    const far = { k: 3, where: { people: { gte: 195 }, region: 'region number 11' } };
    expect(nearest(tree, [0, 0], far).map(({ id }) => id)).toEqual([35_395, 35_595, 35_396]);
    expect(pagesOf((stats) => nearest(tree, [0, 0], { ...far, stats }))).toBeLessThan(12);
    expect(pagesOf((stats) => nearest(tree, [0, 0], { k: 1, where: { people: { gt: 199 } }, stats }))).toBe(
      1,
    );
    expect(pagesOf((stats) => aggregateWithinBox(tree, { ...everywhere, field: 'people', stats }))).toBe(1);
    const where = { code: 'c3' };
    expect(aggregateWithinBox(tree, { ...everywhere, field: 'people', where })).toEqual({
      count: 3200,
      sum: 318_400,
      min: 0,
      max: 199,
    });
    expect(pagesOf((stats) => countWithinBox(tree, { ...everywhere, where, stats }))).toBeLessThan(
      tree.describe().nodes / 4,
    );
  });

  test('payloads cost a query no page until it asks for them, and then few', () => {
    const plain = loaded(places);
    const bare = loaded(places.map(({ id, value }) => ({ id, value })));
    const reads = (subject, options) =>
      pagesOf((stats) => nearest(subject, [77, 77], { k: 10, stats, ...options }));
    expect(plain.describe().nodes).toBe(bare.describe().nodes);
    expect(reads(plain)).toBe(reads(bare));
    expect(reads(plain, { withItems: true })).toBeGreaterThan(reads(bare));
    expect(reads(plain, { withItems: true })).toBeLessThanOrEqual(reads(bare) + 4);
  });

  test('a huge weight that comes and goes leaves no trace in a sum', () => {
    const copy = fromBytes(tree.toBytes());
    const sum = () => aggregateWithinBox(copy, { ...everywhere, field: 'people' }).sum;
    copy.insert({ id: 'up', value: [3, 3], data: { people: 1e18 } });
    copy.insert({ id: 'down', value: [190, 190], data: { people: -1e18 } });
    expect(sum()).toBe(3_980_000);
    copy.delete('up');
    copy.delete('down');
    expect(sum()).toBe(3_980_000);
  });

  test('each answer has its own copy of an item, however often it is asked for', () => {
    const ask = () => nearest(tree, [0, 0], { k: 1, withItems: true })[0];
    for (let round = 0; round < 400; round++) ask().data.people = 'spoilt';
    expect(ask()).toEqual({ ...places[0], distance: 0 });
  });

  test('a file keeps its fields, and refuses others', () => {
    expect(fromBytes(tree.toBytes()).describe().fields).toEqual(fields);
    const store = { ...storeOf(tree.toBytes()) };
    expect(() => new ARTree({ dimensions: 2, store, fields: { people: 'category' } })).toThrow(
      failure('MISMATCH', /the fields .*"people":"number"/),
    );
  });

  test.each([
    [
      { people: { greater: 1 } },
      /where\.people has no operator "greater"; the operators are ne, lt, lte, gt, gte, in/,
    ],
    [{ people: [1, 2] }, /where\.people must be a string/],
    [{ people: undefined }, /where\.people must be/],
    [{ people: { in: 'AT' } }, /where\.people\.in must be an array/],
    [{ people: { lt: null } }, /where\.people\.lt must be a number or a string/],
    [{ people: new Date(0) }, /where\.people must be/],
    [(id) => id > 1, /where must be an object/],
    [null, /where must be an object/],
  ])('the condition %o is refused', (where, message) => {
    expect(() => nearest(tree, [0, 0], { k: 1, where })).toThrow(failure('INVALID_OPTION', message));
  });

  test('wrong fields are refused', () => {
    expect(() => loaded([], { fields: { people: 'integer' } })).toThrow(
      failure('INVALID_OPTION', /fields\.people must be 'number' or 'category'/),
    );
    expect(() => loaded([], { fields: ['people'] })).toThrow(
      failure('INVALID_OPTION', /fields must be an object/),
    );
    expect(() => aggregateWithin(tree, [0, 0], { radius: 1 })).toThrow(
      failure('INVALID_OPTION', /field must be/),
    );
    expect(() => aggregateWithin(tree, [0, 0], { radius: 1, field: 'people', filter: () => true })).toThrow(
      failure('INVALID_OPTION', /takes no filter/),
    );
  });
});

function storeOf(bytes) {
  return {
    name: 'a copy',
    readOnly: true,
    size: () => bytes.length,
    read: (position, length) => bytes.slice(position, position + length),
    write() {},
    sync() {},
    truncate() {},
    close() {},
  };
}

test('a category with a value for every item finds just that item', () => {
  const count = runs(30_000);
  const tree = new ARTree({ dimensions: 1, fields: { key: 'category' } });
  const keys = times(count, (id) => `customer-${id}`);
  tree.load([
    { ids: keys, values: Float64Array.from(keys, (_, id) => (id * 7919) % count), data: { key: keys } },
  ]);
  for (const key of [keys[0], keys[777], keys.at(-1)])
    expect(nearest(tree, [5], { k: 2, where: { key } }).map(({ id }) => id)).toEqual([key]);
  expect(
    countWithin(tree, [0], { radius: Infinity, where: { key: { in: keys.slice(0, 500), ne: keys[3] } } }),
  ).toBe(499);
});

describe('a category of long names', () => {
  const named = (id, name) => ({ id, value: [id], data: { name } });
  const namesIn = (tree, name, stats) =>
    nearest(tree, [0], { k: 5, where: { name }, stats }).map(({ id }) => id);

  test('is judged without the payloads while its names are few', () => {
    const tree = new ARTree({ dimensions: 1, fields: { name: 'category' } });
    tree.load(times(60, (id) => named(id, `district ${id % 20}`)));
    for (const copy of [tree, fromBytes(tree.toBytes())]) {
      const stats = new QueryStats();
      expect(namesIn(copy, 'district 7', stats)).toEqual([7, 27, 47]);
      expect(stats.pageReads).toBe(1);
    }
  });

  test('stays exact once they are too many, and when that is undone', () => {
    const tree = new ARTree({ dimensions: 1, fields: { name: 'category' } });
    const many = times(1500, (id) => named(id + 10, `district ${id}`));
    tree.insert(named(0, 'the first'));
    tree.commit();
    expect(() => tree.load([...many, named(0, 'a repeated id')])).toThrow(failure('DUPLICATE_ID'));
    tree.insert(named(1, 'district 1499'));
    expect(namesIn(tree, 'district 0')).toEqual([]);
    tree.rollback();
    tree.load(many);
    const reopened = fromBytes(tree.toBytes());
    for (const copy of [tree, reopened]) {
      copy.load([named(1, 'district 1499'), named(2, 'district 0')]);
      expect(namesIn(copy, 'district 1499')).toEqual([1, 1509]);
      expect(namesIn(copy, 'district 0')).toEqual([2, 10]);
      expect(namesIn(copy, 'the first')).toEqual([0]);
      expect(copy.check()).toEqual([]);
    }
  });
});

test('a rare condition on embeddings measures only the items that meet it', () => {
  const random = randomFor('embeddings');
  const items = times(3000, (id) => ({ id, value: times(48, random), data: { group: id % 100 } }));
  const tree = new MTree({ metric: euclidean, fields: { group: 'category' } });
  tree.load(items);
  const [query, stats] = [times(48, random), new QueryStats()];
  const expected = new Scan(euclidean, items).nearest(query, { k: 5, filter: (id) => id % 100 === 7 });
  expect(nearest(tree, query, { k: 5, where: { group: 7 }, stats })).toEqual(expected);
  expect(stats.distanceCalls).toBeLessThan(100);
});

test("a user's own tree is asked through its get()", () => {
  const tree = {
    ...lineTree([
      [1, 2],
      [5, 9],
    ]),
    get: (id) => ({ id, value: id, data: { square: id * id } }),
  };
  const where = { square: { gt: 4 } };
  expect(nearest(tree, 0, { k: 1, where, withItems: true })).toEqual([
    { id: 5, distance: 5, value: 5, data: { square: 25 } },
  ]);
  expect(aggregateWithin(tree, 0, { radius: 9, field: 'square', where })).toEqual({
    count: 2,
    sum: 106,
    min: 25,
    max: 81,
  });
  expect(nearest(lineTree([1, 2]), 0, { k: 1, where: { square: null }, withItems: true })).toEqual([
    { id: 1, distance: 1, value: 1 },
  ]);
});

test('a multi-step search takes a condition', () => {
  const index = new MultiStepIndex({
    distance: euclidean,
    bounds: boxBounds({ box: (value) => ({ low: value, high: value }) }),
  });
  index.load(times(20, (id) => ({ id, value: [id], data: { odd: id % 2 === 1 } })));
  expect(Array.from(index.nearest([0], { k: 2, where: { odd: true } }), ({ id }) => id).sort()).toEqual([
    1, 3,
  ]);
});

describe('a batch of columns', () => {
  const loaded = (...batches) => {
    const tree = new ARTree({ dimensions: 2, fields: { n: 'number' } });
    tree.load(batches);
    expect(tree.check()).toEqual([]);
    return [...tree].sort((a, b) => a.value[0] - b.value[0]);
  };

  test('gives the items that its rows spell', () => {
    const data = { n: Float64Array.of(-0, NaN), name: ['x', undefined] };
    expect(
      loaded(
        { ids: ['a', 1], values: Float32Array.of(1, 2, 3, 4), data },
        { id: 2, value: [5, 6] },
        { ids: Int32Array.of(3), values: [[7, 8]] },
        { ids: [], values: [] },
      ),
    ).toStrictEqual([
      { id: 'a', value: [1, 2], data: { n: -0, name: 'x' } },
      { id: 1, value: [3, 4], data: { n: NaN } },
      { id: 2, value: [5, 6] },
      { id: 3, value: [7, 8] },
    ]);
  });

  test.each([
    [{ values: Float64Array.of(1, 2, 3) }, 'INVALID_ITEM', /3 coordinates do not make 2 vectors/],
    [{ values: Float64Array.of(1, 2, 3, NaN) }, 'INVALID_ITEM', /item 2: /],
    [{ values: undefined }, 'INVALID_ITEM', /values must have a cell for each of the 2 ids/],
    [{ data: { n: [1] } }, 'INVALID_ITEM', /data\.n must have a cell for each of the 2 ids, got 1/],
    [{ data: [{ n: 1 }, { n: 2 }] }, 'INVALID_ITEM', /data must be an object of columns/],
    [{ data: { n: [1, Symbol()] } }, 'INVALID_ITEM', /item 2: in its data, a symbol at \.n/],
    [{ ids: [1, 1.5] }, 'INVALID_ITEM', /the item at position 1: an id must be/],
    [{ ids: [1, 1] }, 'DUPLICATE_ID', /item 1/],
    [{ ids: 'ab' }, 'INVALID_ITEM', /an id must be/],
  ])('with %o is refused', (change, code, message) => {
    expect(() => loaded({ ids: [1, 2], values: Float64Array.of(1, 2, 3, 4), ...change })).toThrow(
      failure(code, message),
    );
  });
});
