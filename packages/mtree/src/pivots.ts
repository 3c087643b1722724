/** Choosing pivots by the lower bounds that they give (Bustos, Navarro and Chávez, 2003). */

const MOST_CANDIDATES = 48;
/** Each sampled value is paired with this many others. */
const PAIRS_PER_VALUE = 8;

/** Picks `count` values of the sample, which must be larger. */
export function choosePivots<V>(sample: V[], count: number, distance: (a: V, b: V) => number): V[] {
  const candidates = measureCandidates(
    sample,
    Math.min(sample.length, Math.max(2 * count, MOST_CANDIDATES)),
    distance,
  );
  const bounds = new Float64Array(sample.length * PAIRS_PER_VALUE);
  const boundsWith = (toSample: Float64Array): Float64Array =>
    bounds.map((bound, pair) => {
      const a = pair % sample.length;
      const b = (a * 31 + Math.floor(pair / sample.length) * 17 + 1) % sample.length;
      return Math.max(bound, Math.abs(toSample[a] - toSample[b]));
    });

  const pivots: V[] = [];
  while (pivots.length < count) {
    const totals = candidates.map(({ toSample }) => boundsWith(toSample).reduce((sum, bound) => sum + bound));
    const [best] = candidates.splice(totals.indexOf(Math.max(...totals)), 1);
    bounds.set(boundsWith(best.toSample));
    pivots.push(best.value);
  }
  return pivots;
}

/** Outliers tend to make good pivots, but not always, so every other candidate is an ordinary value. */
function measureCandidates<V>(
  sample: V[],
  count: number,
  distance: (a: V, b: V) => number,
): { value: V; toSample: Float64Array }[] {
  const toNearest = new Float64Array(sample.length).fill(Infinity);
  return Array.from({ length: count }, (_, i) => {
    const index =
      i % 2 === 0 ? Math.floor((i * sample.length) / count) : toNearest.indexOf(Math.max(...toNearest));
    const value = sample[index];
    const toSample = Float64Array.from(sample, (other) => distance(value, other));
    toSample.forEach((measured, j) => (toNearest[j] = Math.min(toNearest[j], measured)));
    return { value, toSample };
  });
}
