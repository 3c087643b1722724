/**
 * TPL's refinement step. It decides all candidates together: first from the pages that the filter read, then
 * by reading, one at a time, the lowest page that most undecided candidates wait for.
 *
 * The paper assumes a minimum fill for an unread subtree. The real counts used here can only save pages.
 */
import type { Meter, Neighbor, PointProbe, Vector } from 'hinterland';
import type { Entry, ReadNode } from './read-node.ts';

export interface Candidate extends Neighbor {
  probe: PointProbe<Vector>;
}

/** An unread page that may hold items nearer to a candidate than the query is. */
interface Unread extends Entry {
  /** How many of its items are certain to be. */
  certain: number;
}

export function refine(
  root: ReadNode,
  candidates: readonly Candidate[],
  k: number,
  meter: Meter,
): Neighbor[] {
  const trials = candidates.map((candidate) => new Trial(candidate, k, meter));
  for (const trial of trials) trial.survey(root);
  for (let open = trials; (open = open.filter((trial) => trial.isOpen)).length > 0;) {
    const page = mostWanted(open);
    for (const trial of open) trial.read(page);
  }
  return trials
    .filter((trial) => !trial.isRefuted)
    .map(({ candidate: { id, distance } }) => ({ id, distance }));
}

function mostWanted(trials: readonly Trial[]): Entry {
  const votes = new Map<ReadNode, number[]>();
  let best = trials[0].unread[0];
  let bestVotes = 0;
  for (const { unread } of trials) {
    for (const page of unread) {
      const lower = best.parent.node.level - page.parent.node.level;
      if (lower < 0) continue;
      let tally = votes.get(page.parent);
      if (tally === undefined)
        votes.set(page.parent, (tally = new Array<number>(page.parent.node.length).fill(0)));
      if (++tally[page.entry] > bestVotes || lower > 0) [best, bestVotes] = [page, tally[page.entry]];
    }
  }
  return best;
}

// Shared by all trials: each use ends before the next begins, and typed arrays are slow to allocate.
let minDists = new Float64Array(0);
let maxDists = new Float64Array(0);
let minMaxDists = new Float64Array(0);

/** The evidence against one candidate. */
class Trial {
  readonly candidate: Candidate;
  readonly unread: Unread[] = [];
  readonly #k: number;
  readonly #meter: Meter;
  /** Items known to be nearer than the query, those certain in unread pages included. */
  #nearer = 0;

  constructor(candidate: Candidate, k: number, meter: Meter) {
    this.candidate = candidate;
    this.#k = k;
    this.#meter = meter;
  }

  get isRefuted(): boolean {
    return this.#nearer >= this.#k;
  }

  get isOpen(): boolean {
    return !this.isRefuted && this.unread.length > 0;
  }

  /** Replaces the estimate for a page by its content, if this candidate was waiting for it. */
  read({ parent, entry }: Entry): void {
    const at = this.unread.findIndex((page) => page.parent === parent && page.entry === entry);
    if (at < 0) return;
    this.#nearer -= this.unread.splice(at, 1)[0].certain;
    this.survey(parent.open(entry, this.#meter));
  }

  /** Gathers the evidence below a node, as far as it can be had without reading a page. */
  survey(parent: ReadNode): void {
    const { node } = parent;
    const { id, distance, probe } = this.candidate;
    if (minDists.length < node.length) {
      [minDists, maxDists, minMaxDists] = [0, 1, 2].map(() => new Float64Array(2 * node.length));
    }
    probe.minDist(node, minDists, distance);
    const inReach: number[] = [];
    for (let entry = 0; entry < node.length; entry++) if (minDists[entry] < distance) inReach.push(entry);

    if (node.isLeaf) {
      for (const entry of inReach) {
        if (node.id(entry) === id) continue;
        if (probe.isExact || probe.distance(node, entry, distance) < distance) this.#nearer++;
      }
      return;
    }
    const unread = inReach.filter((entry) => !parent.isAtHand(entry));
    if (unread.length > 0) this.#estimate(parent, unread);
    for (const entry of inReach) {
      if (!this.isRefuted && parent.isAtHand(entry)) this.survey(parent.open(entry, this.#meter));
    }
  }

  #estimate(parent: ReadNode, entries: readonly number[]): void {
    const { node } = parent;
    const { distance, probe } = this.candidate;
    probe.maxDist(node, maxDists, distance);
    probe.minMaxDist(node, minMaxDists, distance);
    for (const entry of entries) {
      const certain = maxDists[entry] < distance ? node.count(entry) : Number(minMaxDists[entry] < distance);
      this.#nearer += certain;
      this.unread.push({ parent, entry, certain });
    }
  }
}
