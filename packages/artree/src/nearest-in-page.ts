/** The k nearest points of one leaf page by Euclidean length, in plain loops. Most of the time of kNN and joins goes here. */
import type { CandidateList } from '@hinterland/core';
import { EARTH_RADIUS } from '@hinterland/core/internal';
import type { BoxNode } from './box-node.ts';
import { toBox, toPoint } from './boxes.ts';
import { CHORD_SLACK, type Space } from './space.ts';

// Squared lengths are compared, and one that is greater by rounding alone may still belong to the nearer point. So
// limits are stretched, and raised: in the plane for underflow, and on the sphere for the slack of the chords.
const STRETCH = 1 + 2e-6;
const PLANE_SLACK = 1e-320;
const SPHERE_SLACK = 1e7 * CHORD_SLACK * CHORD_SLACK;

/** Nothing calls back into user code while these are in use. */
let scratch = /* @__PURE__ */ scratchFor(0);

function scratchFor(size: number): { squares: Float64Array; rows: Int32Array; bounds: Float64Array } {
  return { squares: new Float64Array(size), rows: new Int32Array(size), bounds: new Float64Array(size) };
}

/** As `PointProbe.listNearest` describes, in two or three axes. Returns the number of points that it looked at. */
export function listNearestInPage(
  space: Space,
  point: number[],
  page: BoxNode,
  k: number,
  cutoff: number,
  list: CandidateList,
): number {
  const { axes, onSphere } = space;
  const { boxes, points, length: blocks } = page;
  const size = page.startOf(blocks);
  if (scratch.squares.length < size) scratch = scratchFor(2 * size);
  const { squares, rows, bounds } = scratch;
  const x = point[0];
  const y = point[1];
  const z = axes === 3 ? point[2] : 0;
  const slack = onSphere ? SPHERE_SLACK : PLANE_SLACK;
  // No chord is longer than its arc.
  const longest = onSphere ? cutoff / EARTH_RADIUS : cutoff;
  let limit = longest * longest * STRETCH + slack;

  for (let block = 0, at = 0; block < blocks; block++, at += 2 * axes)
    bounds[block] = toBox(x, y, z, boxes, at, axes);
  // A k that takes in the whole page sets no limit.
  const kth = k < size ? k | 0 : 0;
  let count = 0;
  let seen = 0;
  for (;;) {
    let block = -1;
    for (let other = 0, least = limit; other < blocks; other++) {
      if (!(bounds[other] <= least)) continue;
      least = bounds[other];
      block = other;
    }
    if (block < 0) break;
    bounds[block] = NaN;
    const end = page.startOf(block + 1);
    let row = page.startOf(block);
    for (seen += end - row; row < end; row++) {
      const square = toPoint(x, y, z, points, row * axes, axes);
      if (square > limit) continue;
      let at = count++;
      for (; at > 0 && squares[at - 1] > square; at--) {
        squares[at] = squares[at - 1];
        rows[at] = rows[at - 1];
      }
      squares[at] = square;
      rows[at] = row;
      if (kth === 0 || count < kth) continue;
      const kthLimit = squares[kth - 1] * STRETCH + slack;
      if (kthLimit < limit) limit = kthLimit;
      while (squares[count - 1] > limit) count--;
    }
  }
  for (let at = 0; at < count; at++) {
    const length = Math.sqrt(squares[at]);
    list.add(rows[at], space.atLeast(length), onSphere ? Infinity : length);
  }
  return seen;
}
