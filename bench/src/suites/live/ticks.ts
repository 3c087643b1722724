/** Standing questions, beside asking them all again. Every time includes the changes to the tree. */
import { ARTree, MTree, nearest, reverseNearest, within, type Neighbor, type Vector } from 'hinterland';
import { watch } from 'hinterland/live';
import { combine, sized, type Benchmark, type Report, type Settings } from '../../benchmark.ts';
import { labelOf } from '../../data/data-set.ts';
import { embeddings } from '../../data/embeddings.ts';
import { places } from '../../data/packaged.ts';
import { seeded } from '../../data/random.ts';
import { scattered } from '../../data/scattered.ts';
import { checkAnswers } from '../../measure/answers.ts';
import { batch } from '../../measure/methods.ts';
import type { Competitor } from '../../timing.ts';
import { K } from '../peers/libraries.ts';
import { timedRace } from '../peers/timed-race.ts';

const FEW_MOVES = 20;
/** A move goes up to about a kilometre along each axis. */
const STEP_IN_DEGREES = 0.01;

export const liveAnswers: Benchmark = {
  name: 'live',
  about: 'Standing questions on moving places and on new documents, against asking again',
  run(settings) {
    const [size, questions] = sized(settings, [1000, 150], [20_000, 3000]);
    const race = (title: string, atMost: number, fleets: Fleet[], check: Fleet): Report => {
      const report = timedRace(settings, title, 'tick', atMost, fleets);
      check.check();
      return report;
    };
    const few = new Fleet('live', size, questions, FEW_MOVES);
    const all = new Fleet('live', size, questions, size);
    const large = new Fleet('live', 10 * size, 10 * questions, FEW_MOVES, 'live, ten times as large');
    const what = `${size.toLocaleString('en')} places, ${questions.toLocaleString('en')} questions`;
    return combine([
      race(
        `${what}, ${FEW_MOVES} moves a tick`,
        0.1,
        [few, new Fleet('asking again', size, questions, FEW_MOVES)],
        few,
      ),
      race(`${what}, everything moves`, 1.5, [all, new Fleet('asking again', size, questions, size)], all),
      race(`Ten times the places and questions, ${FEW_MOVES} moves a tick`, 2, [large, few], large),
      documents(settings),
    ]);
  },
};

/** A third of its questions are of each kind, and each has about ten members. */
class Fleet implements Competitor {
  readonly name: string;
  readonly #tree = new ARTree({ dimensions: 2 });
  readonly #points: number[][];
  readonly #asks: (() => Neighbor[])[];
  readonly #live;
  readonly #moves: number;
  readonly #random = seeded(15);
  #next = 0;

  constructor(
    way: 'live' | 'asking again',
    size: number,
    questions: number,
    moves: number,
    name: string = way,
  ) {
    const tree = this.#tree;
    const real = places({ size: Math.min(size + questions, 130_000), queries: 0 }).items;
    const spots = Array.from(scattered(real, size + questions), ({ value }) => Array.from(value));
    this.name = name;
    this.#moves = moves;
    this.#points = spots.slice(0, size);
    tree.load(this.#points.map((value, id) => ({ id, value })));
    const live = (this.#live = way === 'live' ? watch(tree) : undefined);
    this.#asks = spots.slice(size).map((query, key) => {
      const radius = nearest(tree, query, { k: K })[K - 1].distance;
      if (key % 3 === 0) live?.nearest(key, query, { k: K });
      else if (key % 3 === 1) live?.within(key, query, { radius });
      else live?.reverseNearest(key, query, { k: K });
      return [
        () => nearest(tree, query, { k: K }),
        () => within(tree, query, { radius }),
        () => reverseNearest(tree, query, { k: K }),
      ][key % 3];
    });
  }

  run(): number {
    for (let move = 0; move < this.#moves; move++) {
      const id = this.#next++ % this.#points.length;
      const value = this.#points[id];
      for (const axis of [0, 1]) value[axis] += STEP_IN_DEGREES * (2 * this.#random() - 1);
      this.#tree.upsert({ id, value });
    }
    return this.#live?.changes().length ?? this.#asks.reduce((sum, ask) => sum + ask().length, 0);
  }

  check(): void {
    checkAnswers(
      this.name,
      this.#asks.map((_, key) => this.#live?.get(key) ?? []),
      this.#asks.map((ask) => ask()),
    );
  }
}

function documents(settings: Settings): Report {
  const [size, saved, coming] = sized(settings, [1000, 50, 500], [50_000, 2000, 20_000]);
  const set = embeddings(settings, { size: size + coming, dimensions: 100 }, saved);
  const [tree, unchanged] = [0, 1].map(() => new MTree<Vector>({ metric: set.metric }));
  for (const one of [tree, unchanged]) one.load(set.items.slice(0, size));
  const live = watch(tree);
  set.queries.forEach((query, key) => live.nearest(key, query, { k: K }));
  let added = 0;
  const run = (): number => {
    tree.upsert(set.items[size + (added++ % coming)]);
    return live.changes().length;
  };
  const title = `One new document, ${labelOf({ name: set.name, items: set.items.slice(0, size) })}, ${saved.toLocaleString('en')} saved searches`;
  const report = timedRace(settings, title, 'operation', 1, [
    { name: 'live', run },
    batch('one 10NN query', set.queries.slice(0, 40), (query) => nearest(unchanged, query, { k: K })),
  ]);
  const judged = set.queries.slice(0, 200);
  checkAnswers(
    'live',
    judged.map((_, key) => live.get(key) ?? []),
    judged.map((query) => nearest(tree, query, { k: K })),
  );
  return report;
}
