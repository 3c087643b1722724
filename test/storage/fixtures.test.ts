import { readFileSync } from 'node:fs';
import { fromBytes, nearest, reverseNearest } from 'hinterland';
import { openIndex } from 'hinterland/node';
import { describe, expect, test } from 'vitest';
import { FIXTURES, fixtureUrl } from './fixtures/contents.ts';
import { scanNearest } from './support/subjects.ts';

function scanReverse(items, metric, query, k) {
  const members = items.filter((item) => {
    const toQuery = metric.distance(item.value, query);
    const nearer = items.filter(
      (other) => other !== item && metric.distance(item.value, other.value) < toQuery,
    );
    return nearer.length < k;
  });
  return scanNearest(members, metric, query, Infinity);
}

describe.each(FIXTURES)('the format 1 file $name', ({ name, settings, items }) => {
  const url = fixtureUrl(name, 1);

  function expectWhole(tree, expected) {
    expect(tree.check()).toEqual([]);
    expect(tree.metadata).toEqual({ name });
    expect([...tree]).toHaveLength(expected.length);
    for (const item of expected) expect(tree.get(item.id)).toStrictEqual(item);
    for (const { value } of [items[3], items[50]]) {
      expect(nearest(tree, value, { k: 7 })).toEqual(scanNearest(expected, tree.metric, value, 7));
      expect(reverseNearest(tree, value, { k: 3 })).toEqual(scanReverse(expected, tree.metric, value, 3));
    }
  }

  test('opens with its settings, items and answers', () => {
    const tree = openIndex(url, { readOnly: true });
    expect(tree.describe()).toMatchObject({ ...settings, pageSize: 512, formatVersion: 1 });
    expectWhole(tree, items);
    tree.close();
  });

  test('takes changes', () => {
    const tree = fromBytes(readFileSync(url));
    const added = { id: 'added', value: items[10].value };
    tree.delete(items[0].id);
    tree.insert(added);
    tree.commit();
    expectWhole(tree, [...items.slice(1), added]);
  });
});
