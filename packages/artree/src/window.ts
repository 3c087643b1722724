/** The box of a query, called a window to tell it from the boxes of the tree, and how entries lie to it. */
import { HinterlandError, type Meter, type Metric, type Vector } from '@hinterland/core';
import { traitsOf, wrappedBox } from '@hinterland/core/internal';
import type { BoxNode } from './box-node.ts';
import { INSIDE, ON_EDGE, OUTSIDE, type Placement, type Window, type WindowMaker } from './placement.ts';
import { CHORD_SLACK } from './space.ts';

const RADIANS = Math.PI / 180;

/** Checks the corners that a user gave. */
export function windowOf(
  metric: Metric<Vector>,
  root: BoxNode,
  low: Vector,
  high: Vector,
  meter: Meter,
): Window {
  const axes = root.stride - root.highShift;
  const traits = traitsOf(metric);
  const dimensions = traits.onSphere ? 2 : axes;
  if (traits.onSphere) [low, high] = wrappedBox(low, high);
  assertCorner('low', traits.faultOf(low, dimensions));
  assertCorner('high', traits.faultOf(high, dimensions));
  for (let axis = traits.onSphere ? 1 : 0; axis < dimensions; axis++) {
    if (low[axis] <= high[axis]) continue;
    const order = `low[${axis}] is ${low[axis]}, which is above high[${axis}], ${high[axis]}`;
    throw new HinterlandError('INVALID_OPTION', `the box's corners are swapped: ${order}`);
  }
  const own = (root.geometry as Partial<WindowMaker> | undefined)?.windowOf?.(low, high, meter);
  if (own !== undefined) return own;
  if (traits.onSphere) return new GlobeWindow(low, high);
  return axes === 2 ? new PlaneWindow(low, high) : new SpaceWindow(low, high);
}

function assertCorner(name: string, fault: string | undefined): void {
  if (fault !== undefined) throw new HinterlandError('INVALID_OPTION', `${name}: ${fault}`);
}

class SpaceWindow implements Window {
  readonly #low: number[];
  readonly #high: number[];

  constructor(low: Vector, high: Vector) {
    this.#low = Array.from(low);
    this.#high = Array.from(high);
  }

  place(node: BoxNode, out: Float64Array): void {
    for (let entry = 0; entry < node.length; entry++) out[entry] = this.#placeEntry(node, entry);
  }

  #placeEntry({ boxes, offset, stride, highShift }: BoxNode, entry: number): Placement {
    const low = this.#low;
    const high = this.#high;
    let placement: Placement = INSIDE;
    for (let axis = 0, at = offset + entry * stride; axis < low.length; axis++, at++) {
      if (boxes[at] > high[axis] || boxes[at + highShift] < low[axis]) return OUTSIDE;
      if (boxes[at] < low[axis] || boxes[at + highShift] > high[axis]) placement = ON_EDGE;
    }
    return placement;
  }
}

/** A map's viewport, which nearly every window is. The four sides are tested without branching on each. */
abstract class Viewport implements Window {
  /** Left, bottom, right and top. On the globe, a left beyond the right crosses the date line. */
  protected readonly sides: number[];

  constructor(low: Vector, high: Vector) {
    this.sides = [low[0], low[1], high[0], high[1]];
  }

  place(node: BoxNode, out: Float64Array): void {
    if (!node.isLeaf) {
      this.placeBoxes(node, out);
      return;
    }
    const { table, firstSummary: first, length } = node;
    const { sides } = this;
    for (let entry = 0; entry < length; entry++)
      out[entry] = INSIDE * holds(sides[0], sides[1], sides[2], sides[3], table.coordinates, first + entry);
  }

  listInside(page: BoxNode, block: number, out: Float64Array, start: number): number {
    const { coordinates } = page.table;
    const left = this.sides[0];
    const bottom = this.sides[1];
    const right = this.sides[2];
    const top = this.sides[3];
    let end = start;
    for (let row = page.startOf(block), last = page.startOf(block + 1); row < last; row++) {
      out[end] = row;
      end += holds(left, bottom, right, top, coordinates, row);
    }
    return end;
  }

  protected abstract placeBoxes(node: BoxNode, out: Float64Array): void;
}

/** 1 if a point lies within the sides, and else 0. */
function holds(
  left: number,
  bottom: number,
  right: number,
  top: number,
  points: Float64Array,
  row: number,
): number {
  const x = points[2 * row];
  const y = points[2 * row + 1];
  const across = left <= right ? +(x >= left) & +(x <= right) : +(x >= left) | +(x <= right);
  return across & +(y >= bottom) & +(y <= top);
}

