/** The envelope of a series, and the lower bound on time warping that two envelopes give. */

/** The least and the greatest value within the window around each position. */
export interface Envelope {
  readonly floor: Float64Array;
  readonly ceiling: Float64Array;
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

export function envelop(values: Float64Array, window: number): Envelope {
  return { floor: runningExtreme(values, window, -1), ceiling: runningExtreme(values, window, 1) };
}

/** Each value followed by its floor and ceiling. The bound is limited by memory, so it reads one array an item. */
export function withEnvelope(values: Float64Array, window: number): Float64Array {
  const { floor, ceiling } = envelop(values, window);
  const triples = new Float64Array(3 * values.length);
  for (let at = 0; at < values.length; at++) {
    triples[3 * at] = values[at];
    triples[3 * at + 1] = floor[at];
    triples[3 * at + 2] = ceiling[at];
  }
  return triples;
}

/**
 * A lower bound on the cost of warping one query. It follows LB_Webb (Webb and Petitjean, 2021) and is never
 * below LB_Keogh.
 *
 * A path matches every point of both series. LB_Keogh charges each point of the item for its distance from
 * the query's envelope. Each point of the query outside the item's envelope is then charged too, less the
 * most that LB_Keogh can already have charged for the same match.
 */
export class EnvelopeBound {
  readonly #points: Float64Array;
  readonly #envelope: Envelope;
  readonly #highestFloor: Float64Array;
  readonly #lowestCeiling: Float64Array;

  constructor(query: Float64Array, envelope: Envelope, window: number) {
    this.#points = query;
    this.#envelope = envelope;
    this.#highestFloor = runningExtreme(envelope.floor, window, 1);
    this.#lowestCeiling = runningExtreme(envelope.ceiling, window, -1);
  }

  /** The sum of all charges for an item that comes `withEnvelope`, or a part of that sum above `limit`. */
  cost(item: Float64Array, limit: number): number {
    const points = this.#points;
    const { floor, ceiling } = this.#envelope;
    const highestFloor = this.#highestFloor;
    const lowestCeiling = this.#lowestCeiling;
    let cost = 0;
    for (let at = 0; at < points.length && cost <= limit; at++) {
      const value = item[3 * at];
      if (value > ceiling[at]) cost += (value - ceiling[at]) * (value - ceiling[at]);
      else if (value < floor[at]) cost += (floor[at] - value) * (floor[at] - value);

      const point = points[at];
      if (point > item[3 * at + 2]) cost += surcharge(point, item[3 * at + 2], highestFloor[at]);
      else if (point < item[3 * at + 1]) cost += surcharge(-point, -item[3 * at + 1], -lowestCeiling[at]);
    }
    return cost;
  }
}

/** (point - match)² - (paidTo - match)² if `paidTo` lies between the two, factored so that nothing cancels. */
function surcharge(point: number, match: number, paidTo: number): number {
  const gap = point - match;
  return paidTo > match ? (point - paidTo) * (gap + (paidTo - match)) : gap * gap;
}
