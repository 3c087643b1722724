/** The R*-tree's choice of a subtree (Beckmann, Kriegel, Schneider and Seeger, 1990). */
import type { Entries } from '@hinterland/core/internal';
import { coverRows, marginOf, overlapOf, volumeScales, widen } from './boxes.ts';
import type { Space } from './space.ts';

/** Overlap is worked out for this many of the least enlarged entries, since doing all is quadratic. */
const OVERLAP_CANDIDATES = 4;

export class SubtreeChooser {
  readonly #space: Space;
  readonly #box: Float64Array;
  readonly #scales: Float64Array;

  constructor(space: Space) {
    this.#space = space;
    this.#box = new Float64Array(2 * space.axes);
    this.#scales = new Float64Array(space.axes);
  }

  choose(node: Entries, table: Entries, row: number): number {
    const space = this.#space;
    const source = space.boxesOf(table);
    const highShift = space.highShiftOf(table);
    const at = row * (space.axes + highShift);
    const holder = smallestHolder(node, source, at, highShift, space.axes);
    return holder >= 0 ? holder : this.#leastHarmed(node, source, at, highShift);
  }

  /** Least added overlap just above the target level, then least added volume, then least added margin. */
  #leastHarmed(node: Entries, source: Float64Array, at: number, highShift: number): number {
    const { axes } = this.#space;
    const box = this.#box;
    const scales = this.#scales;
    const boxes = node.coordinates;
    coverRows(boxes, axes, axes, 0, node.length, box, 0);
    widen(box, 0, source, at, highShift, axes);
    volumeScales(box, axes, scales);

    const candidates: { entry: number; growth: number }[] = [];
    const wanted = node.level === 1 ? OVERLAP_CANDIDATES : 1;
    for (let entry = 0; entry < node.length; entry++) {
      const growth = growthOf(boxes, 2 * axes * entry, source, at, highShift, scales);
      if (candidates.length === wanted && growth >= candidates[wanted - 1].growth) continue;
      let place = Math.min(candidates.length, wanted - 1);
      for (; place > 0 && candidates[place - 1].growth > growth; place--)
        candidates[place] = candidates[place - 1];
      candidates[place] = { entry, growth };
    }

    let best = candidates[0].entry;
    let leastOverlap = Infinity;
    for (let i = 0; wanted > 1 && i < candidates.length && leastOverlap > 0; i++) {
      const { entry } = candidates[i];
      for (let j = 0; j < 2 * axes; j++) box[j] = boxes[2 * axes * entry + j];
      widen(box, 0, source, at, highShift, axes);
      const overlap = this.#addedOverlap(node, entry);
      if (overlap < leastOverlap) [best, leastOverlap] = [entry, overlap];
    }
    return best;
  }

  /** How much more an entry would overlap its siblings if it grew to the scratch box. */
  #addedOverlap({ coordinates: boxes, length }: Entries, entry: number): number {
    const stride = 2 * this.#space.axes;
    let added = 0;
    for (let other = 0; other < length; other++) {
      const after = other === entry ? 0 : overlapOf(this.#box, 0, boxes, other * stride, this.#scales);
      if (after > 0) added += after - overlapOf(boxes, entry * stride, boxes, other * stride, this.#scales);
    }
    return added;
  }
}

/** The entry with the least margin among those that hold the new box as they are, or -1. */
function smallestHolder(
  node: Entries,
  source: Float64Array,
  at: number,
  highShift: number,
  axes: number,
): number {
  const boxes = node.coordinates;
  const stride = 2 * axes;
  const low = source[at];
  const high = source[at + highShift];
  let best = -1;
  let leastMargin = Infinity;
  for (let entry = 0, box = 0; entry < node.length; entry++, box += stride) {
    if (boxes[box] > low || boxes[box + axes] < high) continue;
    let axis = 1;
    while (
      axis < axes &&
      boxes[box + axis] <= source[at + axis] &&
      boxes[box + axes + axis] >= source[at + highShift + axis]
    )
      axis++;
    if (axis < axes) continue;
    const margin = marginOf(boxes, box, axes);
    if (margin < leastMargin) {
      leastMargin = margin;
      best = entry;
    }
  }
  return best;
}

/** Margin only breaks ties, which flat boxes and high dimensions are full of. */
const MARGIN_WEIGHT = 1e-9;

function growthOf(
  boxes: Float64Array,
  box: number,
  source: Float64Array,
  at: number,
  highShift: number,
  scales: Float64Array,
): number {
  const axes = scales.length;
  let before = 1;
  let after = 1;
  let margin = 0;
  for (let axis = 0; axis < axes; axis++) {
    if (scales[axis] === 0) continue;
    const low = boxes[box + axis];
    const high = boxes[box + axes + axis];
    const grown = Math.max(high, source[at + highShift + axis]) - Math.min(low, source[at + axis]);
    before *= (high - low) * scales[axis];
    after *= grown * scales[axis];
    margin += (grown - (high - low)) * scales[axis];
  }
  return after - before + MARGIN_WEIGHT * margin;
}
