import {
  ARTree,
  countWithin,
  fromBytes,
  haversine,
  MTree,
  nearest,
  reverseCounts,
  reverseNearest,
} from 'hinterland';
import { describe, expect, it } from 'vitest';

const failure = (code, message) => expect.objectContaining({ code, message: expect.stringMatching(message) });
const numbers = (count) => Array.from({ length: count }, (_, id) => ({ id, value: id }));

describe('a mistake that would give a plausible answer', () => {
  const tree = new ARTree({ dimensions: 1 });
  tree.load([1, 2, 3].map((id) => ({ id, value: [id] })));

  it.each([
    [/"metrics"/, () => new ARTree({ dimensions: 2, metrics: haversine })],
    [/"readonly"/, () => fromBytes(tree.toBytes(), { readonly: true })],
    [/"competitor"/, () => reverseNearest(tree, [0], { k: 1, competitor: tree })],
    [/no filter/, () => countWithin(tree, [0], { radius: 5, filter: () => false })],
    [/no competitors/, () => reverseCounts(tree, { k: 1, competitors: tree })],
    [/synchronous/, () => nearest(tree, [0], { k: 1, filter: async () => false })],
  ])('is refused with %s', (message, call) => {
    expect(call).toThrow(failure('INVALID_OPTION', message));
  });

  it('names an item without an id by its position', () => {
    const load = () => tree.load([{ id: 4, value: [4] }, { value: [5] }]);
    expect(load).toThrow(failure('INVALID_ITEM', /position 1: an id must be/));
    expect(() => tree.load([[1, 2]])).toThrow(failure('INVALID_ITEM', /position 0: expected an item/));
  });
});

describe('two inline metrics, which JavaScript gives one name', () => {
  const built = (count, options) => {
    const tree = new MTree({ metric: (a, b) => Math.abs(a - b), ...options });
    tree.load(numbers(count));
    return tree;
  };

  it.each([
    [3000, {}],
    [100, { pageSize: 65536 }],
    [500, { pivots: 0 }],
  ])('are told apart when %i items are opened with %o', (count, options) => {
    const bytes = built(count, options).toBytes();
    const open = () => fromBytes(bytes, { metric: (a, b) => Math.sqrt(Math.abs(a - b)) });
    expect(open).toThrow(failure('MISMATCH', /distances differ/));
    expect(fromBytes(bytes, { metric: (a, b) => Math.abs(b - a) }).size).toBe(count);
  });

  it('are told apart between competitors', () => {
    const other = built(5, { metric: (a, b) => 2 * Math.abs(a - b) });
    const ask = (competitors) => reverseNearest(built(5), 4.5, { k: 2, competitors });
    expect(() => ask(other)).toThrow(failure('MISMATCH', /same metric/));
    expect(ask(built(5))).toEqual([{ id: 4, distance: 0.5 }]);
  });
});
