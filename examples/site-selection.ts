/**
 * Where should a chain open its next shop? It has one in every German city of 100,000 people, and customers
 * go to the nearest. A site wins the places to which no existing shop is nearer.
 */
import { ARTree, haversine, reverseNearest } from 'hinterland';
import { type Place, places } from './cities.ts';

const german = places.filter(({ data }) => data.country === 'DE');
const customers = new ARTree<Place>({ dimensions: 2, metric: haversine });
const shops = new ARTree<Place>({ dimensions: 2, metric: haversine });
customers.load(german);
shops.load(german.filter(({ data }) => data.population >= 100_000));
const sites = german.filter(({ id, data }) => data.population >= 20_000 && !shops.has(id));
console.log(`${customers.size} places, ${shops.size} shops, ${sites.length} possible sites`);

for (let opened = 1; opened <= 5; opened++) {
  const scores = sites
    .filter(({ id }) => !shops.has(id))
    .map((site) => {
      const won = reverseNearest(customers, site.value, { k: 1, competitors: shops });
      const people = won.reduce((sum, { id }) => sum + places[Number(id)].data.population, 0);
      return { site, places: won.length, people };
    });
  const best = scores.reduce((a, b) => (b.people > a.people ? b : a));
  console.log(
    `${opened}. ${best.site.data.name}: ${best.people.toLocaleString('en')} people in ${best.places} places`,
  );
  // The new shop competes with the next one.
  shops.insert(best.site);
}
