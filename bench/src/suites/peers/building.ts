/** The time to build an index of the places, in bulk and one by one, against rbush. */
import { ARTree, nearest } from 'hinterland';
import RBush from 'rbush';
import { timingFor, type Benchmark, type Report, type Settings, type Target } from '../../benchmark.ts';
import { labelOf, type PointSet } from '../../data/data-set.ts';
import { places } from '../../data/packaged.ts';
import { checkAnswers, checkPeerAnswers } from '../../measure/answers.ts';
import { artreeOf } from '../../measure/trees.ts';
import { timeSideBySide, type Competitor } from '../../timing.ts';
import { boxesOf, K, RBUSH_NODE_SIZES, rbushNearest, reportRace, type PointBox } from './libraries.ts';
import { nearestWorkload, placesSample } from './queries.ts';

interface Way {
  title: string;
  target: Pick<Target, 'work' | 'atMost'>;
  artree: (set: PointSet) => ARTree;
  rbush: (tree: RBush<PointBox>, boxes: PointBox[]) => void;
}

export const bulkLoad: Benchmark = {
  name: 'bulk-load',
  about: 'Loading the places in bulk, against rbush',
  run: (settings) =>
    race(settings, {
      title: 'Bulk load',
      target: { work: 'Bulk load, places', atMost: 1 },
      artree: artreeOf,
      rbush: (tree, boxes) => tree.load(boxes),
    }),
};

export const insert: Benchmark = {
  name: 'insert',
  about: 'Inserting the places one by one in random order, against rbush',
  run: (settings) =>
    race(settings, {
      title: 'One-by-one insert',
      target: { work: 'One-by-one insert, places', atMost: 3 },
      artree({ items }) {
        const tree = new ARTree({ dimensions: 2 });
        for (const item of items) tree.insert(item);
        return tree;
      },
      rbush(tree, boxes) {
        for (const box of boxes) tree.insert(box);
      },
    }),
};

function race(settings: Settings, way: Way): Report {
  const set = places(placesSample(settings));
  const boxes = boxesOf(set);
  const { queries, expected } = nearestWorkload(set);
  const operations = set.items.length;

  const artree = (name: string, finish?: (tree: ARTree) => void): Competitor => {
    const run = (): ARTree => {
      const tree = way.artree(set);
      finish?.(tree);
      return tree;
    };
    const tree = run();
    checkAnswers(
      name,
      queries.map((query) => nearest(tree, query, { k: K })),
      expected,
    );
    return { name, run, operations };
  };
  const rbush = (nodeSize: number): Competitor => {
    const name = `rbush, nodes of ${nodeSize}`;
    const run = (): RBush<PointBox> => {
      const tree = new RBush<PointBox>(nodeSize);
      way.rbush(tree, boxes);
      return tree;
    };
    const tree = run();
    checkPeerAnswers(
      name,
      set,
      queries.map((query) => rbushNearest(tree, query).map(({ id }) => id)),
      expected,
    );
    return { name, run, operations };
  };

  const timings = timeSideBySide(
    [
      artree('ARTree'),
      artree('ARTree, then commit', (tree) => tree.commit()),
      ...RBUSH_NODE_SIZES.map(rbush),
    ],
    timingFor(settings),
  );
  const [ours, , ...rivals] = timings;
  const [rival] = rivals.sort((a, b) => a.seconds - b.seconds);
  const title = `${way.title} of ${labelOf(set)}`;
  return reportRace({ title, operation: 'item', timings, ours, rival, target: way.target });
}
