/**
 * The four distances from one box, which may be a point, to the boxes of a node, under any Lp norm.
 * MinMaxDist and MaxMinDist rely on every face of a box touching an item; boxes are kept exactly that tight.
 */
import type { Probe, TreeNode, Vector } from '@hinterland/core';
import { asBoxNode } from './box-node.ts';
import type { Space } from './space.ts';

export abstract class BoxProbe implements Probe<Vector> {
  readonly space: Space;
  readonly low: number[];
  readonly high: number[];

  constructor(space: Space, low: number[], high: number[]) {
    this.space = space;
    this.low = low;
    this.high = high;
  }

  minDist(node: TreeNode<Vector>, out: Float64Array): void {
    const { boxes, offset, stride, highShift, length } = asBoxNode(node);
    for (let entry = 0, at = offset; entry < length; entry++, at += stride) {
      this.#nearGaps(boxes, at, highShift);
      out[entry] = this.space.atLeast(this.space.length());
    }
  }

  maxDist(node: TreeNode<Vector>, out: Float64Array): void {
    const { boxes, offset, stride, highShift, length } = asBoxNode(node);
    for (let entry = 0, at = offset; entry < length; entry++, at += stride) {
      this.#farGaps(boxes, at, highShift);
      out[entry] = this.space.atMost(this.space.length());
    }
  }

  /** MaxDist to the one face of the box for which that is least. */
  minMaxDist(node: TreeNode<Vector>, out: Float64Array): void {
    const { boxes, offset, stride, highShift, length } = asBoxNode(node);
    const { space, low, high } = this;
    const farthestTo = (face: number, axis: number): number => Math.max(face - low[axis], high[axis] - face);
    for (let entry = 0, at = offset; entry < length; entry++, at += stride) {
      this.#farGaps(boxes, at, highShift);
      this.#useBestFace((axis) =>
        Math.min(farthestTo(boxes[at + axis], axis), farthestTo(boxes[at + highShift + axis], axis)),
      );
      out[entry] = space.atMost(space.length());
    }
  }

  /** MinDist to the one face of the box for which that is greatest. */
  maxMinDist(node: TreeNode<Vector>, out: Float64Array): void {
    const { boxes, offset, stride, highShift, length } = asBoxNode(node);
    const { space, low, high } = this;
    const nearestTo = (face: number, axis: number): number =>
      Math.max(0, face - high[axis], low[axis] - face);
    for (let entry = 0, at = offset; entry < length; entry++, at += stride) {
      this.#nearGaps(boxes, at, highShift);
      this.#useBestFace((axis) =>
        Math.max(nearestTo(boxes[at + axis], axis), nearestTo(boxes[at + highShift + axis], axis)),
      );
      out[entry] = space.atLeast(space.length());
    }
  }

  #nearGaps(boxes: Float64Array, at: number, highShift: number): void {
    const { low, high } = this;
    const { gaps } = this.space;
    for (let axis = 0; axis < gaps.length; axis++) {
      gaps[axis] = Math.max(0, boxes[at + axis] - high[axis], low[axis] - boxes[at + highShift + axis]);
    }
  }

  #farGaps(boxes: Float64Array, at: number, highShift: number): void {
    const { low, high } = this;
    const { gaps } = this.space;
    for (let axis = 0; axis < gaps.length; axis++) {
      gaps[axis] = Math.max(high[axis] - boxes[at + axis], boxes[at + highShift + axis] - low[axis]);
    }
  }

  /** Replaces the gap by that of a face, on the axis where this changes the length most. Any axis is valid. */
  #useBestFace(faceGap: (axis: number) => number): void {
    const { gaps, power } = this.space;
    let best = 0;
    let greatestChange = 0;
    for (let axis = 0; axis < gaps.length; axis++) {
      const face = faceGap(axis);
      const change =
        power === Infinity
          ? Math.max(face, gaps[axis])
          : Math.abs(raise(face, power) - raise(gaps[axis], power));
      if (change > greatestChange) {
        greatestChange = change;
        best = axis;
      }
    }
    gaps[best] = faceGap(best);
  }
}

/** `gap` must not be negative. The common powers avoid the slow general one. */
export function raise(gap: number, power: number): number {
  return power === 2 ? gap * gap : power === 1 ? gap : gap ** power;
}
