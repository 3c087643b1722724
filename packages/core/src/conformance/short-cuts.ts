/** Checks the optional members of point probes, one node at a time. */
import { Candidates } from '../codes/candidates.ts';
import { writeUnitVector } from '../metrics/haversine.ts';
import type { Vector } from '../metrics/metric.ts';
import { traitsOf } from '../metrics/traits.ts';
import type { PointProbe } from '../search/contract.ts';
import { choose, type Origin, type Random, type Sample } from './sample.ts';
import type { SurveyedNode } from './structure.ts';

type Objection = (member: string, detail: string) => void;
type Source<V> = { origin: Origin<V>; probe: PointProbe<V> };

/** One that an item of the node lies on exactly, or none. */
function drawCutoff<V>({ distances }: Origin<V>, positions: number[], random: Random): number {
  return choose([0, Infinity, ...positions.map((position) => distances[position])], 1, random)[0];
}

export function checkLists<V>(
  sources: Source<V>[],
  { node, path, below }: SurveyedNode<V>,
  random: Random,
  object: Objection,
): void {
  const probes = sources.map(({ probe }) => probe);
  const cutoffs = sources.map(({ origin }) => drawCutoff(origin, below.flat(), random));
  const judge = (
    member: string,
    list: Candidates,
    source: number,
    own?: Float64Array,
    among?: Int32Array,
  ): void => {
    const { distances, label } = sources[source].origin;
    const listed = Array.from({ length: list.length }, (_, at) => at).filter(
      (at) => member !== 'listCandidatesOfMany' || list.sources[at] === source,
    );
    if (
      (member === 'listCandidates' || member === 'listCandidatesAmong') &&
      listed.some((at) => at > 0 && list.entries[at] < list.entries[at - 1])
    )
      object(member, `listed the entries of ${path} out of order`);
    below.forEach(([position], entry) => {
      const distance = distances[position];
      const found = listed.filter((at) => list.entries[at] === entry);
      const isAsked = among?.includes(entry) !== false;
      const isDue = isAsked && distance <= Math.max(cutoffs[source], own?.[entry] ?? 0);
      const isBounded = found.every((at) => list.lowers[at] <= distance && distance <= list.uppers[at]);
      if (isBounded && found.length <= Number(isAsked) && found.length >= Number(isDue)) return;
      const claim = isBounded
        ? `listed ${path}/${entry} ${found.length} times`
        : `gave false bounds for ${path}/${entry}`;
      object(member, `${claim} with cutoff ${cutoffs[source]}, and it is ${distance} from ${label}`);
    });
  };
  for (const own of [
    undefined,
    Float64Array.from(below, (item) => drawCutoff(sources[0].origin, item, random)),
  ]) {
    const shared = new Candidates();
    probes[0].listCandidatesOfMany?.(probes, cutoffs, node, shared, own);
    probes.forEach((probe, source) => {
      if (probe.listCandidatesOfMany !== undefined) judge('listCandidatesOfMany', shared, source, own);
      const member = own === undefined && probe.scanLeaf !== undefined ? 'scanLeaf' : 'listCandidates';
      if (probe[member] === undefined) return;
      const list = new Candidates();
      probe[member](node, cutoffs[source], list, own);
      judge(member, list, source, own);
    });
  }
  if (probes[0].listCandidatesAmong === undefined) return;
  const among = Int32Array.from(below.keys()).filter(() => random() < 0.5);
  const list = new Candidates();
  probes[0].listCandidatesAmong(node, among, among.length, cutoffs[0], list);
  judge('listCandidatesAmong', list, 0, undefined, among);
}

