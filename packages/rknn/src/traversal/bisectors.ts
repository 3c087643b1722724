/**
 * Pruning in up to three Euclidean axes, on flat arrays. With the query at the origin, a rival at r is nearer than the
 * query to a point p exactly when its *lead*, r·p - r·r/2, is positive. On a box with centre c and half-widths h, the
 * lead is least at r·c - r·r/2 - |r|·h. Every item that the search meets becomes such a rival (Tao et al., VLDB 2004).
 */
import type { Metric, PointProbe, TreeNode, Vector } from '@hinterland/core';
import { borrow, type Explored, giveBack, leastOf, traitsOf } from '@hinterland/core/internal';
import { BoundsPruner } from './bounds-pruner.ts';
import type { Contest, Drop, Pruner } from './contest.ts';
import { CHORD_SLACK, Globe } from './globe.ts';
import { walk } from './walk.ts';

/** A test goes through the rivals one by one, so the work grows with k². Past this, counting whole subtrees wins. */
const LARGEST_K = 256;
/** About 8k are met. Far more come only where rounding hides every lead, and leaving some out is safe. */
const MOST_RIVALS = 4096;
/** A box is cut in two so often, at most, in the hope of saving its page read. */
const MOST_HALVINGS = 16;

/** These cover the rounding of the metric and of a lead, and underflow. */
const RELATIVE_SLACK = 1e-12;
const LEAST_SOUND_LEAD = 1e-280;

/** A rival is x, y, z and r·r/2. Each halving lists those that it leaves in doubt behind the list before. */
const RIVAL = 4;
const BOX = 6;
/** The box that is being tested, or a part of it. Nothing calls out while it is in use. */
const piece = /* @__PURE__ */ new Float64Array(BOX);
const spare: Float64Array[] = [];

export class Bisectors<V> implements Pruner<V> {
  nearestRivals: Explored<V> | undefined;
  readonly #contest: Contest<V>;
  readonly #globe: Globe | undefined;
  readonly #rivals = spare.pop() ?? new Float64Array(RIVAL * MOST_RIVALS * 4);
  #end = 0;
  /** That of `piece`. */
  #slack = 0.5;
  /** After `#shortfall`: where its list of rivals ends, and how many lead at the centre. */
  #crossingEnd = 0;
  #atCenter = 0;

  private constructor(contest: Contest<V>, onSphere: boolean) {
    this.#contest = contest;
    this.#globe = onSphere ? new Globe(contest.value as Vector) : undefined;
  }

  /** Undefined unless both trees hand over their boxes. */
  static of<V>(contest: Contest<V>, metric: Metric<V>): Bisectors<V> | undefined {
    const { k, query, competitors, rivalQuery } = contest;
    if (query.relativeBoxes === undefined || rivalQuery.relativeBoxes === undefined || k > LARGEST_K)
      return undefined;
    const bisectors = new Bisectors(contest, traitsOf(metric).onSphere);
    // The competitors that rule out the most are those that the same search meets in their own tree.
    if (competitors !== undefined) {
      walk(competitors, {
        boundsOf: ({ node }) => boxesOf(rivalQuery, node),
        opens: (at, entry, bounds) => bisectors.dropOf(at, entry, bounds) === undefined,
        visitLeaf: (leaf) => bisectors.#add(leaf),
      });
    }
    return bisectors;
  }

