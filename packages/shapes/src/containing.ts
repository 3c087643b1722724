/** Which shapes hold a point. */
import { asBoxNode, isBoxNode } from '@hinterland/artree/internal';
import { HinterlandError, type Id, type Meter, type Vector } from '@hinterland/core';
import {
  assertOptions,
  assertTree,
  checkedMeter,
  compareIds,
  type QueryOptions,
  type Searchable,
  type Selection,
  selectionOf,
} from '@hinterland/core/internal';
import type { Shape } from './geojson.ts';
import { covers, type ShapeNode } from './refine.ts';
import type { ShapeNodes } from './shape-nodes.ts';

/** The options of {@link containing}. */
export type ContainingOptions<D = unknown> = QueryOptions<Shape, D>;

const OPTIONS = /* @__PURE__ */ new Set(['where', 'filter', 'stats']);

/**
 * The ids of the shapes of a `ShapeTree` that hold a point, in id order. The boundary counts, so a line holds the
 * points that lie exactly on it.
 */
export function containing<D = unknown>(
  zones: Searchable<Shape, D>,
  point: Vector,
  options: ContainingOptions<NoInfer<D>> = {},
): Id[] {
  assertTree(zones);
  assertOptions(options, '{ where }', OPTIONS);
  const meter = checkedMeter(options.stats);
  const root = zones.root(meter);
  const nodes = isBoxNode(root) ? (root.geometry as Partial<ShapeNodes>) : undefined;
  if (nodes?.faultOfPosition === undefined)
    throw new HinterlandError('INVALID_OPTION', 'containing can be asked only of a ShapeTree');
  const fault = nodes.faultOfPosition(point);
  if (fault !== undefined) throw new HinterlandError('INVALID_QUERY', `query: ${fault}`);
  const found: Id[] = [];
  collect(asBoxNode(root), point[0], point[1], meter, selectionOf(zones, options, meter), found);
  return found.length > 1 ? found.sort(compareIds) : found;
}

function collect(
  node: ShapeNode,
  x: number,
  y: number,
  meter: Meter,
  selection: Selection<Shape> | undefined,
  found: Id[],
): void {
  const { boxes, offset, length, isLeaf } = node;
  const end = offset + 4 * length;
  for (let at = offset; (at = nextHolder(boxes, at, end, x, y)) < end; at += 4) {
    const entry = (at - offset) >> 2;
    if (selection?.excludes(node, entry) === true) continue;
    if (!isLeaf) collect(asBoxNode(node.child(entry, meter)), x, y, meter, selection, found);
    else if (covers(node, entry, x, y, meter) && selection?.admits(node, entry) !== false)
      found.push(node.id(entry));
  }
}

/** The position of the next box that holds a point, or `end`. A loop without calls keeps its state in registers. */
function nextHolder(boxes: Float64Array, from: number, end: number, x: number, y: number): number {
  let at = from;
  while (
    at < end &&
    (+(boxes[at] <= x) & +(boxes[at + 1] <= y) & +(boxes[at + 2] >= x) & +(boxes[at + 3] >= y)) === 0
  )
    at += 4;
  return at;
}
