/** The size of a file whose items are all replaced, again and again. */
import { statSync } from 'node:fs';
import { ARTree, euclidean, MTree, nearest, type Item, type Store, type Vector } from 'hinterland';
import { fileStore } from 'hinterland/node';
import { sized, type Benchmark } from '../../benchmark.ts';
import { streamPoints, streamQueries } from '../../data/synthetic.ts';
import { count, workloadOf } from '../../measure/methods.ts';
import { Referee } from '../../measure/referee.ts';
import { scratchPath } from '../../measure/scratch.ts';
import { formatNumber } from '../../report/tables.ts';

const GENERATIONS = 10;
const ITEMS_PER_COMMIT = 250;
const MB = 1e6;

interface Kind {
  name: string;
  open(store: Store): ARTree | MTree<Vector>;
}

const KINDS: Kind[] = [
  { name: 'ARTree', open: (store) => new ARTree({ dimensions: 2, store }) },
  { name: 'MTree', open: (store) => new MTree({ metric: euclidean, store }) },
];

export const churn: Benchmark = {
  name: 'churn',
  about: 'File size after replacing all items ten times over, with commits on the way',
  slow: true,
  run(settings) {
    const size = sized(settings, 1000, 25_000);
    const files = KINDS.map((kind) => ({ name: kind.name, ...replaceAll(kind, size) }));
    const title = `Replacing ${formatNumber(size)} 2-D points ${GENERATIONS} times over`;
    return {
      targets: files.map(({ name, packed, churned }) => ({
        work: `File size after churn, ${name}`,
        unit: 'x the packed size',
        measured: churned[GENERATIONS - 1] / packed,
        atMost: 3,
      })),
      tables: [
        {
          title,
          note: `Each item is deleted and a new one inserted elsewhere, with a commit after every ${ITEMS_PER_COMMIT}.`,
          columns: ['Tree', 'Packed (MB)', 'After churn (MB)', 'After compact() (MB)'],
          rows: files.map(({ name, packed, churned, compacted }) => [
            name,
            packed / MB,
            churned[GENERATIONS - 1] / MB,
            compacted / MB,
          ]),
        },
      ],
      charts: [
        {
          title,
          kind: 'bars',
          valueAxis: 'File size over the packed size',
          categories: Array.from({ length: GENERATIONS }, (_, i) => `Replacement ${i + 1}`),
          series: files.map(({ name, packed, churned }) => ({
            name,
            values: churned.map((bytes) => bytes / packed),
          })),
        },
      ],
    };
  },
};

/** File sizes in bytes: freshly loaded, after each generation, and after compacting. */
function replaceAll(kind: Kind, size: number): { packed: number; churned: number[]; compacted: number } {
  const path = scratchPath();
  const tree = kind.open(fileStore(path));
  const points: Item<Vector>[] = [...streamPoints(size * (GENERATIONS + 1))];
  tree.load(points.slice(0, size));
  tree.commit();
  const packed = statSync(path).size;

  const churned: number[] = [];
  for (let replaced = 1; replaced <= size * GENERATIONS; replaced++) {
    tree.delete(points[replaced - 1].id);
    tree.insert(points[replaced - 1 + size]);
    if (replaced % ITEMS_PER_COMMIT === 0) tree.commit();
    if (replaced % size === 0) churned.push(statSync(path).size);
  }

  const faults = tree.check();
  if (faults.length > 0) throw new Error(`the ${kind.name} is unsound after churn: ${faults[0]}`);
  const referee = new Referee({ items: points.slice(-size), metric: euclidean });
  const workload = workloadOf<Vector>(streamQueries(100), (query) => referee.nearest(query, 10));
  count({ name: kind.name, ask: (query) => nearest(tree, query, { k: 10 }) }, workload);
  tree.compact();
  tree.close();
  return { packed, churned, compacted: statSync(path).size };
}
