/** Conditions on payloads. They are plain data, so they also reach threads, workers and remote indexes. */
import { HinterlandError, invalidOption, show } from '../errors.ts';

/** What a key of a payload can be compared with. */
export type Operand = string | number | boolean | null;

/** Tests of one key, which must all hold. `NaN`, or a value of another type than the operand, meets only `ne`. */
export interface Comparison {
  /** Differs from. */
  ne?: Operand | undefined;
  /** Is less than. Strings compare by code unit. */
  lt?: number | string | undefined;
  /** Is at most. */
  lte?: number | string | undefined;
  /** Is greater than. */
  gt?: number | string | undefined;
  /** Is at least. */
  gte?: number | string | undefined;
  /** Equals one of. */
  in?: readonly Operand[] | undefined;
}

/**
 * A condition on the top-level keys of `data`, which must all hold. A key that an item lacks counts as `null`.
 *
 * @example `{ country: 'AT', population: { gte: 10_000 } }`
 */
export type Where = Readonly<Record<string, Operand | Comparison>>;

const RANGE_OPERATORS = ['lt', 'lte', 'gt', 'gte'] as const;
const OPERATORS: readonly string[] = ['ne', ...RANGE_OPERATORS, 'in'];
const OPERAND = 'a string, a number, a boolean or null';

/** What a condition asks of one key. */
export class Clause {
  readonly key: string;
  /** The operands of the range operators. */
  readonly lower: (number | string)[] = [];
  readonly upper: (number | string)[] = [];
  readonly ne: Operand | undefined;
  /** If the clause names its values: just those that meet it. */
  readonly values: ReadonlySet<unknown> | undefined;
  readonly #comparison: Comparison;

  constructor(key: string, given: unknown) {
    const { ne, lt, lte, gt, gte, in: listed } = checkedComparison(key, given);
    this.key = key;
    this.ne = ne;
    this.#comparison = { lt, lte, gt, gte };
    for (const bound of [gt, gte]) if (bound !== undefined) this.lower.push(bound);
    for (const bound of [lt, lte]) if (bound !== undefined) this.upper.push(bound);
    this.values = listed && new Set(listed.filter((value) => !Number.isNaN(value) && this.meets(value)));
  }

  meets(value: unknown): boolean {
    if (this.values !== undefined) return this.values.has(value);
    const { lt, lte, gt, gte } = this.#comparison;
    const type = typeof value;
    const comparable = value as number | string;
    return (
      value !== this.ne &&
      (lt === undefined || (type === typeof lt && comparable < lt)) &&
      (lte === undefined || (type === typeof lte && comparable <= lte)) &&
      (gt === undefined || (type === typeof gt && comparable > gt)) &&
      (gte === undefined || (type === typeof gte && comparable >= gte))
    );
  }
}

/** Checks a user's condition. Later changes to it do not reach the clauses. */
export function clausesOf(where: unknown): Clause[] {
  if (where === undefined) return [];
  if (!isRecord(where)) throw invalidOption('where', "an object such as { country: 'AT' }", where);
  return Object.keys(where).map((key) => new Clause(key, where[key]));
}

/** Checks a user's condition, and gives the test of a payload; undefined if it asks for nothing. */
export function conditionOf(where: unknown): ((data: unknown) => boolean) | undefined {
  const clauses = clausesOf(where);
  return clauses.length === 0 ? undefined : (data) => meetsAll(clauses, data);
}

export function meetsAll(clauses: readonly Clause[], data: unknown): boolean {
  for (const clause of clauses) if (!clause.meets(fieldOf(data, clause.key))) return false;
  return true;
}

/** The value under a top-level key of a payload, or null. */
export function fieldOf(data: unknown, key: string): unknown {
  if (typeof data !== 'object' || data === null || Array.isArray(data)) return null;
  return Object.hasOwn(data, key) ? ((data as Record<string, unknown>)[key] ?? null) : null;
}

/** A Map, a Date or a RegExp has no keys, and would pass for a condition that everything meets. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]';
}

function isOperand(value: unknown): value is Operand {
  return (
    value === null || typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean'
  );
}

function checkedComparison(key: string, given: unknown): Comparison {
  if (isOperand(given)) return { in: [given] };
  const name = `where.${key}`;
  if (!isRecord(given))
    throw invalidOption(name, `${OPERAND}, or an object of ${OPERATORS.join(', ')}`, given);
  for (const operator of Object.keys(given)) {
    if (OPERATORS.includes(operator)) continue;
    const message = `${name} has no operator ${show(operator)}; the operators are ${OPERATORS.join(', ')}`;
    throw new HinterlandError('INVALID_OPTION', message);
  }
  if (given.ne !== undefined && !isOperand(given.ne)) throw invalidOption(`${name}.ne`, OPERAND, given.ne);
  for (const operator of RANGE_OPERATORS) {
    const bound = given[operator];
    if (bound !== undefined && typeof bound !== 'number' && typeof bound !== 'string')
      throw invalidOption(`${name}.${operator}`, 'a number or a string', bound);
  }
  if (given.in !== undefined && !(Array.isArray(given.in) && given.in.every(isOperand)))
    throw invalidOption(`${name}.in`, 'an array of strings, numbers, booleans or null', given.in);
  return given;
}
