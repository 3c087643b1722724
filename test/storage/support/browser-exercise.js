// Runs unchanged in Node and in the browser, so that the two can be compared.

export function exercise({ euclidean, fromBytes, MTree, nearest, reverseNearest }, indexes) {
  const survey = (tree, query) => {
    const found = nearest(tree, query, { k: 5 });
    return {
      size: tree.size,
      faults: tree.check(),
      found,
      items: found.map(({ id }) => tree.get(id)),
      reverse: reverseNearest(tree, query, { k: 3 }),
    };
  };

  // Long vectors are where WebAssembly would be used, if the page allowed it.
  const vector = (seed) => Array.from({ length: 128 }, (_, axis) => (seed * (axis + 3) * 31) % 101);
  const own = new MTree({ metric: euclidean });
  own.load(Array.from({ length: 60 }, (_, id) => ({ id, value: vector(id), data: { name: `näme ${id}` } })));
  own.delete(7);

  return {
    opened: indexes.map(({ bytes, query }) => survey(fromBytes(Uint8Array.from(bytes)), query)),
    built: survey(fromBytes(own.toBytes()), vector(7)),
  };
}
