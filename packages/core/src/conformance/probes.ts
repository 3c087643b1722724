/**
 * Checks probes against the definitions in the contract, with no allowance for rounding.
 *
 * Every claim of a probe is a claim about each single item of its source. So one routine judges points,
 * regions and the halves of regions, where it is enough that some half is right about each item.
 */
import type { PointProbe, Probe, RegionProbe, TreeNode } from '../search/contract.ts';
import { show } from '../errors.ts';
import type { Item } from '../items.ts';
import { UNMETERED } from '../stats.ts';
import type { Faults } from './faults.ts';
import { checkBoxes, checkCounts, checkLists, checkNearest, checkSelfBounds } from './short-cuts.ts';
import { choose, type Origin, type Random, seededRandom } from './sample.ts';
import type { Survey } from './structure.ts';

/** The entries of each kind that serve as sources. */
const SOURCES = 10;
/** The queries against which each region's `dominators` is tried. */
const CONTESTS = 3;
const HALVINGS = 2;

/** Hears that the probe's `member` is wrong about one item of its source. */
type Objection<V> = (member: string, origin: Origin<V>, detail: string) => void;

/** The nearest and the farthest item of an entry, as seen from one origin. */
interface Span {
  nearest: number;
  farthest: number;
}

interface Definition {
  readonly member: 'minDist' | 'maxDist' | 'minMaxDist' | 'maxMinDist';
  readonly end: keyof Span;
  readonly holds: (bound: number, distance: number, cutoff: number) => boolean;
}

// Callers treat alike all numbers above the cutoff, so two of those never contradict each other.
const isBelow: Definition['holds'] = (bound, distance, cutoff) =>
  bound <= distance || (bound > cutoff && distance > cutoff);
const isAbove: Definition['holds'] = (bound, distance, cutoff) => bound >= distance || bound > cutoff;

const DEFINITIONS: readonly Definition[] = [
  { member: 'minDist', end: 'nearest', holds: isBelow },
  { member: 'maxDist', end: 'farthest', holds: isAbove },
  { member: 'minMaxDist', end: 'nearest', holds: isAbove },
  { member: 'maxMinDist', end: 'farthest', holds: (bound, distance) => bound <= distance },
];

function spanOf<V>({ distances }: Origin<V>, positions: readonly number[]): Span {
  let nearest = Infinity;
  let farthest = 0;
  for (const position of positions) {
    nearest = Math.min(nearest, distances[position]);
    farthest = Math.max(farthest, distances[position]);
  }
  return { nearest, farthest };
}

/** NaN fails every test, so a number that the probe forgets to write is a fault too. */
function unwritten<V>(node: TreeNode<V>): Float64Array {
  return new Float64Array(node.length).fill(NaN);
}

/** One entry as the source of a probe. */
interface Source<V> {
  readonly node: TreeNode<V>;
  readonly entry: number;
  readonly place: string;
  readonly items: readonly Item<V>[];
}

export class ProbeCheck<V> {
  readonly #target: Survey<V>;
  readonly #queries: readonly Origin<V>[];
  readonly #random: Random;
  readonly #faults: Faults;

  constructor(target: Survey<V>, queries: readonly Origin<V>[], random: Random, faults: Faults) {
    this.#target = target;
    this.#queries = queries;
    this.#random = random;
    this.#faults = faults;
  }

