/** The envelope of a series, and the lower bound on time warping that two envelopes give. */

/** The least and the greatest value within the window around each position. */
export interface Envelope {
  readonly floor: Float64Array;
  readonly ceiling: Float64Array;
}

/** A series with its envelope. */
export interface Enveloped extends Envelope {
  readonly values: Float64Array;
}

/** The running maximum (`sign` 1) or minimum (-1), in linear time through a queue of possible winners. */
function runningExtreme(values: Float64Array, window: number, sign: 1 | -1): Float64Array {
  const extremes = new Float64Array(values.length);
  const queue = new Int32Array(values.length);
  let head = 0;
  let tail = 0;
  let next = 0;
  for (let at = 0; at < values.length; at++) {
    for (; next < values.length && next <= at + window; next++) {
      while (tail > head && sign * values[queue[tail - 1]] <= sign * values[next]) tail--;
      queue[tail++] = next;
    }
    if (queue[head] < at - window) head++;
    extremes[at] = values[queue[head]];
  }
  return extremes;
}

export function envelop(values: Float64Array, window: number): Enveloped {
  return { values, floor: runningExtreme(values, window, -1), ceiling: runningExtreme(values, window, 1) };
}

/** The lowest ceiling and the highest floor within each window. */
export function innerEnvelope({ floor, ceiling }: Envelope, window: number): InnerEnvelope {
  return {
    highestFloor: runningExtreme(floor, window, 1),
    lowestCeiling: runningExtreme(ceiling, window, -1),
  };
}

export interface InnerEnvelope {
  readonly highestFloor: Float64Array;
  readonly lowestCeiling: Float64Array;
}

/**
 * A lower bound on the warping cost, or a partial one above `limit`. It follows LB_Webb (Webb and Petitjean,
 * 2021) and is never below LB_Keogh.
 *
 * A path matches every point of both series. LB_Keogh charges each point of the item for its distance from
 * the query's envelope. Each point of the query outside the item's envelope is then charged too, less the
 * most that LB_Keogh can already have charged for the same match.
 */
export function envelopeCost(query: Enveloped, inner: InnerEnvelope, item: Enveloped, limit: number): number {
  const { values: queryValues, floor: queryFloor, ceiling: queryCeiling } = query;
  const { values, floor, ceiling } = item;
  const { highestFloor, lowestCeiling } = inner;
  let cost = 0;
  for (let at = 0; at < values.length && cost <= limit; at++) {
    const value = values[at];
    if (value > queryCeiling[at]) cost += (value - queryCeiling[at]) * (value - queryCeiling[at]);
    else if (value < queryFloor[at]) cost += (queryFloor[at] - value) * (queryFloor[at] - value);

    const point = queryValues[at];
    if (point > ceiling[at]) cost += surcharge(point, ceiling[at], highestFloor[at]);
    else if (point < floor[at]) cost += surcharge(-point, -floor[at], -lowestCeiling[at]);
  }
  return cost;
}

/** (point - match)² - (paidTo - match)² if `paidTo` lies between the two, factored so that nothing cancels. */
function surcharge(point: number, match: number, paidTo: number): number {
  const gap = point - match;
  return paidTo > match ? (point - paidTo) * (gap + (paidTo - match)) : gap * gap;
}
