/** The judge of every query: its definition, applied to each item in turn. */

function byDistanceThenId(a, b) {
  if (a.distance !== b.distance) return a.distance - b.distance;
  if (typeof a.id !== typeof b.id) return typeof a.id === 'number' ? -1 : 1;
  return a.id < b.id ? -1 : 1;
}

export class Scan {
  #distancesFrom = new Map();

  constructor(metric, items) {
    this.metric = metric;
    this.items = [...items];
  }

  ranking(query, { maxDistance = Infinity, filter = () => true } = {}) {
    return this.items
      .map(({ id, value }) => ({ id, distance: this.metric.distance(query, value) }))
      .filter(({ id, distance }) => distance <= maxDistance && filter(id))
      .sort(byDistanceThenId);
  }

  nearest(query, { k, ties, ...options }) {
    const all = this.ranking(query, options);
    return all.filter(({ distance }, rank) => rank < k || (ties && distance === all[k - 1].distance));
  }

  within(query, { radius, filter }) {
    return this.ranking(query, { maxDistance: radius, filter });
  }

  /** `competitors` is another Scan. */
  reverseNearest(query, { k, competitors, filter }) {
    const byId = new Map(this.items.map((item) => [item.id, item]));
    return this.ranking(query, { filter }).filter(({ id, distance }) => {
      const item = byId.get(id);
      const self = competitors ? undefined : item;
      const rivals = competitors ?? this;
      let nearer = 0;
      for (const rival of rivals.items) {
        if (rival !== self && this.metric.distance(item.value, rival.value) < distance && ++nearer >= k)
          break;
      }
      return nearer < k;
    });
  }

  reverseCounts({ k }) {
    const counts = new Map(this.items.map(({ id }) => [id, 0]));
    for (const item of this.items) {
      const distances = this.#distances(item);
      const reach = this.knnDistance(item, k);
      this.items.forEach((other, at) => {
        if (other !== item && distances[at] <= reach) counts.set(other.id, counts.get(other.id) + 1);
      });
    }
    return counts;
  }

  /** The distance to the k-th nearest other item. The item itself sorts first, at 0. */
  knnDistance(item, k) {
    return this.#distances(item).toSorted()[k] ?? Infinity;
  }

  #distances(item) {
    if (!this.#distancesFrom.has(item)) {
      const distances = this.items.map(({ value }) => this.metric.distance(item.value, value));
      this.#distancesFrom.set(item, Float64Array.from(distances));
    }
    return this.#distancesFrom.get(item);
  }
}