  checkPoints(): void {
    this.#faults.attempt('probe', () => {
      // All are made before any is used, which exposes probes that share their state.
      const probes = this.#queries.map(({ value }) => this.#target.tree.probe(value, UNMETERED));
      probes.forEach((probe, at) => this.#checkPoint('probe', probe, this.#queries[at]));
      const object = (member: string, detail: string): void => this.#faults.report(`probe.${member}`, detail);
      const sources = this.#queries.map((origin, at) => ({ origin, probe: probes[at] }));
      const random = seededRandom(this.#target.nodes.length);
      for (const node of this.#target.nodes) {
        checkSelfBounds(probes[0], node, this.#target.sample, object);
        checkBoxes(sources[0], node, this.#target.sample, object);
        checkCounts(choose(sources, 1, random)[0], node, random, object);
        if (node.node.isLeaf) checkLists(sources, node, random, object);
        else if (node.node.asLeaf !== undefined)
          checkNearest(choose(sources, 1, random)[0], node, random, object);
      }
    });
  }

  /** Probes from the entries of `home`: the tree itself, or one that it claims it can probe. */
  checkEntries(home: Survey<V>): void {
    const { tree, sample } = this.#target;
    const prefix = home === this.#target ? '' : 'canProbe, ';
    this.#faults.attempt(`${prefix}probeItem`, () => {
      const sources = this.#sources(home, true);
      const probes = sources.map(({ node, entry }) => tree.probeItem?.(node, entry, UNMETERED));
      probes.forEach((probe, at) => {
        if (probe) this.#checkPoint(`${prefix}probeItem`, probe, sample.fromItem(sources[at].items[0]));
      });
    });
    this.#faults.attempt(`${prefix}probeRegion`, () => {
      const sources = this.#sources(home, false);
      const probes = sources.map(({ node, entry }) => tree.probeRegion(node, entry, UNMETERED));
      probes.forEach((probe, at) => this.#checkRegion(`${prefix}probeRegion`, probe, sources[at], home));
    });
  }

  checkBalls(): void {
    const { tree, sample } = this.#target;
    this.#faults.attempt('ball', () => {
      for (const { node, entry, place, items } of this.#sources(this.#target, false)) {
        const ball = tree.ball?.(node, entry, UNMETERED);
        if (ball === undefined) return;
        const outside = items.find(
          ({ value }) => !(sample.metric.distance(ball.center, value) <= ball.radius),
        );
        if (outside === undefined) continue;
        this.#faults.report(
          'ball',
          `item ${show(outside.id)} is outside the radius ${ball.radius} of ${place}`,
        );
      }
    });
  }

  #sources({ nodes, sample }: Survey<V>, inLeaves: boolean): Source<V>[] {
    const all = nodes
      .filter(({ node }) => node.isLeaf === inLeaves)
      .flatMap(({ node, path, below }) =>
        below.map((positions, entry) => ({
          node,
          entry,
          place: `${path}/${entry}`,
          items: positions.map((position) => sample.items[position]),
        })),
      );
    // The root is surveyed last. Its entries are few, and would seldom come up by chance.
    return [...choose(all.slice(0, -1), SOURCES - 1, this.#random), ...all.slice(-1)];
  }

  /** No cutoff, 0, and a real distance, at which an entry lies exactly on the edge. */
  #cutoffs({ distances }: Origin<V>): number[] {
    return [Infinity, 0, distances.at(Math.floor(this.#random() * distances.length)) ?? 1];
  }

  #checkPoint(maker: string, probe: PointProbe<V>, origin: Origin<V>): void {
    const object: Objection<V> = (member, _, detail) => this.#faults.report(`${maker}.${member}`, detail);
    this.#checkBounds(probe, [origin], object);
    for (const cutoff of this.#cutoffs(origin)) {
      for (const { node, path, below } of this.#target.nodes) {
        if (!node.isLeaf) continue;
        const bounds = unwritten(node);
        probe.minDist(node, bounds, cutoff);
        below.forEach(([position], entry) => {
          const distance = origin.distances[position];
          const expectExact = (member: string, found: number): void => {
            if (distance <= cutoff ? found === distance : found > cutoff) return;
            const where = `from ${origin.label} to ${path}/${entry} with cutoff ${cutoff}`;
            object(member, origin, `gave ${found} ${where}, but the distance is ${distance}`);
          };
          expectExact('distance', probe.distance(node, entry, cutoff));
          if (probe.isExact === true) expectExact('isExact', bounds[entry]);
        });
      }
    }
  }

  #checkBounds(probe: Probe<V>, origins: readonly Origin<V>[], object: Objection<V>): void {
    const cutoffs = this.#cutoffs(origins[0]);
    for (const { node, path, below } of this.#target.nodes) {
      const spans = below.map((positions) => origins.map((origin) => spanOf(origin, positions)));
      const judge = (
        member: string,
        rule: Definition,
        bound: number,
        entry: number,
        cutoff: number,
      ): void => {
        for (let at = 0; at < origins.length; at++) {
          const distance = spans[entry][at][rule.end];
          if (rule.holds(bound, distance, cutoff)) continue;
          const claim = `gave ${bound} for ${path}/${entry}${cutoff < Infinity ? ` with cutoff ${cutoff}` : ''}`;
          object(
            member,
            origins[at],
            `${claim}, whose ${rule.end} item is ${distance} from ${origins[at].label}`,
          );
        }
      };
      for (const cutoff of cutoffs) {
        for (const rule of DEFINITIONS) {
          const bounds = unwritten(node);
          probe[rule.member](node, bounds, cutoff);
          bounds.forEach((bound, entry) => judge(rule.member, rule, bound, entry, cutoff));
        }
      }
      if (node.isLeaf || probe.sharpMinDist === undefined) continue;
      for (let entry = 0; entry < node.length; entry++) {
        judge('sharpMinDist', DEFINITIONS[0], probe.sharpMinDist(node, entry), entry, Infinity);
      }
    }
  }

  /** Only a positive verdict is a claim about items. A negative one may rest on the region's empty corners. */
  #checkDominators(probe: RegionProbe<V>, origins: readonly Origin<V>[], object: Objection<V>): void {
    if (probe.dominators === undefined) return;
    const { tree, sample, nodes } = this.#target;
    for (const query of choose(this.#queries, CONTESTS, this.#random)) {
      const queryProbe = tree.probe(query.value, UNMETERED);
      const toQuery = origins.map(({ value }) => sample.metric.distance(value, query.value));
      for (const { node, path, below } of nodes) {
        const verdicts = unwritten(node);
        probe.dominators(node, queryProbe, verdicts, Math.min(...toQuery));
        verdicts.forEach((verdict, entry) => {
          if (verdict <= 0) return;
          origins.forEach((origin, at) => {
            const { farthest } = spanOf(origin, below[entry]);
            if (verdict > 0 && farthest < toQuery[at]) return;
            const truth = `${origin.label} is ${farthest} from an item there and ${toQuery[at]} from ${query.label}`;
            object('dominators', origin, `gave ${verdict} for ${path}/${entry}, but ${truth}`);
          });
        });
      }
    }
  }

  #checkRegion(maker: string, probe: RegionProbe<V>, source: Source<V>, home: Survey<V>): void {
    const origins = source.items.map((item) => this.#target.sample.fromItem(item));
    const object: Objection<V> = (member, _, detail) =>
      this.#faults.report(`${maker}.${member}`, `from ${source.place}, ${detail}`);
    const earlierFaults = this.#faults.count;
    this.#checkBounds(probe, origins, object);
    this.#checkDominators(probe, origins, object);

    const positions = source.items.map(({ id }) => home.sample.positionOf(id) ?? 0);
    source.items.forEach((item, at) => {
      const { farthest } = spanOf(home.sample.fromItem(item), positions);
      if (!(probe.diameter >= farthest))
        object('diameter', origins[at], `is ${probe.diameter}, but two items there are ${farthest} apart`);
      const { selfMinMaxDist } = probe;
      if (selfMinMaxDist === undefined || positions.length === 1) return;
      const { nearest } = spanOf(home.sample.fromItem(item), positions.toSpliced(at, 1));
      if (selfMinMaxDist >= nearest) return;
      const truth = `the nearest other item there is ${nearest} from ${origins[at].label}`;
      object('selfMinMaxDist', origins[at], `is ${selfMinMaxDist}, but ${truth}`);
    });
    if (probe.halves !== undefined && this.#faults.count === earlierFaults) {
      this.#checkHalves(probe, origins, object);
    }
  }

  #checkHalves(whole: RegionProbe<V>, origins: readonly Origin<V>[], object: Objection<V>): void {
    const [query] = choose(this.#queries, 1, this.#random);
    const queryProbe = this.#target.tree.probe(query.value, UNMETERED);
    let parts = [whole];
    for (let halving = 0; halving < HALVINGS; halving++) {
      parts = parts.flatMap((part) => part.halves?.(queryProbe) ?? [part]);
    }
    let uncovered = origins;
    for (const part of parts) {
      const misjudged = new Set<Origin<V>>();
      const note: Objection<V> = (_, origin) => misjudged.add(origin);
      this.#checkBounds(part, uncovered, note);
      this.#checkDominators(part, uncovered, note);
      uncovered = [...misjudged];
      if (uncovered.length === 0) return;
    }
    object('halves', uncovered[0], `the bounds of no part hold for ${uncovered[0].label}`);
  }
}
