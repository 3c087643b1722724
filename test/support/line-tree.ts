/** A tree of numbers whose shape a test dictates, as nested arrays. Each number is its own id. */

const metric = { name: 'gap', distance: (a, b) => Math.abs(a - b) };

const spanOf = (entry) => {
  const numbers = [entry].flat(Infinity);
  return [Math.min(...numbers), Math.max(...numbers)];
};

const least = (a, b) => Math.max(0, a[0] - b[1], b[0] - a[1]);
const greatest = (a, b) => Math.max(a[1] - b[0], b[1] - a[0]);
const endsOf = (span) => span.map((end) => [end, end]);

function probeFrom(source) {
  const each = (bound) => (node, out) => out.set(node.spans.map(bound));
  return {
    minDist: each((span) => least(source, span)),
    maxDist: each((span) => greatest(source, span)),
    minMaxDist: each((span) => Math.min(...endsOf(span).map((end) => greatest(source, end)))),
    maxMinDist: each((span) => Math.max(...endsOf(span).map((end) => least(source, end)))),
    distance: (leaf, entry) => metric.distance(source[0], leaf.id(entry)),
    diameter: source[1] - source[0],
  };
}

export function lineTree(shape) {
  let pages = 0;
  const read = (node, meter) => (meter.countPage(node.page), node);
  function nodeOf(entries) {
    const children = entries.filter(Array.isArray).map(nodeOf);
    return {
      isLeaf: children.length === 0,
      length: entries.length,
      level: Math.max(0, ...children.map(({ level }) => level + 1)),
      page: pages++,
      spans: entries.map(spanOf),
      count: (entry) => [entries[entry]].flat(Infinity).length,
      child: (entry, meter) => read(children[entry], meter),
      id: (entry) => entries[entry],
      value: (entry) => entries[entry],
    };
  }
  const root = nodeOf(shape);
  const items = shape.flat(Infinity).map((id) => ({ id, value: id }));
  return {
    metric,
    items,
    size: items.length,
    revision: 0,
    root: (meter) => read(root, meter),
    probe: (value) => probeFrom([value, value]),
    probeRegion: (node, entry) => probeFrom(node.spans[entry]),
  };
}
