/**
 * The declared fields of a tree: a number for each in every row of a leaf, and a summary in every other row.
 *
 * A row of a `number` field holds the number, or NaN for anything else. Its summary is the least, the greatest,
 * the count, and the sum in two doubles. A row of a `category` holds the value's code. Its summary is the least
 * code, the greatest, and a Bloom filter.
 *
 * Invariant: a summary describes exactly the rows below it. Nothing is ever subtracted, so sums cannot drift.
 */
import { RunningTotals } from '../../search/aggregate.ts';
import { invalidOption } from '../../search/options.ts';
import { isRecord } from '../../search/where.ts';
import type { Entries } from '../nodes/entries.ts';
import { BLOOM_WORDS, bloomBit, bloomPlaces, Category, type CategoryState } from './category.ts';

export type FieldKind = 'number' | 'category';
/** Names and kinds, in the order of the names. */
export type FieldList = readonly (readonly [name: string, kind: FieldKind])[];

/** The places in a summary. */
export const MIN = 0;
export const MAX = 1;
export const COUNT = 2;
export const SUM = 3;
export const SUM_ERROR = 4;
export const BLOOM = 2;
export const SUMMARY_WIDTH = 5;

const MOST_FIELDS = 64;
/** Every commit writes the strings that the categories have listed. */
const MOST_LISTED_CHARACTERS = 2 ** 13;

export function isFieldList(fields: unknown): fields is FieldList {
  const isField = (field: unknown): boolean =>
    Array.isArray(field) &&
    typeof field[0] === 'string' &&
    (field[1] === 'number' || field[1] === 'category');
  return Array.isArray(fields) && fields.length <= MOST_FIELDS && fields.every(isField);
}

export function checkedFields(given: unknown): FieldList {
  const fields = isRecord(given) && Object.entries(given).sort(([a], [b]) => (a < b ? -1 : 1));
  if (isFieldList(fields)) return fields;
  const wrong = fields === false ? undefined : fields.find((field) => !isFieldList([field]));
  if (wrong !== undefined) throw invalidOption(`fields.${wrong[0]}`, "'number' or 'category'", wrong[1]);
  throw invalidOption(
    'fields',
    `an object of at most ${MOST_FIELDS} keys, such as { price: 'number' }`,
    given,
  );
}

export class Fields {
  readonly list: FieldList;
  readonly names: readonly string[];
  readonly #isNumber: boolean[];
  readonly #categories: Category[];

  constructor(list: FieldList, state: CategoryState) {
    this.list = list;
    this.names = list.map(([name]) => name);
    this.#isNumber = list.map(([, kind]) => kind === 'number');
    const share = MOST_LISTED_CHARACTERS / this.#isNumber.filter((isNumber) => !isNumber).length;
    this.#categories = list.map((_, field) => new Category(state, field, share));
  }

  /** The numbers in a row of a leaf, or in any other row. */
  widthOf(isLeaf: boolean): number {
    return this.list.length * (isLeaf ? 1 : SUMMARY_WIDTH);
  }

  /** What a leaf keeps of a value under a field. `isStored` says that a row is going to hold it. */
  cellOf(field: number, value: unknown, isStored = false): number {
    if (!this.#isNumber[field]) return this.#categories[field].codeOf(value, isStored);
    return typeof value === 'number' ? value : NaN;
  }

  /** Writes the summaries of rows `start` to `end` of a table to one row of `target`. */
  summarize(table: Entries, start: number, end: number, target: Float64Array, row: number): void {
    const width = this.widthOf(false);
    for (let at = row * width; at < (row + 1) * width; at++) target[at] = EMPTY_SUMMARY[at % SUMMARY_WIDTH];
    this.include(table, start, end, target, row);
  }

  /** Adds those rows to the summaries that `target` has. */
  include({ fields, level }: Entries, start: number, end: number, target: Float64Array, row: number): void {
    const isLeaf = level === 0;
    const stride = this.widthOf(isLeaf);
    for (let field = 0; field < this.list.length; field++) {
      const from = start * stride + field * (isLeaf ? 1 : SUMMARY_WIDTH);
      const include = this.#isNumber[field] ? includeNumbers : includeCodes;
      include(
        fields,
        from,
        end * stride,
        stride,
        isLeaf,
        target,
        (row * this.list.length + field) * SUMMARY_WIDTH,
      );
    }
  }

  /** Whether a row of `parent` has the summaries of `child`. A sum may differ by the order of its terms. */
  describes(parent: Entries, row: number, child: Entries): boolean {
    const width = this.widthOf(false);
    const found = new Float64Array(width);
    this.summarize(child, 0, child.length, found, 0);
    return this.#isNumber.every((isNumber, field) => {
      const own = found.subarray(field * SUMMARY_WIDTH);
      const kept = parent.fields.subarray(row * width + field * SUMMARY_WIDTH);
      for (let at = 0; at < (isNumber ? SUM : SUMMARY_WIDTH); at++) if (own[at] !== kept[at]) return false;
      const magnitude = own[COUNT] && own[COUNT] * Math.max(-own[MIN], own[MAX]);
      const gap = Math.abs(own[SUM] - kept[SUM] + (own[SUM_ERROR] - kept[SUM_ERROR]));
      return !isNumber || magnitude === Infinity || gap <= SUM_TOLERANCE * magnitude;
    });
  }
}

const EMPTY_SUMMARY = [Infinity, -Infinity, 0, 0, 0];
/** Two doubles carry 32 digits, of which a long sum loses a few. */
const SUM_TOLERANCE = 1e-22;

function includeNumbers(
  source: Float64Array,
  from: number,
  to: number,
  stride: number,
  isLeaf: boolean,
  target: Float64Array,
  summary: number,
): void {
  const totals = new RunningTotals();
  addSummary(totals, target, summary);
  for (let at = from; at < to; at += stride) {
    const number = source[at];
    if (!isLeaf) addSummary(totals, source, at);
    else if (!Number.isNaN(number)) totals.add(1, number, number, number, 0);
  }
  target[summary + MIN] = totals.min;
  target[summary + MAX] = totals.max;
  target[summary + COUNT] = totals.count;
  target[summary + SUM] = totals.sum;
  target[summary + SUM_ERROR] = totals.error;
}

export function addSummary(totals: Pick<RunningTotals, 'add'>, summaries: Float64Array, at: number): void {
  totals.add(
    summaries[at + COUNT],
    summaries[at + MIN],
    summaries[at + MAX],
    summaries[at + SUM],
    summaries[at + SUM_ERROR],
  );
}

function includeCodes(
  source: Float64Array,
  from: number,
  to: number,
  stride: number,
  isLeaf: boolean,
  target: Float64Array,
  summary: number,
): void {
  for (let at = from; at < to; at += stride) {
    target[summary + MIN] = Math.min(target[summary + MIN], source[at]);
    target[summary + MAX] = Math.max(target[summary + MAX], source[isLeaf ? at : at + MAX]);
    const places = isLeaf ? bloomPlaces(source[at]) : 0;
    for (let word = 0; word < BLOOM_WORDS; word++)
      target[summary + BLOOM + word] |= isLeaf ? bloomBit(places, word) : source[at + BLOOM + word];
  }
}
