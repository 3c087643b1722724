/** Values from data files: delimited text, JSON, JSON Lines or one string a line, each plain or gzipped. */
import { readFileSync } from 'node:fs';
import { extname } from 'node:path';
import { gunzipSync } from 'node:zlib';
import Papa from 'papaparse';

export interface Rows {
  columns: string[];
  rows: string[][];
}

export function readText(path: string): string {
  const bytes = readFileSync(path);
  return new TextDecoder().decode(path.endsWith('.gz') ? gunzipSync(bytes) : bytes);
}

/** The extension that tells the format, looking through `.gz`. */
export function formatOf(path: string): string {
  return extname(path.replace(/\.gz$/, '')).toLowerCase();
}

export function readLines(path: string): string[] {
  return readText(path)
    .split(/\r?\n/)
    .filter((line) => line !== '');
}

/** Delimited text. A first row of numbers alone is data, and the columns are then named 1, 2, 3... */
export function readRows(path: string): Rows {
  const { data, errors } = Papa.parse<string[]>(readText(path), { skipEmptyLines: true });
  // A file of one column has no delimiter to detect.
  const error = errors.find(({ type }) => type !== 'Delimiter');
  if (error !== undefined) throw new Error(`${path}, row ${(error.row ?? 0) + 1}: ${error.message}`);
  if (data.length === 0) throw new Error(`${path} is empty`);
  if (data[0].every(isNumeric)) return { columns: data[0].map((_, i) => String(i + 1)), rows: data };
  return { columns: data[0], rows: data.slice(1) };
}

/** The named columns of each row. */
export function pickColumns(path: string, { columns, rows }: Rows, names: readonly string[]): string[][] {
  const positions = names.map((name) => {
    if (columns.includes(name)) return columns.indexOf(name);
    throw new Error(`${path} has no column "${name}"; its columns are ${columns.join(', ')}`);
  });
  return rows.map((row) => positions.map((position) => row.at(position) ?? ''));
}

/** The named columns as vectors; by default every column that starts with a number, except `id`. */
export function readVectors(path: string, names?: readonly string[]): number[][] {
  const table = readRows(path);
  const first = table.rows.at(0) ?? [];
  names ??= table.columns.filter((name, i) => name.toLowerCase() !== 'id' && isNumeric(first.at(i) ?? ''));
  if (names.length === 0) throw new Error(`${path} has no column of numbers; choose some with --columns`);
  return pickColumns(path, table, names).map((cells, row) =>
    cells.map((cell, i) => {
      if (isNumeric(cell)) return Number(cell);
      throw new Error(`${path}, data row ${row + 1}, column "${names[i]}": expected a number, got "${cell}"`);
    }),
  );
}

/** The elements of a JSON array, or the lines of a JSON Lines file. */
export function readJsonValues(path: string): unknown[] {
  const parse = (text: string, where: string): unknown => {
    try {
      return JSON.parse(text);
    } catch (cause) {
      throw new Error(`${where}: ${(cause as SyntaxError).message}`, { cause });
    }
  };
  if (formatOf(path) !== '.json')
    return readLines(path).map((line, i) => parse(line, `${path}, value ${i + 1}`));
  const values = parse(readText(path), path);
  if (!Array.isArray(values)) throw new Error(`${path}: expected an array of values`);
  return values;
}

function isNumeric(cell: string): boolean {
  return cell.trim() !== '' && Number.isFinite(Number(cell));
}
