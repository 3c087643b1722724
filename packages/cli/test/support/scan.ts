/** The definitions of the queries, by brute force, on places read without the command's own reader. */
import { haversine } from 'hinterland';
import { AIRPORTS, readCsv } from './harness.ts';

export function airports() {
  return readCsv(AIRPORTS).map((row) => ({
    ...row,
    id: row.iata,
    value: [Number(row.longitude), Number(row.latitude)],
  }));
}

export function scanNearest(items, query) {
  return items
    .map(({ id, value }) => ({ id, distance: haversine.distance(query, value) }))
    .sort((a, b) => a.distance - b.distance || (a.id < b.id ? -1 : 1));
}

export function scanReverse(items, query, k, rivals = items) {
  const answers = items.filter((item) => {
    const distance = haversine.distance(item.value, query);
    let nearer = 0;
    return !rivals.some(
      (rival) => rival !== item && haversine.distance(item.value, rival.value) < distance && ++nearer === k,
    );
  });
  return scanNearest(answers, query);
}

export function toCsv(items) {
  return `id,lon,lat\n${items.map(({ id, value }) => `${id},${value.join(',')}\n`).join('')}`;
}

export const withoutDetails = (results) => results.map(({ id, distance }) => ({ id, distance }));
