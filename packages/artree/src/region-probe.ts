/** The probe from the box of an entry, with box domination (Emrich et al., SIGMOD 2010). */
import type { PointProbe, RegionProbe, TreeNode, Vector } from '@hinterland/core';
import { invalidOption } from '@hinterland/core/internal';
import { asBoxNode } from './box-node.ts';
import { BoxProbe, raise } from './box-probe.ts';
import { CHORD_SLACK, RELATIVE_SLACK, type Space } from './space.ts';

/** Sums of powers below this may have lost their digits to underflow. */
const LEAST_SOUND_LEAD = 1e-280;

export class BoxRegionProbe extends BoxProbe implements RegionProbe<Vector> {
  get diameter(): number {
    const { space, low, high } = this;
    for (let axis = 0; axis < space.axes; axis++) space.gaps[axis] = high[axis] - low[axis];
    return space.atMost(space.length());
  }
}

/** Domination needs a sum over the axes, which the Chebyshev distance is not. */
export class DominatingProbe extends BoxRegionProbe {
  /**
   * A rival's lead over the query, in p-th powers of distances, is a sum over the axes, and on each axis it
   * is worst at one of the source's two ends. MinDist and MaxDist miss that both start from the same item.
   */
  dominators(node: TreeNode<Vector>, query: PointProbe<Vector>, out: Float64Array): void {
    const { boxes, offset, stride, highShift, length } = asBoxNode(node);
    const { low, high } = this;
    const { axes, power } = this.space;
    if (!(query instanceof BoxProbe)) throw invalidOption('the query', 'a probe of an ARTree', query);
    const point = query.low;
    const slack = this.#slack(point);
    for (let entry = 0, at = offset; entry < length; entry++, at += stride) {
      // The lead of the worst and of the best placed point of the entry's box.
      let worst = 0;
      let best = 0;
      for (let axis = 0; axis < axes; axis++) {
        const start = low[axis];
        const end = high[axis];
        const fromStart = raise(Math.abs(start - point[axis]), power);
        const fromEnd = raise(Math.abs(end - point[axis]), power);
        const rivalLow = boxes[at + axis];
        const rivalHigh = boxes[at + highShift + axis];
        worst += lesser(
          fromStart - raise(greater(start - rivalLow, rivalHigh - start), power),
          fromEnd - raise(greater(end - rivalLow, rivalHigh - end), power),
        );
        const ideal = lesser(rivalHigh, greater(rivalLow, lesser(end, greater(start, point[axis]))));
        best += lesser(
          fromStart - raise(Math.abs(start - ideal), power),
          fromEnd - raise(Math.abs(end - ideal), power),
        );
      }
      out[entry] = worst > slack ? 1 : best > slack ? 0 : -1;
    }
  }

  halves(): [RegionProbe<Vector>, RegionProbe<Vector>] {
    const { space, low, high } = this;
    let widest = 0;
    for (let axis = 1; axis < space.axes; axis++) {
      if (high[axis] - low[axis] > high[widest] - low[widest]) widest = axis;
    }
    const middle = (low[widest] + high[widest]) / 2;
    return [
      new DominatingProbe(space, low, high.with(widest, middle)),
      new DominatingProbe(space, low.with(widest, middle), high),
    ];
  }

  /** The lead beyond which the metric's rounded distances are sure to differ. It is Infinity on overflow. */
  #slack(point: number[]): number {
    const { low, high } = this;
    const { axes, power, onSphere } = this.space;
    let reach = 0;
    for (let axis = 0; axis < axes; axis++)
      reach += raise(greater(point[axis] - low[axis], high[axis] - point[axis]), power);
    const ofUnitVectors = onSphere ? 8 * CHORD_SLACK * (Math.sqrt(reach) + CHORD_SLACK) : 0;
    return reach * power * RELATIVE_SLACK + ofUnitVectors + LEAST_SOUND_LEAD;
  }
}

// Unlike Math.min and Math.max, these do not stop to consider NaN and -0.
function lesser(a: number, b: number): number {
  return a < b ? a : b;
}

function greater(a: number, b: number): number {
  return a > b ? a : b;
}

export function regionProbe(space: Space, low: number[], high: number[]): RegionProbe<Vector> {
  return space.power === Infinity
    ? new BoxRegionProbe(space, low, high)
    : new DominatingProbe(space, low, high);
}
