/** Judges entries by a condition, from their fields alone. Every verdict but SOME must be what the payloads say. */
import type { Matcher, TreeNode } from '../../search/contract.ts';
import { ALL, NONE, SOME, type Verdict } from '../../search/item-reader.ts';
import type { Clause } from '../../search/where.ts';
import type { SummarizedNode } from '../nodes/summaries.ts';
import { BLOOM_WORDS, bloomBit, bloomPlaces, HASHED } from './category.ts';
import { BLOOM, COUNT, type Fields, MAX, MIN, SUMMARY_WIDTH } from './fields.ts';

/** A clause on one field. */
interface FieldTest {
  readonly field: number;
  /** No cell outside these bounds meets it. They settle most rows without a call. */
  readonly low: number;
  readonly high: number;
  ofCell(cell: number): Verdict;
  ofSummary(summaries: Float64Array, at: number, items: number): Verdict;
}

/** Beyond so many values, looking for each in every summary costs more than it saves. */
const MOST_SOUGHT = 64;

/** Undefined if no clause is on a field. */
export function matcherOf<V>(fields: Fields, clauses: Clause[]): Matcher<V> | undefined {
  const tests: FieldTest[] = [];
  for (const clause of clauses) {
    const field = fields.names.indexOf(clause.key);
    if (field < 0) continue;
    const isNumeric = fields.list[field][1] === 'number';
    tests.push(isNumeric ? new NumberTest(clause, field) : new CategoryTest(clause, field, fields));
  }
  return tests.length === 0 ? undefined : new FieldMatcher(fields, tests, tests.length === clauses.length);
}

class FieldMatcher<V> implements Matcher<V> {
  readonly #width: number;
  readonly #tests: FieldTest[];
  /** The best that an entry can be: only payloads can tell of a key that is no field. */
  readonly #best: Verdict;

  constructor(fields: Fields, tests: FieldTest[], isComplete: boolean) {
    this.#width = fields.list.length;
    this.#tests = tests;
    this.#best = isComplete ? ALL : SOME;
  }

  match(node: TreeNode<V>, entry: number): Verdict {
    const { fields, firstSummary, isLeaf } = node as SummarizedNode<V>;
    const tests = this.#tests;
    let verdict = this.#best;
    for (let i = 0; i < tests.length && verdict !== NONE; i++) {
      const test = tests[i];
      const at = (firstSummary + entry) * this.#width + test.field;
      const own = isLeaf
        ? test.ofCell(fields[at])
        : test.ofSummary(fields, at * SUMMARY_WIDTH, node.count(entry));
      if (own !== ALL) verdict = own;
    }
    return verdict;
  }

  listOpen(leaf: TreeNode<V>, out: Int32Array): number {
    const { fields, firstSummary, length } = leaf as SummarizedNode<V>;
    const width = this.#width;
    const tests = this.#tests;
    const first = firstSummary * width;
    let count = listInRange(tests[0], fields, first + tests[0].field, width, length, out);
    for (let i = 0; i < tests.length; i++) {
      const test = tests[i];
      const listed = count;
      count = 0;
      for (let at = 0; at < listed; at++)
        if (test.ofCell(fields[first + out[at] * width + test.field]) !== NONE) out[count++] = out[at];
    }
    return count;
  }
}

/** Lists all cells but those that are surely out of range. Taking four at a step halves the time. */
function listInRange(
  { low, high }: FieldTest,
  cells: Float64Array,
  first: number,
  stride: number,
  length: number,
  out: Int32Array,
): number {
  let count = 0;
  let entry = 0;
  for (let at = first; entry + 4 <= length; entry += 4, at += 4 * stride) {
    if (!isOutside(cells[at], low, high)) out[count++] = entry;
    if (!isOutside(cells[at + stride], low, high)) out[count++] = entry + 1;
    if (!isOutside(cells[at + 2 * stride], low, high)) out[count++] = entry + 2;
    if (!isOutside(cells[at + 3 * stride], low, high)) out[count++] = entry + 3;
  }
  while (entry < length) out[count++] = entry++;
  return count;
}

/** As one comparison, a range in the middle of the values is as predictable as one at their end. */
function isOutside(cell: number, low: number, high: number): boolean {
  return (cell - low) * (high - cell) < 0;
}

const isNumber = (value: unknown): value is number => typeof value === 'number';

class NumberTest implements FieldTest {
  readonly field: number;
  readonly low: number;
  readonly high: number;
  readonly #clause: Clause;
  /** The numbers that the clause names, if it names its values. */
  readonly #sought: number[] | undefined;
  /** The verdict on a row that holds NaN, or no number at all. */
  readonly #ofOthers: Verdict;
  /** Whether it is met by every number strictly between the bounds. */
  readonly #isRange: boolean;