export function checkNearest<V>(
  { origin, probe }: Source<V>,
  { node, path, below }: SurveyedNode<V>,
  random: Random,
  object: Objection,
): void {
  const all = Float64Array.from(below.flat(), (position) => origin.distances[position]).sort();
  for (const k of probe.listNearest === undefined ? [] : [1, 4, Infinity]) {
    const cutoff = drawCutoff(origin, below.flat(), random);
    const list = new Candidates();
    probe.listNearest?.(node, k, cutoff, list);
    const due = new Set(
      below
        .flat()
        .filter((position) => origin.distances[position] <= Math.min(cutoff, all[k - 1] ?? Infinity)),
    );
    const listed = new Set<number>();
    for (let at = 0; at < list.length; at++) {
      const position = below.flat()[list.entries[at]];
      const distance = origin.distances[position];
      if (list.lowers[at] <= distance && distance <= list.uppers[at]) listed.add(position);
      due.delete(position);
    }
    if (due.size > 0 || listed.size < list.length)
      object(
        'listNearest',
        `left out, repeated or falsely bounded an item of ${path}, from ${origin.label} with k = ${k} and cutoff ${cutoff}`,
      );
  }
}

export function checkCounts<V>(
  { origin, probe }: Source<V>,
  { node, path, below }: SurveyedNode<V>,
  random: Random,
  object: Objection,
): void {
  for (const enough of [1, Infinity]) {
    const skip = Math.floor(random() * (node.length + 1)) - 1;
    const limit = drawCutoff(origin, below.flat(), random);
    const count = probe.countNearer?.(node, limit, skip, enough);
    const due = below
      .flatMap((positions, entry) => (entry === skip ? [] : positions))
      .filter((position) => origin.distances[position] < limit).length;
    if (count === undefined || (count <= due && count >= Math.min(due, enough))) continue;
    object(
      'countNearer',
      `gave ${count} for ${path} without entry ${skip}, but ${due} are nearer than ${limit} to ${origin.label}`,
    );
  }
}

/** Engines may round a sine differently. */
const UNIT_ROUNDING = 1e-14;

export function checkBoxes<V>(
  { origin, probe }: Source<V>,
  { node, path, below }: SurveyedNode<V>,
  { metric, items }: Sample<V>,
  object: Objection,
): void {
  if (probe.relativeBoxes === undefined) return;
  const { onSphere, power } = traitsOf(metric);
  if (!onSphere && !(power === 2 && (origin.value as Vector).length <= 3)) {
    object('relativeBoxes', 'is only for haversine, and for euclidean in up to three dimensions');
    return;
  }
  const pointOf = (value: V): number[] => {
    const point = [...Array.from(value as Vector), 0, 0];
    if (onSphere) writeUnitVector(point[0], point[1], point, 0);
    return point;
  };
  const source = pointOf(origin.value);
  const slack = onSphere ? UNIT_ROUNDING : 0;
  const highShift = node.isLeaf ? 0 : 3;
  const boxes = new Float64Array(1 + (3 + highShift) * node.length).fill(NaN);
  probe.relativeBoxes(node, boxes, 1);
  below.forEach((positions, entry) => {
    const box = boxes.subarray(1 + (3 + highShift) * entry);
    const isInside = (position: number): boolean => {
      const offsets = pointOf(items[position].value).map((x, axis) => x - source[axis]);
      return [0, 1, 2].every(
        (axis) => box[axis] - slack <= offsets[axis] && offsets[axis] <= box[axis + highShift] + slack,
      );
    };
    if (!positions.every(isInside))
      object('relativeBoxes', `misplaces an item of ${path}/${entry}, as seen from ${origin.label}`);
  });
}

export function checkSelfBounds<V>(
  probe: PointProbe<V>,
  { node, path, below }: SurveyedNode<V>,
  sample: Sample<V>,
  object: Objection,
): void {
  const positions = below.flat();
  for (const k of probe.selfBounds === undefined ? [] : [1, 3]) {
    const bounds = new Float64Array(node.length).fill(NaN);
    probe.selfBounds?.(node, k, bounds);
    bounds.forEach((bound, entry) => {
      for (const position of bound === Infinity ? [] : below[entry]) {
        const { distances, label } = sample.fromItem(sample.items[position]);
        // The item itself is one of these.
        if (positions.filter((other) => distances[other] <= bound).length > k) continue;
        object(
          'selfBounds',
          `gave ${bound} for ${path}/${entry}, but ${label} has fewer than ${k} others within that`,
        );
      }
    });
  }
}
