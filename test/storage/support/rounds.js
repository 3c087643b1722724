// A history of commits that any process can recompute, so that a file's contents prove which commit it is at.

const ITEMS = 300;
const STRIDE = 5;

/** What round `round` writes: every fifth item anew, and a marker with the round's number. */
export function changesOf(round) {
  const changes = [{ id: 'round', value: [0, 0], data: round }];
  for (let id = round % STRIDE; id < ITEMS; id += STRIDE) {
    changes.push({ id, value: [(id * 37 + round * 11) % 211, (id * 53 + round * 7) % 199], data: round });
  }
  return changes;
}

export function itemsAfter(round) {
  const items = new Map();
  for (let past = Math.max(1, round - STRIDE); past <= round; past++) {
    for (const item of changesOf(past)) items.set(item.id, item);
  }
  return [...items.values()];
}

export function roundOf(tree) {
  return tree.get('round')?.data ?? 0;
}
