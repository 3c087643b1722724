/** `npm start`: which places would count a spot in the Alps among their five nearest? */
import { deepStrictEqual } from 'node:assert';
import { ARTree, haversine, MTree, type Neighbor, QueryStats, reverseNearest, type Vector } from 'hinterland';
import { type Place, places } from './cities.ts';

const zugspitze = [10.9853, 47.4211];
const k = 5;

function timed<T>(work: () => T): [result: T, milliseconds: number] {
  const start = performance.now();
  return [work(), performance.now() - start];
}

/** The milliseconds that work takes once the engine has warmed up. */
function steadyTime(work: () => unknown): number {
  const times: number[] = [];
  for (const end = performance.now() + 500; performance.now() < end;) times.push(timed(work)[1]);
  return times.sort((a, b) => a - b)[times.length >> 1];
}

/**
 * The definition itself, with no index: a place is in the answer unless k others are strictly nearer to it.
 * Trying the places of similar latitude first only makes it end sooner.
 */
function byDefinition(query: Vector): Neighbor[] {
  const sorted = places.toSorted((a, b) => a.value[1] - b.value[1]);
  const answer: Neighbor[] = [];
  sorted.forEach(({ id, value }, at) => {
    const distance = haversine.distance(value, query);
    let nearer = 0;
    for (let step = 1; step < sorted.length && nearer < k; step++) {
      if (at >= step && haversine.distance(value, sorted[at - step].value) < distance) nearer++;
      if (at + step < sorted.length && haversine.distance(value, sorted[at + step].value) < distance)
        nearer++;
    }
    if (nearer < k) answer.push({ id, distance });
  });
  return answer.sort((a, b) => a.distance - b.distance || Number(a.id) - Number(b.id));
}

const total = places.length.toLocaleString('en');
console.log(`Which of ${total} places would count the Zugspitze among their ${k} nearest?`);
const [expected, scanTime] = timed(() => byDefinition(zugspitze));

const trees = {
  ARTree: new ARTree<Place>({ dimensions: 2, metric: haversine }),
  MTree: new MTree<Vector, Place>({ metric: haversine }),
};
for (const [name, tree] of Object.entries(trees)) {
  const [, loadTime] = timed(() => tree.load(places));
  const stats = new QueryStats();
  const [answer, firstTime] = timed(() => reverseNearest(tree, zugspitze, { k, stats }));
  const repeatTime = steadyTime(() => reverseNearest(tree, zugspitze, { k }));
  deepStrictEqual(answer, expected);

  console.log(`\n${name}, loaded in ${loadTime.toFixed(0)} ms`);
  for (const { id, distance } of answer) {
    const place = tree.get(id)?.data as Place;
    console.log(`${distance.toFixed(1).padStart(7)} km  ${place.name}, ${place.country}`);
  }
  const times = `${firstTime.toFixed(1)} ms at first, then ${repeatTime.toFixed(3)} ms`;
  console.log(`  ${stats.pageReads} of ${tree.describe().nodes} pages read; ${times}`);
}
console.log(
  `\nConfirmed: both answers equal a scan of the definition, which took ${scanTime.toFixed(0)} ms.`,
);
