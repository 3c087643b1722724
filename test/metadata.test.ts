import { ARTree, euclidean, fromBytes, MTree, ranking } from 'hinterland';
import { describe, expect, it } from 'vitest';

describe.each([
  { kind: 'ARTree', make: () => new ARTree({ dimensions: 1, pageSize: 256 }) },
  { kind: 'MTree', make: () => new MTree({ metric: euclidean, pageSize: 256 }) },
])('the metadata of an $kind', ({ make }) => {
  it('is committed, rolled back and stored with the items', () => {
    const tree = make();
    expect(tree.metadata).toBeUndefined();
    const note = { model: 'small', text: 'longer than a page '.repeat(40) };
    tree.metadata = note;
    tree.commit();
    tree.metadata = 'changed';
    tree.rollback();
    tree.compact();
    expect(fromBytes(tree.toBytes()).metadata).toEqual(note);
    tree.metadata = undefined;
    expect(tree.metadata).toBeUndefined();
    expect(tree.check()).toEqual([]);
  });

  it('is a copy', () => {
    const tree = make();
    const note = { tags: ['a'] };
    tree.metadata = note;
    note.tags.push('b');
    tree.metadata.tags.push('c');
    expect(tree.metadata).toEqual({ tags: ['a'] });
  });

  it('refuses what cannot be stored, and like a refused item leaves open iterators alone', () => {
    const tree = make();
    tree.load([1, 2].map((id) => ({ id, value: [id] })));
    tree.metadata = 'kept';
    const open = ranking(tree, [0]);
    expect(() => (tree.metadata = { run() {} })).toThrow(/metadata: a function/);
    expect(() => tree.insert({ id: 3, value: [NaN] })).toThrow(/item 3/);
    expect(() => tree.insert({ id: 2, value: [5] })).toThrow(/item 2/);
    expect(tree.metadata).toBe('kept');
    expect([...open].map(({ id }) => id)).toEqual([1, 2]);
  });
});
