/** Small data full of ties, and the definitions that judge every baseline. */
import fc from 'fast-check';

export const SEED = 7;

/** Points on a coarse grid, scaled so that some distances round and some do not. */
export function pointCases(maxLength = 300) {
  return fc
    .record({
      dimensions: fc.integer({ min: 1, max: 4 }),
      cells: fc.constantFrom(3, 12, 1000),
      scale: fc.constantFrom(1, 0.1, 1e-7, 3e8),
    })
    .chain(({ dimensions, cells, scale }) => {
      const coordinate = fc.noBias(fc.integer({ min: -cells, max: cells })).map((x) => x * scale);
      const point = fc.array(coordinate, { minLength: dimensions, maxLength: dimensions });
      return fc.record({
        dimensions: fc.constant(dimensions),
        items: fc
          .array(point, { minLength: 1, maxLength, size: 'max' })
          .map((points) => points.map((value, id) => ({ id, value }))),
        queries: fc.array(point, { minLength: 3, maxLength: 3 }),
        k: fc.constantFrom(1, 1, 2, 3, 7, 20, 400),
      });
    });
}

function ranked(items, metric, query) {
  return items
    .map(({ id, value }) => ({ id, distance: metric.distance(query, value) }))
    .sort((a, b) => a.distance - b.distance || a.id - b.id);
}

export function nearestByDefinition(items, metric, query, k) {
  return ranked(items, metric, query).slice(0, k);
}

export function reverseByDefinition(items, metric, query, k, rivals = items) {
  const isAnswer = (item) => {
    const distance = metric.distance(query, item.value);
    return (
      rivals.filter((rival) => rival !== item && metric.distance(item.value, rival.value) < distance).length <
      k
    );
  };
  return ranked(items.filter(isAnswer), metric, query);
}
