import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { file, ids, json, PLACES, refusal, succeed } from './support/harness.ts';

const QUERY = ['--id', 'name', '--at', '11,48', '-k', 'all'];
const ROWS = [
  ['Café Müller', '00501', 48.137, 11.575],
  ['Smith, Jones & Co', '01002', 50.9375, 6.9603],
  ['L’Étoile €', '02134', 47.2378, 6.0241],
  ['Westover', '10001', 42.194, -72.5348],
  ['São Paulo', '20500', -23.5505, -46.6333],
];
const HEADER = ['name', 'zip', 'latitude', 'longitude'];
const RECORDS = ROWS.map((row) => Object.fromEntries(HEADER.map((name, column) => [name, row[column]])));
const FEATURES = RECORDS.map(({ latitude, longitude, ...properties }) => ({
  type: 'Feature',
  properties,
  geometry: { type: 'Point', coordinates: [longitude, latitude, 520] },
}));

const joined = (delimiter, cell = String) =>
  [HEADER, ...ROWS].map((row) => `${row.map(cell).join(delimiter)}\n`).join('');
const decimalComma = (cell) => (typeof cell === 'number' ? String(cell).replace('.', ',') : cell);
const withHeader = (header) => PLACES.replace(/.*/, header);
const lines = (records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');

const SAVED = [
  ['a byte-order mark', 'a.csv', `\ufeff${PLACES}`],
  ['UTF-16LE with a mark', 'a.csv', iconv.encode(`\ufeff${PLACES}`, 'utf-16le')],
  ['UTF-16BE with a mark', 'a.csv', iconv.encode(`\ufeff${PLACES}`, 'utf-16be')],
  ['UTF-16 without a mark', 'a.csv', iconv.encode(PLACES, 'utf-16le')],
  [
    "a spreadsheet's Unicode text",
    'a.txt',
    iconv.encode(`\ufeff${joined('\t').replaceAll('\n', '\r\n')}`, 'utf-16le'),
  ],
  ['Windows-1252', 'a.csv', iconv.encode(PLACES, 'windows-1252')],
  ['CRLF', 'a.csv', PLACES.replaceAll('\n', '\r\n')],
  ['bare CR', 'a.csv', PLACES.replaceAll('\n', '\r')],
  ['no final line end', 'a.csv', PLACES.trimEnd()],
  ['tabs', 'a.tsv', joined('\t')],
  ['pipes', 'a.csv', joined('|')],
  ['semicolons and decimal commas', 'a.csv', joined(';', decimalComma)],
  ['a sep= line', 'a.csv', `sep=;\n${joined(';')}`],
  ['every field quoted', 'a.csv', joined(',', (cell) => `"${decimalComma(cell)}"`)],
  ['padding around quoted fields', 'a.csv', joined(' , ', (cell) => `"${cell}"`)],
  ['a header in capitals with padding', 'a.csv', withHeader(' NAME , Zip,  LATITUDE ,Longitude ')],
  ['units in the header', 'a.csv', withHeader('name,zip,Lat (deg),Lng (deg)')],
  ['a title', 'a.csv', `Our places\nExported Monday, by hand\n\n${PLACES}`],
  [
    'a title padded with delimiters',
    'a.csv',
    `Latitude and longitude, 2020;;;\n;;;\n${joined(';', decimalComma)}`,
  ],
  ['empty rows', 'a.csv', `\n${PLACES.replaceAll('\n', '\n,,,\n\n  \n')}`],
  ['a delimiter at the end of each row', 'a.csv', PLACES.replaceAll('\n', ',\n')],
  ['a header that is repeated', 'a.csv', PLACES.replace('Westover', `\ufeff${HEADER.join()}\nWestover`)],
  ['hemispheres', 'a.csv', PLACES.replace('42.194,-72.5348', '42.194° N,72.5348° W')],
  ['gzip', 'a.csv.gz', gzipSync(PLACES)],
  ['no extension', 'a', PLACES],
  ['JSON', 'a.json', JSON.stringify(RECORDS, null, 2)],
  ['JSON inside a wrapper', 'a.json', JSON.stringify({ count: [5], data: RECORDS, more: [{}] })],
  ['JSON Lines', 'a.jsonl', lines(RECORDS)],
  ['JSON Lines named .json', 'a.json', lines(RECORDS)],
  [
    'GeoJSON',
    'a.geojson',
    JSON.stringify({ type: 'FeatureCollection', bbox: [0, 0, 1, 1], features: FEATURES }),
  ],
  ['GeoJSON features, one a line', 'a.jsonl', lines(FEATURES)],
];

describe.each(SAVED)('a file saved with %s', (_, name, content) => {
  const values = async (path, options) =>
    (await json(['nearest', path, ...QUERY], options)).map(Object.values);

  test('gives the answer of the clean one, also from standard input in pieces of 3 bytes', async () => {
    const clean = await values(file('clean.csv', PLACES));
    expect(clean[0]).toEqual(['Café Müller', expect.closeTo(45.356, 2), '00501', 11.575, 48.137]);
    expect(clean).toHaveLength(5);
    expect(await values(file(name, content))).toEqual(clean);

    const bytes = Buffer.from(content);
    const stdin = Array.from({ length: Math.ceil(bytes.length / 3) }, (_, at) =>
      bytes.subarray(at * 3, at * 3 + 3),
    );
    expect(await values('-', { stdin })).toEqual(clean);
  });
});

describe('encodings', () => {
  const filler = `word\n`.repeat(30_000);

  test('Windows-1252 is noticed, and said, when its first accent comes late', async () => {
    const path = file('late.txt', iconv.encode(`${filler}cœur\n`, 'windows-1252'));
    const { stdout, stderr } = await succeed(['nearest', path, '--at', 'cœur', '-k', 1]);
    expect(stdout).toMatch(/cœur +0/);
    expect(stderr).toContain('read as Windows-1252');
  });

  test('a file that mixes encodings is refused at the line where it changes', async () => {
    const mixed = Buffer.concat([Buffer.from(`café\n${filler}`), iconv.encode('thé\n', 'windows-1252')]);
    expect(await refusal(['nearest', file('a.txt', mixed), '--at', 'a'])).toMatch(/line 30002: .*not UTF-8/);
  });

  test('a code page of another script must be named', async () => {
    const args = [
      'nearest',
      file('a.txt', iconv.encode('Москва\nКиев\n', 'windows-1251')),
      '--at',
      'Москва',
      '-k',
      1,
    ];
    expect(await refusal(args)).toContain('--encoding');
    expect(await ids([...args, '--encoding', 'windows-1251'])).toEqual(['Москва']);
  });

  test('an accent is the same whether it is saved with its letter or after it', async () => {
    const path = file('a.txt', 'cafe\u0301\ncafes\n');
    expect(await json(['nearest', path, '--at', 'caf\u00e9', '-k', 1])).toEqual([
      { id: 'cafe\u0301', distance: 0 },
    ]);
  });
});

describe('decimal marks', () => {
  const first = async (content, ...options) =>
    (await json(['nearest', file('a.csv', content), '--at', '0,0', ...options])).find(({ id }) => id === 1);

  test('other rows settle what 1,234 means', async () => {
    expect(await first('x;y\n1,234;5\n2,5;1\n')).toMatchObject({ x: 1.234 });
    expect(await first('x;y\n1,234;5\n2.5;1\n')).toMatchObject({ x: 1234 });
    expect(await first('x;y\n1.234;5\n2,5;1\n')).toMatchObject({ x: 1234 });
  });

  test('where nothing settles it, the user must', async () => {
    const content = 'x;y\n1,234;5\n';
    expect(await refusal(['nearest', file('a.csv', content), '--at', '0,0'])).toMatch(
      /could be 1.234 or 1234.*--decimal/,
    );
    expect(await first(content, '--decimal', 'comma')).toMatchObject({ x: 1.234 });
  });
});

test('rows keep their cells and lines wherever a long file is cut, before and after its first quote', async () => {
  const plain = (name) => Array.from({ length: 2500 }, (_, row) => `${name}${row},${row + 9},0\n`).join('');
  const long = `${'line\n'.repeat(30_000)}end`;
  const content = `id,x,y\n${plain('a')}"q,1",1,0\n${plain('b')}"${long}",2,0\n${plain('c')}"q,3",3,0\n${plain('d')}bad,,0\n`;
  const args = ['nearest', '-', '--at', '0,0', '-k', 3];
  const bytes = Buffer.from(content);
  const stdin = Array.from({ length: Math.ceil(bytes.length / 20_000) }, (_, at) =>
    bytes.subarray(at * 20_000, (at + 1) * 20_000),
  );
  const { stdout, stderr } = await succeed([...args, '--skip-invalid', '-f', 'json'], { stdin });
  expect(JSON.parse(stdout).map(({ id }) => id)).toEqual(['q,1', long, 'q,3']);
  expect(stderr).toContain(`line ${content.split('\n').length - 1}, column 2`);
});
