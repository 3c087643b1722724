import { euclidean, HinterlandError, type Metric, type TreeOptions, type Vector } from '@hinterland/core';
import {
  assertOptions,
  decodeValue,
  DEFAULT_PAGE_SIZE,
  encodeValue,
  invalidOption,
  Layout,
  PagedTree,
  show,
  traitsOf,
  type TreeKind,
} from '@hinterland/core/internal';
import { innerShapeOf } from './box-geometry.ts';
import { PointGeometry } from './point-geometry.ts';
import { Space } from './space.ts';

/** The options of an {@link ARTree}. */
export interface ARTreeOptions extends TreeOptions {
  /** The number of coordinates, from 1 to 256. */
  dimensions: number;
  /** `euclidean` (the default), `manhattan`, `chebyshev`, `minkowski(p)` or `haversine`. */
  metric?: Metric<Vector> | undefined;
}

const MOST_DIMENSIONS = 256;
/** The default page size grows until a page holds this many boxes. */
const WANTED_FAN_OUT = 8;

/**
 * An aggregate R*-tree: the index for points with few dimensions, and for longitude and latitude.
 *
 * @example
 * ```ts
 * import { ARTree, haversine } from 'hinterland';
 *
 * const places = new ARTree<{ country: string }>({ dimensions: 2, metric: haversine });
 * places.insert({ id: 'Graz', value: [15.44, 47.07], data: { country: 'AT' } });
 * console.log(places.get('Graz')?.data); // { country: 'AT' }
 * ```
 */
export class ARTree<D = unknown> extends PagedTree<Vector, D> {
  constructor(options: ARTreeOptions) {
    assertOptions(options, '{ dimensions: 2 }');
    super(options, kindFor(options.dimensions));
  }
}

function kindFor(givenDimensions: unknown): TreeKind<Vector, 'artree'> {
  return {
    name: 'artree',
    defaultMetric: euclidean,
    plan({ metric, pageSize, summaries, precompute, stored }) {
      const dimensions = checkedDimensions(givenDimensions ?? stored?.dimensions, metric);
      const space = new Space(metric, dimensions);
      const layout = new Layout(innerShapeOf(space), summaries, false);
      const pageSizeFor = (boxes: number, from: number): number =>
        layout.rowsIn(from) >= boxes ? from : pageSizeFor(boxes, 2 * from);
      if (pageSize !== undefined && pageSize < pageSizeFor(1, pageSize)) {
        const holdsBox = new Layout(innerShapeOf(space), 0, false).rowsIn(pageSize) >= 1;
        const parts = [
          ...(holdsBox ? [] : [`a box of ${dimensions} dimensions`]),
          ...(precompute === undefined
            ? []
            : [`the ${8 * summaries} bytes that ${precompute} adds to each entry`]),
        ];
        throw invalidOption(
          'pageSize',
          `at least ${pageSizeFor(1, pageSize)} to hold ${parts.join(' and ')}`,
          pageSize,
        );
      }
      return {
        dimensions,
        pivots: undefined,
        pageSize: pageSize ?? pageSizeFor(WANTED_FAN_OUT, DEFAULT_PAGE_SIZE),
        // Values lie in the coordinates, so no cell is ever written.
        format: { encode: encodeValue, decode: (bytes) => decodeValue(bytes) as Vector },
        geometry: (access) => new PointGeometry(space, access),
      };
    },
  };
}

function checkedDimensions(dimensions: unknown, metric: Metric<Vector>): number {
  const { power, onSphere } = traitsOf(metric);
  if (power === undefined && !onSphere) {
    const works = 'euclidean, manhattan, chebyshev, minkowski(p) and haversine';
    throw new HinterlandError(
      'INVALID_OPTION',
      `ARTree works with ${works}; use MTree for the metric ${show(metric.name)}`,
    );
  }
  if (typeof dimensions !== 'number' || !Number.isInteger(dimensions) || dimensions < 1) {
    throw invalidOption('dimensions', 'a positive integer', dimensions);
  }
  if (dimensions > MOST_DIMENSIONS) {
    throw invalidOption(
      'dimensions',
      `at most ${MOST_DIMENSIONS} in an ARTree (use MTree for more)`,
      dimensions,
    );
  }
  if (onSphere && dimensions !== 2) throw invalidOption('dimensions', '2 under haversine', dimensions);
  return dimensions;
}
