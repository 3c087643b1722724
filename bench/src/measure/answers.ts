/** Checks on answers. A wrong answer ends its benchmark, since its time would mean nothing. */
import type { Neighbor } from 'hinterland';
import type { DataSet } from '../data/data-set.ts';

export type Answers = readonly (readonly Neighbor[])[];

/** Peers compute distances their own way, so two near ties may come in either order. */
const PEER_TOLERANCE = 1e-9;

/** Requires the same ids and distances in the same order, for as many queries as were expected. */
export function checkAnswers(who: string, answers: Answers, expected: Answers): void {
  expected.forEach((right, query) => {
    const given = answers.at(query) ?? [];
    for (let rank = 0; rank < Math.max(given.length, right.length); rank++) {
      const [found, wanted] = [given.at(rank), right.at(rank)];
      if (found?.id === wanted?.id && found?.distance === wanted?.distance) continue;
      throw wrongAnswer(who, query, rank, found, wanted);
    }
  });
}

/** For kNN answers given as ids, with ties broken freely: requires distinct items at the right distances. */
export function checkPeerAnswers<V>(
  who: string,
  set: DataSet<V>,
  answers: readonly number[][],
  expected: Answers,
): void {
  expected.forEach((right, query) => {
    const given = [...new Set(answers.at(query))].map((id) => ({
      id,
      distance: set.metric.distance(set.queries[query], set.items[id].value),
    }));
    for (let rank = 0; rank < Math.max(given.length, right.length); rank++) {
      const [found, wanted] = [given.at(rank), right.at(rank)];
      if (found && wanted && Math.abs(found.distance - wanted.distance) <= PEER_TOLERANCE * wanted.distance)
        continue;
      throw wrongAnswer(who, query, rank, found, wanted);
    }
  });
}

function wrongAnswer(who: string, query: number, rank: number, found?: Neighbor, wanted?: Neighbor): Error {
  const show = (neighbor?: Neighbor): string =>
    neighbor ? `item ${neighbor.id} at ${neighbor.distance}` : 'nothing';
  return new Error(
    `${who} is wrong on query ${query}, position ${rank}: expected ${show(wanted)}, got ${show(found)}`,
  );
}
