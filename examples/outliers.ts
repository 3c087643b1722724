/**
 * Outliers and hubs by reverse neighbours. A place that nobody counts among its nearest lies apart from its
 * surroundings, however dense or sparse those are, which no fixed distance can tell.
 */
import { ARTree, haversine, type Id, nearest, reverseCounts } from 'hinterland';
import { type Place, places } from './cities.ts';

const k = 20;
const tree = new ARTree<Place>({ dimensions: 2, metric: haversine });
tree.load(places);
const counts = [...reverseCounts(tree, { k })];

function describe([id, count]: [Id, number]): { text: string; gap: number } {
  const { value, data } = places[Number(id)];
  const [{ distance }] = nearest(tree, value, { k: 1, filter: (other) => other !== id });
  const text = `  ${data.name}, ${data.country}: counted by ${count}, next place at ${distance.toFixed(1)} km`;
  return { text, gap: distance };
}

const outliers = counts.filter(([, count]) => count === 0).map(describe);
console.log(`${outliers.length} of ${tree.size} places are among nobody's ${k} nearest. The most remote:`);
for (const { text } of outliers.sort((a, b) => b.gap - a.gap).slice(0, 5)) console.log(text);

console.log('The greatest hubs:');
for (const hub of counts.sort((a, b) => b[1] - a[1]).slice(0, 5)) console.log(describe(hub).text);
