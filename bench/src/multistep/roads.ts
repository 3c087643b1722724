/** Road networks under shortest-path distance. */
import { MinHeap } from '@hinterland/core/internal';
import type { Metric } from 'hinterland';
import type { Random } from '../data/random.ts';

/** An undirected road, as `[from, to, length]`. Nodes are numbered from 0. */
export type Road = readonly number[];

export function countNodes(roads: readonly Road[]): number {
  return 1 + roads.reduce((last, [from, to]) => Math.max(last, from, to), 0);
}

/** Dijkstra's distance. The experiments count calls and do not time them, so each source is searched once. */
export function networkDistance(roads: readonly Road[]): Metric<number> {
  const exits = Array.from({ length: countNodes(roads) }, (): { to: number; length: number }[] => []);
  for (const [from, to, length] of roads) {
    exits[from].push({ to, length });
    exits[to].push({ to: from, length });
  }

  function searchFrom(source: number): Float64Array {
    const distances = new Float64Array(exits.length).fill(Infinity);
    const frontier = new MinHeap<number>();
    distances[source] = 0;
    frontier.push(0, source);
    while (frontier.size > 0) {
      const reached = frontier.leastKey;
      const node = frontier.pop();
      if (reached > distances[node]) continue;
      for (const { to, length } of exits[node]) {
        if (reached + length >= distances[to]) continue;
        distances[to] = reached + length;
        frontier.push(distances[to], to);
      }
    }
    return distances;
  }

  const searched = new Map<number, Float64Array>();
  return {
    name: 'shortest path',
    distance(source, target) {
      const distances = searched.get(source) ?? searchFrom(source);
      searched.set(source, distances);
      return distances[target];
    },
  };
}

/** A square grid of streets of uneven length. Most side streets are missing, but all nodes stay connected. */
export function syntheticRoads(nodes: number, random: Random): Road[] {
  const side = Math.round(Math.sqrt(nodes));
  const roads: Road[] = [];
  for (let node = 0; node < side * side; node++) {
    const column = node % side;
    if (column > 0) roads.push([node - 1, node, 50 + 100 * random()]);
    if (node >= side && (column === 0 || random() < 0.35))
      roads.push([node - side, node, 50 + 100 * random()]);
  }
  return roads;
}
