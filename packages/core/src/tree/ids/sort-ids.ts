/** Sorting ids, which is a large share of a bulk load unless they are sorted by their digits. */
import { compareIds, type Id } from '../../items.ts';
import { allRows, sortByWords } from '../../rows.ts';

const RADIX_SORT_FROM = 512;
const INSERTION_SORT_TO = 16;
const MOST_ROUNDS = 8;

/** The positions of `ids` in ascending order. */
export function sortedRows(ids: readonly Id[]): Uint32Array {
  const order = allRows(ids.length);
  let sortedUpTo = 1;
  while (sortedUpTo < ids.length && compareIds(ids[sortedUpTo - 1], ids[sortedUpTo]) <= 0) sortedUpTo++;
  if (sortedUpTo >= ids.length) return order;
  if (ids.length >= RADIX_SORT_FROM && ids.every((id) => typeof id === 'string'))
    return sortStrings(ids, order, 0);
  if (ids.length < RADIX_SORT_FROM || !ids.every((id) => typeof id === 'number'))
    return sortByComparing(ids, order);
  const low = new Uint32Array(ids.length);
  const high = new Uint32Array(ids.length);
  for (let row = 0; row < ids.length; row++) {
    low[row] = ids[row] >>> 0;
    high[row] = Math.floor(ids[row] / 2 ** 32) + 2 ** 21;
  }
  return sortByWords(high, sortByWords(low, order));
}

function sortByComparing(ids: readonly Id[], order: Uint32Array): Uint32Array {
  if (order.length > INSERTION_SORT_TO) return order.sort((a, b) => compareIds(ids[a], ids[b]));
  for (let next = 1; next < order.length; next++) {
    const row = order[next];
    let at = next;
    for (; at > 0 && compareIds(ids[order[at - 1]], ids[row]) > 0; at--) order[at] = order[at - 1];
    order[at] = row;
  }
  return order;
}

/** Sorts by the first eight characters in which the strings can differ, and then each group that those leave tied. */
function sortStrings(ids: readonly string[], order: Uint32Array, depth: number): Uint32Array {
  const first = ids[order[0]];
  let shared = first.length;
  for (let i = 1; i < order.length && shared > 0; i++) {
    let at = 0;
    while (at < shared && ids[order[i]].charCodeAt(at) === first.charCodeAt(at)) at++;
    shared = at;
  }
  const high = new Uint32Array(order.length);
  const low = new Uint32Array(order.length);
  for (let i = 0; i < order.length; i++) {
    const id = ids[order[i]];
    // A wide character counts as 255, and so does all that follows, which keeps the order.
    for (let at = 0, byte = 0; at < 8; at++) {
      if (byte < 255) byte = shared + at < id.length ? Math.min(id.charCodeAt(shared + at), 255) : 0;
      if (at < 4) high[i] = (high[i] << 8) | byte;
      else low[i] = (low[i] << 8) | byte;
    }
  }
  const ranks = sortByWords(high, sortByWords(low, allRows(order.length)));
  const sorted = ranks.map((i) => order[i]);
  for (let start = 0, end = 1; start < sorted.length; start = end++) {
    while (
      end < sorted.length &&
      high[ranks[end]] === high[ranks[start]] &&
      low[ranks[end]] === low[ranks[start]]
    )
      end++;
    if (end - start < 2) continue;
    const tied = sorted.subarray(start, end);
    const isWorthDigits =
      tied.length >= RADIX_SORT_FROM && tied.length < sorted.length && depth < MOST_ROUNDS;
    sorted.set(isWorthDigits ? sortStrings(ids, tied, depth + 1) : sortByComparing(ids, tied), start);
  }
  return sorted;
}
