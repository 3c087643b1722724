/**
 * Which past months had weather like this one? Seattle's daily highs (NOAA, through vega-datasets) are cut into
 * overlapping spells of 32 days and compared by dynamic time warping, so that a warm week still matches when
 * it comes a few days late.
 */
import { readFileSync } from 'node:fs';
import { dtw, type Id, MultiStepIndex, QueryStats } from 'hinterland';

const DAYS = 32;

const file = new URL('node_modules/vega-datasets/data/seattle-weather.csv', import.meta.url);
const [header, ...rows] = readFileSync(file, 'utf8')
  .trim()
  .split('\n')
  .map((line) => line.split(','));
const highs = rows.map((row) => Number(row[header.indexOf('temp_max')]));
const spells = rows
  .slice(0, 1 - DAYS)
  .map(([date], start) => ({ id: date, value: highs.slice(start, start + DAYS) }));

const index = new MultiStepIndex(dtw({ length: DAYS, window: 3, segments: 8 }));
index.load(spells);

const query = spells[spells.length - 1];
// The query's neighbours in time overlap it, and would match for that reason alone.
const isEarlier = (id: Id): boolean => id < spells[spells.length - 1 - DAYS].id;

console.log(`The spells most like the one from ${query.id}:`);
let shown = 0;
for (const { id, distance } of index.ranking(query.value, { filter: isEarlier })) {
  console.log(`  from ${id}, at ${distance.toFixed(2)}`);
  if (++shown === 5) break;
}

// Where the set matters and its order does not, the bounds alone decide many members.
const stats = new QueryStats();
const similar = [...index.nearest(query.value, { k: 200, filter: isEarlier, stats })];
console.log(
  `The ${similar.length} nearest of ${index.size} spells took ${stats.refinements} exact warpings.`,
);