  constructor(clause: Clause, field: number) {
    this.field = field;
    const { lower, upper, values, ne } = clause;
    const bounds = [...lower, ...upper];
    const sought = values && [...values].filter(isNumber);
    this.#clause = clause;
    this.#sought = sought;
    this.#isRange = sought === undefined && ne === undefined;
    if (sought !== undefined) {
      this.low = sought.reduce((least, value) => Math.min(least, value), Infinity);
      this.high = sought.reduce((most, value) => Math.max(most, value), -Infinity);
      this.#ofOthers = sought.length === values?.size ? NONE : SOME;
      return;
    }
    const admitsNumbers = bounds.every((bound) => isNumber(bound) && !Number.isNaN(bound));
    this.low = admitsNumbers ? Math.max(...(lower as number[])) : Infinity;
    this.high = admitsNumbers ? Math.min(...(upper as number[])) : -Infinity;
    if (bounds.length > 0) this.#ofOthers = bounds.some(isNumber) ? NONE : SOME;
    else this.#ofOthers = ne === undefined || isNumber(ne) ? ALL : SOME;
  }

  ofCell(cell: number): Verdict {
    if (Number.isNaN(cell)) return this.#ofOthers;
    if (this.#isRange && cell > this.low && cell < this.high) return ALL;
    return this.#clause.meets(cell) ? ALL : NONE;
  }

  ofSummary(summaries: Float64Array, at: number, items: number): Verdict {
    const numbers = summaries[at + COUNT];
    if (numbers === 0) return this.#ofOthers;
    const verdict = this.#ofRange(summaries[at + MIN], summaries[at + MAX]);
    return numbers === items || verdict === this.#ofOthers ? verdict : SOME;
  }

  #ofRange(min: number, max: number): Verdict {
    if (max < this.low || min > this.high) return NONE;
    if (min === max) return this.ofCell(min);
    const sought = this.#sought;
    if (sought !== undefined)
      return sought.length > MOST_SOUGHT || sought.some((value) => value >= min && value <= max)
        ? SOME
        : NONE;
    const clause = this.#clause;
    // A strict bound at the very end of the range leaves nothing either.
    if ((max === this.low && !clause.meets(max)) || (min === this.high && !clause.meets(min))) return NONE;
    const mayHoldExcluded = isNumber(clause.ne) && clause.ne >= min && clause.ne <= max;
    return min >= this.low && max <= this.high && !mayHoldExcluded && clause.meets(min) && clause.meets(max)
      ? ALL
      : SOME;
  }
}

class CategoryTest implements FieldTest {
  readonly field: number;
  readonly low: number = -Infinity;
  readonly high: number = Infinity;
  /** The codes of the values that the clause names, or else of the one that it excludes, with their Bloom places. */
  readonly #sought = new Map<number, number>();
  /** The verdicts on a row that holds one of those values, and on any other. */
  readonly #ofNamed: Verdict;
  readonly #ofOthers: Verdict;

  constructor({ values, ne, lower, upper }: Clause, field: number, fields: Fields) {
    this.field = field;
    const named = values ?? (ne === undefined || Number.isNaN(ne) ? [] : [ne]);
    for (const value of named) {
      const code = fields.cellOf(field, value);
      this.#sought.set(code, bloomPlaces(code));
    }
    this.#ofNamed = values === undefined ? NONE : ALL;
    this.#ofOthers = values !== undefined ? NONE : lower.length + upper.length > 0 ? SOME : ALL;
    if (values === undefined) return;
    [this.low, this.high] = [Infinity, -Infinity];
    for (const code of this.#sought.keys()) {
      this.low = Math.min(this.low, code);
      this.high = Math.max(this.high, code);
    }
  }

  ofCell(code: number): Verdict {
    if (!this.#sought.has(code)) return this.#ofOthers;
    return code < HASHED ? this.#ofNamed : SOME;
  }

  ofSummary(summaries: Float64Array, at: number): Verdict {
    const min = summaries[at + MIN];
    const max = summaries[at + MAX];
    if (min === max) return this.ofCell(min);
    if (this.#sought.size > MOST_SOUGHT) return SOME;
    for (const [code, places] of this.#sought) {
      let word = 0;
      while (word < BLOOM_WORDS && (summaries[at + BLOOM + word] & bloomBit(places, word)) !== 0) word++;
      if (word === BLOOM_WORDS && code >= min && code <= max) return SOME;
    }
    return this.#ofOthers;
  }
}
