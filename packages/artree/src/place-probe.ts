/** The probe from a point in two or three Euclidean axes, the globe's among them. Its loops are written out. */
import type { CandidateList, Meter, PointProbe, TreeNode, Vector } from '@hinterland/core';
import { assertRoom } from '@hinterland/core/internal';
import { asBoxNode, type BoxNode } from './box-node.ts';
import { toBox, toPoint } from './boxes.ts';
import { listNearestInPage } from './nearest-in-page.ts';
import { BoxPointProbe } from './point-probe.ts';
import { CHORD_SLACK, RELATIVE_SLACK, type Space } from './space.ts';

/** Squares below this may have lost their digits to underflow. */
const LEAST_SOUND_SQUARE = 1e-300;

/** `point` is where `value` lies in the space of the boxes. */
export function pointProbe(space: Space, value: Vector, point: number[], meter: Meter): PointProbe<Vector> {
  const isPlace = space.power === 2 && (space.axes === 2 || space.axes === 3);
  return new (isPlace ? PlaceProbe : BoxPointProbe)(space, value, point, meter);
}

class PlaceProbe extends BoxPointProbe {
  /** The last limit of a count. Squared lengths below `#sure` are within it, and those above `#possible` are not. */
  #limit = NaN;
  #sure = NaN;
  #possible = NaN;

  override minDist(node: TreeNode<Vector>, out: Float64Array): void {
    assertRoom(node, out);
    const { space, low: point } = this;
    const boxes = asBoxNode(node);
    const { length, isLeaf } = boxes;
    if (isLeaf && this.isExact) this.meter.countDistances(length);
    if (space.axes === 2) (isLeaf ? toPointsInPlane : toBoxesInPlane)(point, boxes, out);
    else (isLeaf ? toPointsInSpace : toBoxesInSpace)(point, boxes, out);
    for (let entry = 0; space.onSphere && entry < length; entry++) out[entry] = space.atLeast(out[entry]);
  }

  listNearest(node: TreeNode<Vector>, k: number, cutoff: number, list: CandidateList): void {
    const seen = listNearestInPage(this.space, this.low, asBoxNode(node), k, cutoff, list);
    if (this.isExact) this.meter.countDistances(seen);
  }

  listCandidatesAmong(
    leaf: TreeNode<Vector>,
    entries: Int32Array,
    count: number,
    cutoff: number,
    list: CandidateList,
  ): void {
    const { boxes, offset } = asBoxNode(leaf);
    const { space, low: point, isExact } = this;
    const { axes } = space;
    const z = axes === 3 ? point[2] : 0;
    if (isExact) this.meter.countDistances(count);
    for (let at = 0; at < count; at++) {
      const square = toPoint(point[0], point[1], z, boxes, offset + entries[at] * axes, axes);
      const lower = space.atLeast(Math.sqrt(square));
      if (lower <= cutoff) list.add(entries[at], lower, isExact ? lower : Infinity);
    }
  }

  relativeBoxes(node: TreeNode<Vector>, out: Float64Array, start: number): void {
    const { boxes, offset, stride, length } = asBoxNode(node);
    const { space, low: point } = this;
    const { axes } = space;
    const x = point[0];
    const y = point[1];
    const z = axes === 3 ? point[2] : 0;
    for (let at = offset, end = offset + length * stride, to = start; at < end; at += axes, to += 3) {
      out[to] = boxes[at] - x;
      out[to + 1] = boxes[at + 1] - y;
      out[to + 2] = axes === 3 ? boxes[at + 2] - z : 0;
    }
  }

