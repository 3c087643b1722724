import type { Metric, TreeOptions, Vector } from '@hinterland/core';
import {
  assertOptions,
  breachOf,
  builtInMetric,
  checkedInteger,
  codingFor,
  copyIfStorable,
  copyOf,
  decodeValue,
  DEFAULT_PAGE_SIZE,
  encodeValue,
  numbersAt,
  PagedTree,
  traitsOf,
  type TreeKind,
  type ValueFormat,
  VECTOR_FORMAT,
  withValuePages,
} from '@hinterland/core/internal';
import { BallGeometry, type BallSettings } from './ball-geometry.ts';
import { CodedGeometry } from './coded/coded-geometry.ts';

/** The options of an {@link MTree}. */
export interface MTreeOptions<V> extends TreeOptions {
  /** A built-in metric, your own, or a bare distance function. */
  metric: Metric<V> | ((a: V, b: V) => number);
  /**
   * How many pivots to keep distances to, from 0 to 64; 8 by default. Each costs 4 bytes an item and one
   * distance call a query, and rules out items without measuring them.
   */
  pivots?: number | undefined;
}

const DEFAULT_PIVOTS = 8;
const MOST_PIVOTS = 64;

/**
 * An M-tree with pivot rings: the index for any metric and any kind of value.
 *
 * @example
 * ```ts
 * import { levenshtein, MTree, within } from 'hinterland';
 *
 * const words = new MTree({ metric: levenshtein });
 * words.insert({ id: 1, value: 'harbour' });
 * console.log(within(words, 'harbor', { radius: 1 })); // [ { id: 1, distance: 1 } ]
 * ```
 */
export class MTree<V, D = unknown> extends PagedTree<V, D> {
  constructor(options: MTreeOptions<V>) {
    assertOptions(options, '{ metric: levenshtein }');
    super(options, kindFor(options.pivots));
  }
}

function kindFor<V>(givenPivots: unknown): TreeKind<V, 'mtree'> {
  return {
    name: 'mtree',
    breachOf,
    builtInMetric,
    plan({ metric, pageSize = DEFAULT_PAGE_SIZE, stored }) {
      const pivotCount = checkedInteger(
        'pivots',
        givenPivots ?? stored?.pivots ?? DEFAULT_PIVOTS,
        0,
        MOST_PIVOTS,
      );
      const traits = traitsOf(metric);
      const coding = codingFor(metric);
      const { format, ...copiers } = (traits.isVector ? VECTORS : ANY_VALUES) as Values<V>;
      const settings = { traits, coding, pivotCount, pageSize, ...copiers };
      return {
        dimensions: undefined,
        pivots: pivotCount,
        pageSize,
        // Of the values that are no vectors, only the bytes of `hamming` go on value pages.
        format: coding?.suits
          ? withValuePages(format, coding.suits, traits.isVector ? Float64Array : Uint8Array)
          : format,
        geometry(access, { pivots, code } = { pivots: [], code: undefined }) {
          if (coding === undefined || code === undefined) return new BallGeometry(settings, access, pivots);
          return new CodedGeometry(settings, access, pivots, coding.codeOf(code, access.valueLength));
        },
      };
    },
  };
}

type Values<V> = Pick<BallSettings<V>, 'copyIn' | 'copyOut'> & { format: ValueFormat<V> };

/** Built-in metrics see one type of array only, which keeps their loops fast. */
const VECTORS: Values<Vector> = {
  format: VECTOR_FORMAT,
  copyIn: (value) => new Float64Array(value),
  copyOut: (value) => numbersAt(value, 0, value.length),
};

const ANY_VALUES: Values<unknown> = {
  format: { encode: encodeValue, decode: decodeValue },
  copyIn: copyIfStorable,
  copyOut: copyOf,
};
