import { describe, expect, test } from 'vitest';
import { file, ids, json, PLACES, refusal, succeed } from './support/harness.ts';

describe('the choice of columns and metric', () => {
  test.each([
    [
      'latitude before longitude',
      'a.csv',
      'lat,lon,height\n1,2,3\n',
      '2,1',
      'haversine (km) on "lon", "lat"',
    ],
    [
      'qualified names',
      'a.csv',
      'stop_lat,stopLon,long_name\n1,2,a\n',
      '2,1',
      'haversine (km) on "stopLon", "stop_lat"',
    ],
    ['a nested place', 'a.json', '[{"at":{"lat":1,"lng":2}}]', '2,1', 'haversine (km) on "at.lng", "at.lat"'],
    ['x and y', 'a.csv', 'y,x,weight\n1,2,3\n', '2,1', 'euclidean on "x", "y"'],
    [
      'numeric columns',
      'a.csv',
      'Survey\nid,kind,a,b\n7,u,1,2\n',
      '1,2',
      'euclidean on "a", "b"; ids from "id"',
    ],
    ["pandas' index and header", 'a.csv', ',0,1\n0,5,6\n1,7,8\n', '5,6', 'euclidean on "0", "1"'],
    ['no header', 'a.csv', '1.5,2\n3,4\n', '1.5,2', 'line 1 holds numbers'],
    [
      'an embedding',
      'a.jsonl',
      '{"year":2020,"embedding":[1,2,3]}\n',
      '[1, 2, 3]',
      'euclidean on "embedding"',
    ],
    ['one record with a list', 'a.jsonl', '{"data":[1,2]}\n', '1,2', 'euclidean on "data"'],
    ['a list in a cell', 'a.csv', 'text,vector\nhi,"[1, 2, 3]"\n', '1 2 3', 'euclidean on "vector"'],
    ['bare arrays', 'a.jsonl', '[1,2]\n[3,4]\n', '3,4', 'euclidean on "value"'],
    ['word vectors', 'a.txt', '2 3\nthe 1 2 3\n" 4 5 6\n', '4,5,6', 'ids from "column1"'],
    ['lines with commas', 'a.txt', 'Doe, Jane\nRoe, Richard\n', 'Doe, Jane', 'levenshtein on each line'],
    ['an array of strings', 'a.json', '["one","t]w,\\"o"]', 't]w,"o', 'levenshtein on "value"'],
  ])('is made and stated for %s', async (_, name, content, at, statement) => {
    const { stdout, stderr } = await succeed(['nearest', file(name, content), '--at', at, '-f', 'json']);
    expect(stderr).toContain(statement);
    expect(JSON.parse(stdout)[0].distance).toBe(0);
  });

  test.each([
    [['--metric', 'euclidean'], 'lon,lat\n3,4\n', '0,0', 5],
    [['--metric', 'manhattan', '--columns', 'b..c'], 'a,b,c\n9,3,4\n', '0,0', 7],
    [['--metric', 'chebyshev', '--columns', '1,3'], 'a,b,c\n3,9,4\n', '0,0', 4],
    [['--metric', 'minkowski:3'], 'a,b,c\n3,4,5\n', '0,0,0', 6],
    [['--metric', 'angular'], 'a,b\n0,2\n', '1,0', Math.PI / 2],
    [['--metric', 'haversine', '--columns', 'b,a'], 'a,b\n10,120\n', '120,10', 0],
    [['--columns', 'lat,lon'], 'lat,lon\n10,120\n', '120,10', 0],
    [['--columns', 'name'], PLACES, 'Westovr', 1],
    [['--metric', 'hamming'], 'id,hash\na,ff0f\n', '0xff00', 4],
    [['--metric', 'jaccard'], 'id,tags\na,red green blue\n', 'red,pink', 0.75],
  ])('follows %j', async (options, content, at, distance) => {
    const [first] = await json(['nearest', file('a.csv', content), '--at', at, ...options]);
    expect(first.distance).toBeCloseTo(distance, 9);
  });

  test.each([
    ['pickup_lat,pickup_lon,drop_lat,drop_lon\n1,2,3,4\n', /2 columns look like a longitude.*--columns/],
    ['lat,lat,lon\n1,2,3\n', /2 columns look like a latitude/],
    ['lat,height\n1,2\n', /"lat" looks like a latitude, but no column like a longitude/],
    ['name,city\na,b\n', /found no coordinates.*"name", "city"/],
  ])('is left to the user for %j', async (content, message) => {
    expect(await refusal(['nearest', file('a.csv', content), '--at', '0,0'])).toMatch(message);
  });

  test('a column that is not there is refused with those that are', async () => {
    const message = await refusal(['nearest', file('a.csv', PLACES), '--id', 'title', '--at', '0,0']);
    expect(message).toContain('no column "title"; it has "name", "zip"');
  });
});

describe('ids', () => {
  const REPEATS = 'id,x,y\nA,0,0\nA,1,0\nA (2),2,0\nA,3,0\n';
  const query = (name, content) => ['nearest', file(name, content), '--at', '0,0'];

  test('from a text table stay strings with their zeros', async () => {
    expect(await ids(query('a.csv', 'id,x,y\n007,0,0\n7,1,0\n="08",2,0\n'))).toEqual(['007', '7', '08']);
  });

  test('from JSON keep their type, and long ones every digit', async () => {
    const content = '[{"id":7,"v":[0,0]},{"id":"7","v":[1,0]},{"id":12345678901234567891,"v":[2,0]}]';
    expect(await ids(query('a.json', content))).toEqual([7, '7', '12345678901234567891']);
  });

  test('that repeat are numbered, without taking the id of a later row', async () => {
    expect(await ids(query('a.csv', REPEATS))).toEqual(['A', 'A (3)', 'A (2)', 'A (4)']);
    expect((await succeed(query('a.csv', REPEATS))).stderr).toContain('numbered 2 repeated ids');
  });

  test('that repeat can be skipped or refused', async () => {
    expect(await ids([...query('a.csv', REPEATS), '--repeated-ids', 'skip'])).toEqual(['A', 'A (2)']);
    const message = await refusal([...query('a.csv', REPEATS), '--repeated-ids', 'refuse']);
    expect(message).toMatch(/line 3, column 1 \("id"\): the id "A" is already on line 2/);
  });

  test('a word that repeats in a list counts once', async () => {
    expect(await ids(query('a.txt', 'b\na\nb\n'))).toEqual(['a', 'b']);
  });
});
