import { haversine } from 'hinterland';
import { describe, expect, test } from 'vitest';
import { file, ids, json, refusal, succeed } from './support/harness.ts';
import { airports, scanNearest, scanReverse, toCsv, withoutDetails } from './support/scan.ts';

const ALL = airports();
const SOME = ALL.filter((_, row) => row % 8 === 0);
const SHOPS = ALL.filter((_, row) => row % 64 === 1);
const SPOT = [-72.6, 42.1];
const AT = ['--at', '-72.6,42.1'];

describe.each([
  ['a data file', undefined],
  ['an artree file', ['--page-size', 512]],
  ['an mtree file', ['--tree', 'mtree', '--page-size', 1024]],
  ['a file with kNN distances', ['--precompute', 'knn-distance:5']],
  ['a file with kNN bounds', ['--tree', 'mtree', '--precompute', 'knn-bounds:8']],
])('on %s', (_, buildOptions) => {
  test('every query equals a scan', async () => {
    let source = file('some.csv', toCsv(SOME));
    if (buildOptions) await succeed(['build', source, '-o', (source = file('some.hl')), ...buildOptions]);
    const ask = async (command, ...options) => withoutDetails(await json([command, source, ...options]));
    const ranked = scanNearest(SOME, SPOT);
    const [self, ...others] = SOME;

    expect(await ask('nearest', ...AT)).toEqual(ranked.slice(0, 10));
    expect(await ask('nearest', ...AT, '--max-distance', ranked[2].distance)).toEqual(ranked.slice(0, 3));
    expect(await ask('within', ...AT, '--radius', ranked[6].distance)).toEqual(ranked.slice(0, 7));
    expect(await ask('reverse', ...AT, '-k', 5)).toEqual(scanReverse(SOME, SPOT, 5));
    expect(await ask('reverse', ...AT, '-k', 5, '--pruning', 'paper')).toEqual(scanReverse(SOME, SPOT, 5));
    expect(await ask('nearest', '--of', self.id, '-k', 3)).toEqual(
      scanNearest(others, self.value).slice(0, 3),
    );
    expect(await ask('reverse', '--of', self.id, '-k', 5)).toEqual(scanReverse(others, self.value, 5));

    const shops = ['--competitors', file('shops.csv', toCsv(SHOPS))];
    expect(await ask('reverse', ...shops, ...AT, '-k', 2)).toEqual(scanReverse(SOME, SPOT, 2, SHOPS));
    expect(await ask('reverse', ...shops, '--of', SHOPS[3].id)).toEqual(
      scanReverse(SOME, SHOPS[3].value, 1, SHOPS),
    );
  });
});

test('--of leaves out the item itself, but not its twin', async () => {
  const path = file('a.csv', 'x,y\n0,0\n0,0\n5,0\n');
  expect(await ids(['nearest', path, '--of', 2])).toEqual([1, 3]);
  expect(await refusal(['nearest', path, '--of', 4])).toContain('no item with the id "4"');
});

test('--ties gives all that tie with the last', async () => {
  const args = ['nearest', file('a.csv', 'x,y\n1,0\n0,1\n2,2\n'), '--at', '0,0', '-k', 1];
  expect(await ids(args)).toEqual([1]);
  expect(await ids([...args, '--ties'])).toEqual([1, 2]);
});

test('competitors may be an index file, but not one with another metric', async () => {
  const [customers, shops] = [file('some.csv', toCsv(SOME)), file('shops.csv', toCsv(SHOPS))];
  const args = ['reverse', customers, '--competitors', file('shops.hl'), ...AT];
  await succeed(['build', shops, '-o', file('shops.hl'), '--tree', 'mtree']);
  expect(withoutDetails(await json(args))).toEqual(scanReverse(SOME, SPOT, 1, SHOPS));
  await succeed(['build', shops, '-o', file('shops.hl'), '--metric', 'euclidean', '--force']);
  expect(await refusal(args, 2)).toContain('built with euclidean');
});

test('counts equals a scan, with hubs or outliers first', async () => {
  const counts = new Map(SHOPS.map(({ id }) => [id, 0]));
  for (const item of SHOPS) {
    for (const { id } of scanNearest(SHOPS, item.value).slice(1, 4)) counts.set(id, counts.get(id) + 1);
  }
  const args = ['counts', file('a.csv', toCsv(SHOPS)), '-k', 3];
  const results = await json(args);
  expect(new Map(results.map(({ id, count }) => [id, count]))).toEqual(counts);
  expect(results[0].count).toBe(Math.max(...counts.values()));
  expect(await json([...args, '--sort', 'fewest', '--limit', 1])).toMatchObject([
    { count: Math.min(...counts.values()) },
  ]);
});

describe('a file of queries', () => {
  test('is answered in its order, under its labels, whatever its columns are called', async () => {
    const queries = file('queries.csv', 'Latitude;Longitude;who\n42,1;-72,6;me\n30;-90;me\n');
    const results = await json([
      'nearest',
      file('a.csv', toCsv(SOME)),
      '--queries',
      queries,
      '--query-id',
      'who',
      '-k',
      2,
    ]);
    const expected = [SPOT, [-90, 30]].flatMap((spot) => scanNearest(SOME, spot).slice(0, 2));
    expect(results).toMatchObject(expected.map((neighbor) => ({ query: 'me', ...neighbor })));
    expect(results[0].distance).toBe(haversine.distance(SPOT, [results[0].lon, results[0].lat]));
  });

  test('is checked whole before anything is written', async () => {
    const queries = file('queries.csv', `${toCsv(SOME)}bad,1,\n`);
    expect(await refusal(['nearest', file('a.csv', toCsv(SOME)), '--queries', queries])).toContain(
      'queries.csv, line 424',
    );
  });
});

describe('--explain', () => {
  const figures = (text, pattern) =>
    [...text.matchAll(pattern)].map(([, digits]) => Number(digits.replaceAll(',', '')));

  test.each([
    ['nearest', 'artree'],
    ['nearest', 'mtree'],
    ['reverse', 'artree'],
    ['reverse', 'mtree'],
  ])('accounts for every item of a %s query on an %s, on standard error', async (command, tree) => {
    const args = [
      command,
      file('a.csv', toCsv(SOME)),
      '--page-size',
      1024,
      '--tree',
      tree,
      ...AT,
      '-k',
      5,
      '-f',
      'json',
      '--explain',
    ];
    const { stdout, stderr } = await succeed(args);
    const answer = withoutDetails(JSON.parse(stdout));
    expect(answer).toEqual(
      command === 'nearest' ? scanNearest(SOME, SPOT).slice(0, 5) : scanReverse(SOME, SPOT, 5),
    );

    const [[read], [pages]] = [/pages read +(\d+)/g, /pages read +\d+ of (\d+)/g].map((pattern) =>
      figures(stderr, pattern),
    );
    expect(read).toBeGreaterThan(0);
    expect(read).toBeLessThan(pages);
    expect(stderr).toMatch(/distance calls +[\d,]+ for 422 items/);
    const pruned = figures(stderr, /pruned[a-z ]* +([\d,]+) items?:/g).reduce((sum, count) => sum + count);
    expect(pruned + answer.length).toBe(SOME.length);
  });

  test('gives totals for a file of queries', async () => {
    const args = [
      'reverse',
      file('a.csv', toCsv(SOME)),
      '--queries',
      file('q.csv', toCsv(SHOPS)),
      '--explain',
    ];
    expect((await succeed(args)).stderr).toMatch(/queries +53\npages read +[\d,]+, or [\d.]+ a query/);
  });
});
