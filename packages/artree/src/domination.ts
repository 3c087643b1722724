/**
 * Box domination (Emrich et al., SIGMOD 2010): is every point of a rival box nearer than the query to every
 * point of the source box? MinDist and MaxDist miss that both distances start from the same point.
 *
 * A rival's *lead* is the p-th power of the distance to the query, less that of the distance to the rival.
 * It is a sum over the axes, and on each axis it is least at one of the source's two ends.
 */
import type { BoxNode } from './box-node.ts';
import { type BoxProbe, raise } from './box-probe.ts';
import { CHORD_SLACK, RELATIVE_SLACK } from './space.ts';

/** Sums of powers below this may have lost their digits to underflow. */
const LEAST_SOUND_LEAD = 1e-280;

/** Writes 1 where an entry's box dominates the query, -1 where no point of it does, and else 0. */
export function judgeRivals(source: BoxProbe, query: number[], node: BoxNode, out: Float64Array): void {
  const { space, low, high } = source;
  // The source's ends, measured from the query.
  const { axes, power, gaps: starts, faceGaps: ends } = space;
  let farthest = 0;
  for (let axis = 0; axis < axes; axis++) {
    starts[axis] = low[axis] - query[axis];
    ends[axis] = high[axis] - query[axis];
    farthest += raise(Math.max(-starts[axis], ends[axis]), power);
  }
  const ofUnitVectors = space.onSphere ? 8 * CHORD_SLACK * (Math.sqrt(farthest) + CHORD_SLACK) : 0;
  const slack = slackFor(farthest, power) + ofUnitVectors;
  const { boxes, offset, stride, highShift, length } = node;
  for (let entry = 0, at = offset; entry < length; entry++, at += stride) {
    // The leads of the worst and of the best placed point of the box.
    let worst = 0;
    let best = 0;
    for (let axis = 0; axis < axes; axis++) {
      const start = starts[axis];
      const end = ends[axis];
      const rivalLow = boxes[at + axis] - query[axis];
      const atLow = leadOf(rivalLow, start, end, power);
      if (highShift === 0) {
        best = worst += atLow;
        continue;
      }
      const rivalHigh = boxes[at + highShift + axis] - query[axis];
      const atHigh = leadOf(rivalHigh, start, end, power);
      worst += 0.5 * (atLow + atHigh - Math.abs(atLow - atHigh));
      best += leadOf(clamp(clamp(0, start, end), rivalLow, rivalHigh), start, end, power);
    }
    out[entry] = Number(worst > slack) + Number(best > slack) - 1;
  }
}

/**
 * The lead beyond which the metric's rounded distances are sure to differ. `farthest` is the p-th power of the
 * distance from the query to the source's far corner; if that overflows, no lead is enough.
 */
function slackFor(farthest: number, power: number): number {
  return farthest * power * RELATIVE_SLACK + LEAST_SOUND_LEAD;
}

// Branches would be unpredictable, so the common cases are made of absolute values instead.

/** The least lead on one axis from `start` to `end`. For p = 2, a rival at r leads by r(2x - r) at the point x. */
function leadOf(rival: number, start: number, end: number, power: number): number {
  if (power === 2) return rival * (start + end - rival) - Math.abs(rival) * (end - start);
  const x = rival > 0 ? start : end;
  return raise(Math.abs(x), power) - raise(Math.abs(x - rival), power);
}

/** Its rounding can only blur the hint that a box is not worth opening. */
function clamp(x: number, low: number, high: number): number {
  return 0.5 * (low + high + Math.abs(x - low) - Math.abs(x - high));
}
