/** Counts and sums over a region. A subtree that lies wholly inside, and wholly meets the condition, is taken unread. */
import { HinterlandError } from '../errors.ts';
import type { Meter } from '../stats.ts';
import type { ItemReader, Totaller, Totals, TreeIndex, TreeNode } from './contract.ts';
import { ALL, itemReaderOf, NONE, SOME } from './item-reader.ts';
import { invalidOption, type QueryOptions } from './options.ts';
import { borrow, giveBack } from './scratch.ts';
import { type Selection, selectionOf } from './selection.ts';
import { fieldOf } from './where.ts';

/** What the items whose field is a finite number come to. */
export interface AggregateResult {
  /** How many there are. */
  count: number;
  /**
   * Exact for whole numbers whose magnitudes add up to less than 2^53. Otherwise it errs by at most 1e-12 of the sum
   * of the magnitudes.
   */
  sum: number;
  /** The least number; undefined if there is none. */
  min: number | undefined;
  /** The greatest number; undefined if there is none. */
  max: number | undefined;
}

/** The ball or the box of a query. */
export interface Region<V> {
  /** Writes for each entry whether NONE, ALL or SOME of it may lie inside. It may pass over those that fail `condition`. */
  place(node: TreeNode<V>, out: Float64Array, condition?: Selection<V>): void;
  /**
   * A faster way than to visit a block of a node that has `asLeaf`. It lists, from `out[start]` on, the block's items
   * that lie inside, as entries of that leaf. Returns where they end.
   */
  listInside?(node: TreeNode<V>, block: number, out: Float64Array, start: number): number;
  /** The dearer test of an entry that `place` left open. It is exact for an item. */
  meets?(node: TreeNode<V>, entry: number): boolean;
}

/** A sum in two doubles (Knuth's TwoSum), so that no order of adding loses a small term beside a large one. */
export class RunningTotals implements Totals {
  count = 0;
  min = Infinity;
  max = -Infinity;
  // Starting as fractions keeps V8 from storing them as integers first, and changing its mind.
  sum = -0;
  error = -0;

  add(count: number, min: number, max: number, sum: number, error: number): void {
    const total = this.sum + sum;
    const taken = total - this.sum;
    this.error += this.sum - (total - taken) + (sum - taken) + error;
    this.sum = total;
    this.count += count;
    if (min < this.min) this.min = min;
    if (max > this.max) this.max = max;
  }

  get result(): AggregateResult {
    const { count, min, max, sum, error } = this;
    // Adding 0 turns -0 into 0, which would else depend on the order of the items.
    if (count === 0) return { count, sum: 0, min: undefined, max: undefined };
    return { count, sum: Number.isFinite(error) ? sum + error + 0 : sum, min: min + 0, max: max + 0 };
  }
}

/** Takes an entry whole. It must take an item, but may return false to have a subtree read. */
interface Taker<V> {
  take(node: TreeNode<V>, entry: number): boolean;
}

/** A query that counts or sums over a region of a tree. */
export interface Survey<V> {
  tree: TreeIndex<V>;
  root: TreeNode<V>;
  region: Region<V>;
  meter: Meter;
  options: QueryOptions<V, never>;
  /** The query, and the one that lists the same items. */
  names: [own: string, listing: string];
}

export function countIn<V>(survey: Survey<V>): number {
  const counter = new Counter<V>();
  walk(survey, counter);
  return counter.count;
}

class Counter<V> implements Taker<V> {
  count = 0;

  take(node: TreeNode<V>, entry: number): boolean {
    this.count += node.count(entry);
    return true;
  }
}

export function aggregateIn<V>(survey: Survey<V>, field: unknown): AggregateResult {
  if (typeof field !== 'string') throw invalidOption('field', "a key of the items' data", field);
  const adder = new Adder(survey, field);
  walk(survey, adder);
  return adder.totals.result;
}

class Adder<V> implements Taker<V> {
  readonly totals = new RunningTotals();
  readonly #reader: ItemReader<V>;
  readonly #totaller: Totaller<V> | undefined;
  readonly #field: string;
  readonly #meter: Meter;

  constructor({ tree, meter }: Survey<V>, field: string) {
    this.#reader = itemReaderOf(tree);
    this.#totaller = this.#reader.totaller?.(field);
    this.#field = field;
    this.#meter = meter;
  }

  take(node: TreeNode<V>, entry: number): boolean {
    if (this.#totaller?.add(node, entry, this.totals) === true) return true;
    const value = node.isLeaf && fieldOf(this.#reader.data(node, entry, this.#meter), this.#field);
    if (typeof value === 'number' && Number.isFinite(value)) this.totals.add(1, value, value, value, 0);
    return node.isLeaf;
  }
}

function walk<V>(survey: Survey<V>, taker: Taker<V>): void {
  const { tree, root, meter, options, names } = survey;
  if (options.filter !== undefined) {
    const message = `${names[0]} counts subtrees unread and takes no filter; use where, or ${names[1]}`;
    throw new HinterlandError('INVALID_OPTION', message);
  }
  const { where } = options;
  visit(survey, taker, root, false, where === undefined ? undefined : selectionOf(tree, { where }, meter));
}

/** `condition` is left out below an entry that wholly meets it. */
function visit<V>(
  survey: Survey<V>,
  taker: Taker<V>,
  node: TreeNode<V>,
  isInside: boolean,
  condition: Selection<V> | undefined,
): void {
  const { region, meter } = survey;
  const { length, isLeaf } = node;
  const leaf = region.listInside === undefined ? undefined : node.asLeaf;
  // The items that `listInside` finds follow the marks.
  const marks = borrow(length + (leaf?.length ?? 0));
  let end = length;
  if (isInside) marks.fill(ALL, 0, length);
  else region.place(node, marks, condition);
  for (let entry = 0; entry < length; entry++) {
    if (marks[entry] === NONE) continue;
    const isWhole = marks[entry] === ALL;
    const verdict = condition === undefined ? ALL : condition.verdictOn(node, entry);
    if (verdict === NONE || (isLeaf && verdict === SOME && condition?.admits(node, entry) === false))
      continue;
    if (!isWhole && region.meets?.(node, entry) === false) continue;
    if ((isLeaf || (isWhole && verdict === ALL)) && taker.take(node, entry)) continue;
    if (leaf !== undefined) end = region.listInside?.(node, entry, marks, end) ?? end;
    else visit(survey, taker, node.child(entry, meter), isWhole, verdict === ALL ? undefined : condition);
  }
  for (let at = length; leaf !== undefined && at < end; at++) {
    const entry = marks[at] | 0;
    if (condition === undefined || condition.admits(leaf, entry)) taker.take(leaf, entry);
  }
  giveBack(marks);
}