  giveBack(): void {
    if (spare.length === 0) spare.push(this.#rivals);
  }

  boundsOf({ node }: Explored<V>): Float64Array {
    const { k, query, competitors } = this.#contest;
    const bounds = boxesOf(query, node);
    const { length } = node;
    // Far from all items, every block could be dropped like this, and none would give rivals against the pages.
    const isFarOut = isFreeOfPages(node) && this.#isSmall(bounds, length, leastOf(bounds, length));
    if (competitors !== undefined || isFarOut) return bounds;
    for (let entry = 0; entry < length; entry++)
      if (this.#isSmall(bounds, length, entry) && node.count(entry) > k) bounds[entry] = NaN;
    return bounds;
  }

  dropOf(at: Explored<V>, entry: number, bounds: Float64Array): Drop | undefined {
    const { k, competitors } = this.#contest;
    if (bounds[entry] === 0) return undefined;
    if (this.#globe !== undefined && bounds[entry] >= this.#globe.horizon) return 'mutual';
    for (let i = 0, box = at.node.length + BOX * entry; i < BOX; i++) piece[i] = bounds[box + i];
    this.#setSlack();
    const halvings = isFreeOfPages(at.node) ? 0 : MOST_HALVINGS;
    if (this.#isDominated(0, this.#end, k, halvings)) return 'mutual';
    return competitors === undefined && !at.isFree(entry) ? this.#dropByBounds(at, entry) : undefined;
  }

  /** Where k exceeds a leaf, the rivals that save a page often lie in dropped boxes, which the general pruner sees. */
  #dropByBounds(at: Explored<V>, entry: number): Drop | undefined {
    const { k, query } = this.#contest;
    const first = this.nearestRivals;
    if (first === undefined || k <= first.node.length) return undefined;
    const pruner = new BoundsPruner(this.#contest);
    const minDists = borrow(at.node.length);
    pruner.meet(first);
    query.minDist(at.node, minDists, Infinity);
    const drop = pruner.dropOf(at, entry, minDists);
    giveBack(minDists);
    return drop;
  }

  /** Not if k rivals lead somewhere in its box. */
  mayBeHit({ node }: Explored<V>, entry: number, bounds: Float64Array): boolean {
    // A box turned inside out has its least lead where the box has its greatest.
    for (let i = 0, box = node.length + BOX * entry; i < BOX; i++)
      piece[i] = i < 3 ? bounds[box + i] : -bounds[box + i];
    return this.#shortfall(0, this.#end, this.#contest.k, false) > 0;
  }

  meet(leaf: Explored<V>): void {
    if (this.#contest.competitors === undefined) this.#add(leaf);
  }

  limitsOf({ node }: Explored<V>, out: Float64Array): void {
    const { k, query, competitors } = this.#contest;
    const { length } = node;
    const points = borrow(3 * length);
    query.relativeBoxes?.(node, points, 0);
    enclose(points, length);
    const slack = this.#setSlack();
    const start = this.#end;
    // An item leads at its own place.
    const needed = this.#shortfall(0, start, competitors === undefined ? k + 1 : k, true);
    const end = this.#crossingEnd;
    const rivals = this.#rivals;
    for (let entry = 0, at = 0; entry < length; entry++, at += 3) {
      const x = points[at];
      const y = points[at + 1];
      const z = points[at + 2];
      let left = needed;
      for (let r = start; r < end && left > 0; r += RIVAL)
        left -= Number(rivals[r] * x + rivals[r + 1] * y + rivals[r + 2] * z - rivals[r + 3] > slack);
      out[entry] = left > 0 ? Infinity : -1;
    }
    giveBack(points);
  }

  #add(leaf: Explored<V>): void {
    const { node } = leaf;
    const points = borrow(3 * node.length);
    this.nearestRivals ??= leaf;
    this.#contest.rivalQuery.relativeBoxes?.(node, points, 0);
    const rivals = this.#rivals;
    const end = Math.min(this.#end + RIVAL * node.length, RIVAL * MOST_RIVALS);
    for (let r = this.#end, at = 0; r < end; r += RIVAL, at += 3) {
      rivals[r] = points[at];
      rivals[r + 1] = points[at + 1];
      rivals[r + 2] = points[at + 2];
      rivals[r + 3] = 0.5 * squareOf(points[at], points[at + 1], points[at + 2]);
    }
    this.#end = end;
    giveBack(points);
  }

  /** Whether each item in `piece` has `needed` of these rivals leading. */
  #isDominated(start: number, end: number, needed: number, halvings: number): boolean {
    if (halvings > 0 && this.#globe?.meetsAxis(piece)) {
      const nearness = nearnessOf(piece, 0);
      return (
        (nearness > 0 && this.#globe.rulesOutBeyond(nearness, this.#rivals, this.#end, this.#contest.k)) ||
        this.#halvesAreDominated(start, end, needed, halvings)
      );
    }
    const mayHalve = halvings > 0 && 2 * end - start <= this.#rivals.length;
    const left = this.#shortfall(start, end, needed, mayHalve);
    // Halves can only succeed if enough rivals lead at the centre.
    return (
      left === 0 ||
      (this.#atCenter >= needed && this.#halvesAreDominated(end, this.#crossingEnd, left, halvings))
    );
  }

  /**
   * How many fewer than `needed` of these rivals lead on all of `piece`. Only those whose bisectors cross it can tell
   * its parts apart, and it `lists` them from `end` on.
   */
  #shortfall(start: number, end: number, needed: number, lists: boolean): number {
    const rivals = this.#rivals;
    const slack = this.#slack;
    const x = piece[0];
    const y = piece[1];
    const z = piece[2];
    const halfX = piece[3];
    const halfY = piece[4];
    const halfZ = piece[5];
    let crossing = end;
    let left = needed;
    let atCenter = 0;
    for (let r = start; r < end && left > 0; r += RIVAL) {
      const rivalX = rivals[r];
      const rivalY = rivals[r + 1];
      const rivalZ = rivals[r + 2];
      const lead = rivalX * x + rivalY * y + rivalZ * z - rivals[r + 3] - slack;
      const swing = Math.abs(rivalX) * halfX + Math.abs(rivalY) * halfY + Math.abs(rivalZ) * halfZ;
      left -= Number(lead > swing);
      if (!lists) continue;
      atCenter += Number(lead > 0);
      rivals[crossing] = rivalX;
      rivals[crossing + 1] = rivalY;
      rivals[crossing + 2] = rivalZ;
      rivals[crossing + 3] = rivals[r + 3];
      crossing += RIVAL * Number(Math.abs(lead) <= swing);
    }
    this.#crossingEnd = crossing;
    this.#atCenter = atCenter;
    return left;
  }

  #halvesAreDominated(start: number, end: number, needed: number, halvings: number): boolean {
    const axis = piece[3] >= piece[4] && piece[3] >= piece[5] ? 0 : piece[4] >= piece[5] ? 1 : 2;
    const center = piece[axis];
    const quarter = (piece[axis + 3] *= 0.5);
    // The half nearer to the query is the likelier to fail.
    const step = center > 0 ? -quarter : quarter;
    let isDominated = true;
    for (let side = 1; side >= -1 && isDominated; side -= 2) {
      piece[axis] = center + side * step;
      if (this.#globe?.missesSurface(piece)) continue;
      isDominated = this.#isDominated(start, end, needed, halvings - 1);
    }
    piece[axis] = center;
    piece[axis + 3] = 2 * quarter;
    return isDominated;
  }

  /** Whether an entry's diagonal is less than its MinDist. */
  #isSmall(bounds: Float64Array, length: number, entry: number): boolean {
    const box = length + BOX * entry;
    const gap = bounds[entry] - 4 * squareOf(bounds[box + 3], bounds[box + 4], bounds[box + 5]);
    return gap > 0 && gap > this.#slackAt(4 * bounds[entry]);
  }

  #setSlack(): number {
    let farthest = 0;
    for (let axis = 0; axis < 3; axis++) farthest += (Math.abs(piece[axis]) + piece[axis + 3]) ** 2;
    return (this.#slack = this.#slackAt(farthest));
  }

  /** The lead beyond which the metric's own numbers are sure to differ, within this squared length of the query. */
  #slackAt(square: number): number {
    const ofChords = this.#globe === undefined ? 0 : CHORD_SLACK * (Math.sqrt(square) + CHORD_SLACK);
    return square * RELATIVE_SLACK + LEAST_SOUND_LEAD + ofChords;
  }
}

/** Each entry's squared MinDist, and behind those each entry's centre and half-widths. */
function boxesOf<V>(probe: PointProbe<V>, node: TreeNode<V>): Float64Array {
  const { length } = node;
  const bounds = borrow((BOX + 1) * length);
  probe.relativeBoxes?.(node, bounds, length);
  for (let entry = 0, box = length; entry < length; entry++, box += BOX) {
    for (let at = box; at < box + 3; at++) {
      const half = 0.5 * (bounds[at + 3] - bounds[at]);
      bounds[at] += half;
      bounds[at + 3] = half;
    }
    bounds[entry] = nearnessOf(bounds, box);
  }
  return bounds;
}

/** Makes `piece` the box around some points. */
function enclose(points: Float64Array, count: number): void {
  for (let axis = 0; axis < 3; axis++) {
    let low = points[axis];
    let high = low;
    for (let at = 3 + axis; at < 3 * count; at += 3) {
      low = Math.min(low, points[at]);
      high = Math.max(high, points[at]);
    }
    piece[axis + 3] = 0.5 * (high - low);
    piece[axis] = low + piece[axis + 3];
  }
}

/** Whether all below a node lies in its own page. */
function isFreeOfPages<V>({ hasBlocks, level }: TreeNode<V>): boolean {
  return hasBlocks === true && level === 0;
}

/** The squared MinDist to a box; 0 for one without ends. */
function nearnessOf(boxes: Float64Array, box: number): number {
  const x = Math.abs(boxes[box]) - boxes[box + 3];
  const y = Math.abs(boxes[box + 1]) - boxes[box + 4];
  const z = Math.abs(boxes[box + 2]) - boxes[box + 5];
  return 0.25 * squareOf(x + Math.abs(x), y + Math.abs(y), z + Math.abs(z)) || 0;
}

function squareOf(x: number, y: number, z: number): number {
  return x * x + y * y + z * z;
}
