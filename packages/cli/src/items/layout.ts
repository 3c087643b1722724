/**
 * The columns that an index was built from, so that later files are read the same way.
 *
 * An index has no place for notes of its own, and a second file could get lost. So each item's payload
 * carries the layout under one reserved key, in a few dozen bytes, and it survives any removal.
 */
import { createHash } from 'node:crypto';
import type { Item } from 'hinterland';
import { foldName } from '../input/column-names.ts';
import { isRecord } from '../input/table.ts';

export const LAYOUT_KEY = '$layout';

export interface Layout {
  /** The column of the ids. Without one, they are row numbers. */
  id?: string;
  /** The columns of the value, as `--columns` takes them. */
  columns: string[];
  /** Stands for the names within ranges, which would be too many to repeat in every item. */
  digest?: string;
}

const MOST_NAMES = 8;
/** Items that a program added through the library carry no layout, so look at more than the first. */
const ITEMS_SEARCHED = 256;

export function layoutOf(
  names: readonly string[],
  id: number | undefined,
  columns: readonly number[],
): Layout {
  const chosen = columns.map((column) => names[column]);
  return {
    ...(id === undefined ? {} : { id: names[id] }),
    ...(columns.length <= MOST_NAMES
      ? { columns: chosen }
      : { columns: toRanges(names, columns), digest: digestOf(chosen) }),
  };
}

function toRanges(names: readonly string[], columns: readonly number[]): string[] {
  const ranges: string[] = [];
  for (let first = 0, last = 0; first < columns.length; first = ++last) {
    while (columns[last + 1] === columns[last] + 1) last++;
    ranges.push(first === last ? names[columns[first]] : `${names[columns[first]]}..${names[columns[last]]}`);
  }
  return ranges;
}

export function digestOf(names: readonly string[]): string {
  return createHash('sha256').update(names.map(foldName).join('\n')).digest('base64url').slice(0, 8);
}

/** One string is the cheapest thing to store and to copy with every item. */
export function encodeLayout({ id, columns, digest }: Layout): string {
  return JSON.stringify([id ?? null, columns, ...(digest === undefined ? [] : [digest])]);
}

export function findLayout(items: Iterable<Item<unknown>>): Layout | undefined {
  let searched = 0;
  for (const { data } of items) {
    const layout = isRecord(data) ? decodeLayout(data[LAYOUT_KEY]) : undefined;
    if (layout !== undefined || ++searched === ITEMS_SEARCHED) return layout;
  }
  return undefined;
}

function decodeLayout(text: unknown): Layout | undefined {
  try {
    const [id, columns, digest] = JSON.parse(text as string) as unknown[];
    if (!Array.isArray(columns) || !columns.every((name) => typeof name === 'string')) return undefined;
    return { columns, ...(typeof id === 'string' && { id }), ...(typeof digest === 'string' && { digest }) };
  } catch {
    return undefined;
  }
}