class PlaneWindow extends Viewport {
  protected placeBoxes({ boxes, offset, length }: BoxNode, out: Float64Array): void {
    const left = this.sides[0];
    const bottom = this.sides[1];
    const right = this.sides[2];
    const top = this.sides[3];
    for (let entry = 0, at = offset; entry < length; entry++, at += 4) {
      const lowX = boxes[at];
      const lowY = boxes[at + 1];
      const highX = boxes[at + 2];
      const highY = boxes[at + 3];
      const touches = +(highX >= left) & +(lowX <= right) & +(highY >= bottom) & +(lowY <= top);
      if (touches === 0) out[entry] = OUTSIDE;
      else out[entry] = lowX >= left && highX <= right && lowY >= bottom && highY <= top ? INSIDE : ON_EDGE;
    }
  }
}

/**
 * The tree's boxes hold unit vectors. There, the latitudes are a slab along z, and each of the two meridians
 * is a plane through the axis. Those tests only filter: an item is judged by its own degrees.
 */
class GlobeWindow extends Viewport {
  readonly #lowestZ: number;
  readonly #highestZ: number;
  /** In degrees of longitude. */
  readonly #span: number;
  /** The normals of the meridians' planes, pointing into the window. */
  readonly #westX: number;
  readonly #westY: number;
  readonly #eastX: number;
  readonly #eastY: number;
  /** The direction of the meridian halfway between them. */
  readonly #middleX: number;
  readonly #middleY: number;

  constructor(low: Vector, high: Vector) {
    super(low, high);
    this.#lowestZ = low[1] === -90 ? -Infinity : Math.sin(low[1] * RADIANS);
    this.#highestZ = high[1] === 90 ? Infinity : Math.sin(high[1] * RADIANS);
    this.#span = high[0] - low[0] + (low[0] > high[0] ? 360 : 0);
    this.#westX = -Math.sin(low[0] * RADIANS);
    this.#westY = Math.cos(low[0] * RADIANS);
    this.#eastX = Math.sin(high[0] * RADIANS);
    this.#eastY = -Math.cos(high[0] * RADIANS);
    this.#middleX = Math.cos((low[0] + this.#span / 2) * RADIANS);
    this.#middleY = Math.sin((low[0] + this.#span / 2) * RADIANS);
  }

  protected placeBoxes(node: BoxNode, out: Float64Array): void {
    for (let entry = 0; entry < node.length; entry++) out[entry] = this.#placeEntry(node, entry);
  }

  #placeEntry(node: BoxNode, entry: number): Placement {
    const { boxes } = node;
    const low = node.offset + entry * node.stride;
    const high = low + node.highShift;
    if (boxes[low + 2] > this.#highestZ + CHORD_SLACK || boxes[high + 2] < this.#lowestZ - CHORD_SLACK) {
      return OUTSIDE;
    }
    const across = this.#placeAcross(boxes, low, high);
    if (across !== INSIDE) return across;
    const fitsSlab =
      boxes[low + 2] > this.#lowestZ + CHORD_SLACK && boxes[high + 2] < this.#highestZ - CHORD_SLACK;
    return fitsSlab ? INSIDE : ON_EDGE;
  }

  #placeAcross(boxes: Float64Array, low: number, high: number): Placement {
    if (this.sides[0] === -180 && this.sides[2] === 180) return INSIDE;
    const west = sideOf(boxes, low, high, this.#westX, this.#westY);
    const east = sideOf(boxes, low, high, this.#eastX, this.#eastY);
    // Beyond half a turn the window is its two half-spaces together. Up to there, it is where they meet.
    if (this.#span > 180) return west === INSIDE || east === INSIDE ? INSIDE : west === east ? west : ON_EDGE;
    if (west === OUTSIDE || east === OUTSIDE) return OUTSIDE;
    if (west === INSIDE && east === INSIDE) return INSIDE;
    // Both planes also cut the far side of the globe.
    return sideOf(boxes, low, high, this.#middleX, this.#middleY) === OUTSIDE ? OUTSIDE : ON_EDGE;
  }
}

/** How a box lies to the half-space that has this normal, and the axis of the globe in its boundary. */
function sideOf(boxes: Float64Array, low: number, high: number, x: number, y: number): Placement {
  const most = x * boxes[x > 0 ? high : low] + y * boxes[(y > 0 ? high : low) + 1];
  if (most < -CHORD_SLACK) return OUTSIDE;
  const least = x * boxes[x > 0 ? low : high] + y * boxes[(y > 0 ? low : high) + 1];
  return least > CHORD_SLACK ? INSIDE : ON_EDGE;
}
