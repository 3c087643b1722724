/**
 * Labelled graphs under the distance of the shortest-path kernel (Borgwardt and Kriegel, ICDM 2005). The kernel
 * counts the pairs of shortest paths, one from each graph, that agree in length and in the labels at both ends.
 */
import type { Metric } from 'hinterland';
import type { Random } from '../data/random.ts';

export interface Graph {
  /** From 0 to `LABELS - 1`. */
  nodeLabels: number[];
  edges: number[][];
}

const LABELS = 3;

/** How many shortest paths the graph has of each length and pair of end labels. */
function countPaths({ nodeLabels, edges }: Graph): number[] {
  const neighbors = nodeLabels.map((): number[] => []);
  for (const [a, b] of edges) {
    neighbors[a].push(b);
    neighbors[b].push(a);
  }
  const counts: number[] = [];
  for (let source = 0; source < nodeLabels.length; source++) {
    // A Map visits what is added while it is being iterated, so it is the queue of the search too.
    const hops = new Map([[source, 0]]);
    for (const [node, length] of hops) {
      for (const next of neighbors[node]) if (!hops.has(next)) hops.set(next, length + 1);
      if (node <= source) continue;
      const [a, b] = [nodeLabels[source], nodeLabels[node]];
      const kind = (length * LABELS + Math.min(a, b)) * LABELS + Math.max(a, b);
      while (counts.length <= kind) counts.push(0);
      counts[kind]++;
    }
  }
  return counts;
}

/** sqrt(k(a, a) + k(b, b) - 2 k(a, b)), which is the Euclidean distance between the counts of paths. */
export function kernelDistance(): Metric<Graph> {
  const counted = new WeakMap<Graph, number[]>();
  const pathsOf = (graph: Graph): number[] => {
    const counts = counted.get(graph) ?? countPaths(graph);
    counted.set(graph, counts);
    return counts;
  };
  return {
    name: 'shortest-path kernel',
    distance(a, b) {
      const [first, second] = [pathsOf(a), pathsOf(b)];
      let sum = 0;
      for (let kind = 0; kind < Math.max(first.length, second.length); kind++) {
        sum += ((first.at(kind) ?? 0) - (second.at(kind) ?? 0)) ** 2;
      }
      return Math.sqrt(sum);
    },
  };
}

/** A chain that folds back on itself here and there, as a protein does. */
export function syntheticGraph(random: Random): Graph {
  const size = 4 + Math.floor(50 * random() ** 2);
  const nodeLabels = Array.from({ length: size }, () => Math.floor(LABELS * random() ** 2));
  const edges: number[][] = [];
  for (let node = 1; node < size; node++) {
    edges.push([node - 1, node]);
    if (node > 1 && random() < 0.5) edges.push([Math.floor(random() * (node - 1)), node]);
  }
  return { nodeLabels, edges };
}