  /** Counts within a leaf page. Above those, it declines unless there is nothing to count. */
  override countNearer(
    node: TreeNode<Vector>,
    limit: number,
    skip: number,
    enough: number,
  ): number | undefined {
    if (limit !== this.#limit) this.#setLimit(limit);
    const page = asBoxNode(node);
    const { boxes, offset, stride, length, level, firstSummary: firstRow } = page;
    if (page.isLeaf) {
      const end = firstRow + length;
      if (skip < 0) return this.#countRows(page, firstRow, end);
      return (
        this.#countRows(page, firstRow, firstRow + skip) + this.#countRows(page, firstRow + skip + 1, end)
      );
    }
    const { space, low: point } = this;
    const { axes } = space;
    const x = point[0];
    const y = point[1];
    const z = axes === 3 ? point[2] : 0;
    const possible = this.#possible;
    let count = 0;
    for (let entry = 0, at = offset; entry < length; entry++, at += stride) {
      if (toBox(x, y, z, boxes, at, axes) > possible || entry === skip) continue;
      if (level > 0) return undefined;
      const start = page.startOf(entry);
      const end = page.startOf(entry + 1);
      const isWithin = enough > end - start && toFarCorner(x, y, z, boxes, at, axes) < this.#sure;
      count += isWithin ? end - start : this.#countRows(page, start, end);
      if (count >= enough) break;
    }
    return count;
  }

  #setLimit(limit: number): void {
    const length = this.space.lengthAt(limit);
    const slack = this.space.onSphere ? CHORD_SLACK + length * RELATIVE_SLACK : 0;
    const least = Math.max(length - slack, 0);
    this.#limit = limit;
    this.#sure = least * least * (1 - RELATIVE_SLACK) - LEAST_SOUND_SQUARE;
    this.#possible = (length + slack) * (length + slack) * (1 + RELATIVE_SLACK) + LEAST_SOUND_SQUARE;
  }

  /** How many rows of a leaf page are strictly within the limit. */
  #countRows(page: BoxNode, start: number, end: number): number {
    const { space, low: point } = this;
    const { axes } = space;
    const { points } = page;
    const x = point[0];
    const y = point[1];
    const z = axes === 3 ? point[2] : 0;
    const sure = this.#sure;
    const possible = this.#possible;
    if (this.isExact) this.meter.countDistances(end - start);
    let count = 0;
    let atMost = 0;
    for (let at = start * axes; at < end * axes; at += axes) {
      const square = toPoint(x, y, z, points, at, axes);
      count += Number(square < sure);
      atMost += Number(square <= possible);
    }
    return count === atMost ? count : this.#measureRows(page, start, end);
  }

  /** So close a call is rare, and the metric's to make. */
  #measureRows(page: BoxNode, start: number, end: number): number {
    let count = 0;
    for (let row = start; row < end; row++) count += Number(this.distanceToRow(page, row) < this.#limit);
    return count;
  }
}

// With the number of axes fixed, each of these compiles to a loop without a branch.

function toPointsInPlane(point: number[], { boxes, offset, length }: BoxNode, out: Float64Array): void {
  const x = point[0];
  const y = point[1];
  for (let entry = 0, at = offset; entry < length; entry++, at += 2)
    out[entry] = Math.sqrt(toPoint(x, y, 0, boxes, at, 2));
}

function toBoxesInPlane(point: number[], { boxes, offset, length }: BoxNode, out: Float64Array): void {
  const x = point[0];
  const y = point[1];
  for (let entry = 0, at = offset; entry < length; entry++, at += 4)
    out[entry] = Math.sqrt(toBox(x, y, 0, boxes, at, 2));
}

function toPointsInSpace(point: number[], { boxes, offset, length }: BoxNode, out: Float64Array): void {
  const x = point[0];
  const y = point[1];
  const z = point[2];
  for (let entry = 0, at = offset; entry < length; entry++, at += 3)
    out[entry] = Math.sqrt(toPoint(x, y, z, boxes, at, 3));
}

function toBoxesInSpace(point: number[], { boxes, offset, length }: BoxNode, out: Float64Array): void {
  const x = point[0];
  const y = point[1];
  const z = point[2];
  for (let entry = 0, at = offset; entry < length; entry++, at += 6)
    out[entry] = Math.sqrt(toBox(x, y, z, boxes, at, 3));
}

function farGapTo(x: number, low: number, high: number): number {
  return 0.5 * (high - low + Math.abs(x - low + (x - high)));
}

/** The squared length to the farthest point of the box that starts at `boxes[at]`. */
function toFarCorner(x: number, y: number, z: number, boxes: Float64Array, at: number, axes: number): number {
  const gapX = farGapTo(x, boxes[at], boxes[at + axes]);
  const gapY = farGapTo(y, boxes[at + 1], boxes[at + axes + 1]);
  const gapZ = axes === 3 ? farGapTo(z, boxes[at + 2], boxes[at + 5]) : 0;
  return gapX * gapX + gapY * gapY + gapZ * gapZ;
}
